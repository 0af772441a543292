"""Mexico's Archivo Estándar de Aceleración, version 2.0."""

import re

from pierlab.errors import InputError
from pierlab.files.numbers import free_numbers
from pierlab.motions.readers import common, orientation
from pierlab.motions.record import Record

_DATA = re.compile(
    r"DATOS DE ACELERACI.N.*?^-{5,}\+[^\n]*$.*?^-{5,}\+[^\n]*$", re.IGNORECASE | re.MULTILINE | re.DOTALL
)


def recognises(text: str) -> bool:
    return bool(re.search(r"ARCHIVO EST.NDAR DE ACELERACI|ORIENTACI.N C1-C6", text[:20_000], re.IGNORECASE))


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    found = _DATA.search(text[:100_000])
    if found is None:
        raise InputError(f"{source}: has no table under 'DATOS DE ACELERACION'")
    header = text[: found.end()]

    def by_channel(key: str, what: str) -> list[str]:
        later = re.search(rf"^{key}[^:\n]*C7-C12[^:\n]*:(.*)$", header, re.IGNORECASE | re.MULTILINE)
        cells = f"{common.header_value(header, f'{key}[^:]*C1-C6[^:]*:', source, what)}/{later[1] if later else ''}"
        return [cell.strip() for cell in cells.split("/") if cell.strip()]

    labels = by_channel("ORIENTACI.N", "the channels' orientations")
    steps = by_channel("INTERVALO DE MUESTREO", "the time step")
    counts = by_channel(r"NUM\. TOTAL DE MUESTRAS", "the count of samples")
    if not len(labels) == len(steps) == len(counts) > 0:
        raise InputError(f"{source}: its header gives orientations, time steps and counts for different channels")
    unit = common.header_value(header, "UNIDADES DE LOS DATOS[^:]*:", source, "the units").partition("(")[0]
    size = stated.units_with(common.header_unit(unit, source), source)

    rows = free_numbers(text[found.end() :], header.count("\n") + 1, source, 10, len(labels)).reshape(-1, len(labels))
    common.check_count(len(rows), max(common.header_count(count, source) for count in counts), source)
    return [
        common.component(
            source,
            label.strip(";+"),
            stated.dt_with(common.header_number(step, source, "a time step"), source),
            values * size,
            orientation.is_vertical(label),
        )
        for label, step, values in zip(labels, steps, rows.T, strict=True)
    ]
