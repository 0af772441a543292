"""The JSON of the NHERI SimCenter's tools: events with time series, or one record with `data_x` and its like."""

from typing import Any

import numpy as np

from pierlab.errors import InputError, warn
from pierlab.files.numbers import require_few_samples
from pierlab.files.structured import is_json, json_numbers, parse_json
from pierlab.motions.readers import common
from pierlab.motions.record import Record

recognises = is_json


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    whole = parse_json(text, source)
    whole = whole if isinstance(whole, dict) else {}
    events = _tables(whole.get("Events")) or [whole]
    records = []
    for number, event in enumerate(events, 1):
        prefix, recording = f"event {number} " * (len(events) > 1), f"{source} {number}"
        applied = _series(event, source)
        for series, freedom in applied:
            facts = whole | event | series
            if isinstance(data := series.get("data"), list):
                require_few_samples(source, len(data))
            values = np.array(json_numbers(data, source, "the data of a time series"))
            if type(count := facts.get("numSteps")) is int and len(values) < count - 1 and len(applied) == 1:
                common.check_count(len(values), count, source)
            step, factor = (
                facts.get("dT", facts.get("dt")),
                json_numbers([series.get("factor", 1)], source, "factor")[0],
            )
            dt = stated.dt_with(None if step is None else json_numbers([step], source, "dT")[0], source)
            if factor != 1:
                warn(f"{source}: its values are multiplied by the factor {factor:g} that it states")
            size = stated.units_with(_unit_size(facts, source), source) * factor
            label = f"{prefix}{series.get('name', '')!s:.60}"
            vertical = None if freedom is None else freedom == 3
            records.append(common.component(source, label, dt, values * size, vertical, recording))
    if not records:
        raise InputError(f"{source}: is JSON without a SimCenter event's time series, and that format is not read")
    return records


def _tables(listed: Any) -> list[dict[str, Any]]:
    return [each for each in listed if isinstance(each, dict)] if isinstance(listed, list) else []


def _series(event: dict[str, Any], source: str) -> list[tuple[dict[str, Any], int | None]]:
    """Each with its degree of freedom, once for each pattern that applies it."""
    found: list[tuple[dict[str, Any], int | None]] = [
        ({"name": axis, "data": event[f"data_{axis}"]}, at)
        for at, axis in enumerate("xyz", 1)
        if f"data_{axis}" in event
    ]
    for series in _tables(event.get("timeSeries")):
        patterns = [x for x in _tables(event.get("pattern")) if x.get("timeSeries") == series.get("name")]
        for pattern in patterns or [{}]:
            kind, freedom = pattern.get("type", "UniformAcceleration"), pattern.get("dof")
            if kind != "UniformAcceleration" or freedom not in (1, 2, 3, None):
                raise common.not_acceleration(source, f"a pattern {kind!s:.40} in freedom {freedom!s:.10}")
            found.append((series, freedom))
    return found


def _unit_size(facts: dict[str, Any], source: str) -> float | None:
    units = facts.get("units", facts.get("unit"))
    if isinstance(units, dict):
        of_length = f"{units['length']}/{units['time']}2" if {"length", "time"} <= set(units) else None
        units = units.get("acc") or units.get("acceleration") or units.get("TH_file") or of_length
    return None if units is None else common.header_unit(str(units).replace("ps2", "/s2"), source)
