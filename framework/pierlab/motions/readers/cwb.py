"""The text files of Taiwan's Central Weather Bureau: time and three components."""

import re

from pierlab.files.numbers import free_numbers
from pierlab.motions.readers import common, orientation
from pierlab.motions.record import Record


def recognises(text: str) -> bool:
    return bool(re.search(r"^#\s*DataSequence *:", text[:5000], re.IGNORECASE | re.MULTILINE))


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    header = text[: [*re.finditer(r"(?m)^#.*", text[:10_000])][-1].end()]

    def value(key: str) -> str:
        return common.header_value(header, rf"# *{key}[^:\n]*:", source, key)

    time, *labels = re.findall(r"[A-Za-z]+", value("DataSequence")) or [""]
    if time.lower() != "time" or not labels:
        raise common.lacks(source, "a DataSequence like 'Time U(+); N(+); E(+)'")
    size = stated.units_with(common.header_unit(re.split(r"[. ]", value("AmplitudeUnit"))[0], source), source)
    dt = stated.dt_with(common.step_of_rate(value("SampleRate"), source), source)
    width = len(labels) + 1
    values = free_numbers(text[len(header) :], header.count("\n") + 1, source, 10, width).reshape(-1, width)
    # The length is rounded to a second.
    seconds = min(common.header_number(value("RecordLength"), source, "a length"), 1e9)
    if abs(len(values) * dt - seconds) > min(1.0, 0.1 * seconds):
        common.check_count(len(values), round(seconds / dt), source)
    return [
        common.component(source, label, dt, column * size, orientation.verticality(label))
        for label, column in zip(labels, values.T[1:], strict=True)
    ]
