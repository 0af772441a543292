"""What a header in free text says of a record: its units, time step, count and orientation."""

import functools
import math
import re

from pierlab.errors import InputError, warn
from pierlab.files.headings import heading_factor, plain_letters, require_no_multiplier
from pierlab.files.numbers import to_float
from pierlab.motions.readers import common, orientation
from pierlab.units import SPEED

_LONGEST_LINE, _MOST_LINES = 300, 500
_GAP = r"[\s=:;,\"]*+"
_NUMBER = r"((?:\d*+[.,]\d++|\d++)(?:[ed][+-]?\d++)?)"
_UNIT = r"(?<![\w/^*])[a-z][\w/^*·'-]*+(?: s\^?-2)?"
_NOT_OF_THE_DATA = re.compile(r"peak|\bmax|\bmin|pg[avd]|pico|rms|sensitiv|full.?scale|range|trigger|orig|offset")
_UNITS_KEY = re.compile(r"(?:\b|(?<=amplitude)|_)(?:units?|unidad(?:es)?|unit[ae]s?|einheit|birimi?)\b|\bslist, \w+,")
_OF_ACCELERATION = r"(?:acc?el\w*|acc|beschleunigung|ivme|data|datos|values|valores|amplitudes?)"

_STEP_KEYS = (
    r"dt|δt|delta[ _]?t?|spacing|time[ _-]?(?:step|interval|increment)(?: size)?|sampl\w*[ _]?(?:interval|period|time|step)"
    r"|intervalo?(?: de \w+)?|paso(?: de tiempo)?|pas de temps|zeitschritt|spaced at|intervals of|step"
)
_RATE_KEYS = (
    r"sampl\w*[ _]?(?:rate|freq\w*)|(?:frecuencia|tasa) de muestreo|frequence d.echantillonnage"
    r"|abtastrate|sps|fs|samples per sec\w*"
)
_STEP = re.compile(
    rf"\b(?:{_STEP_KEYS})(?:_s|\s*[(\[](m?s)\w*\.?[)\]])?(?: of| is)?{_GAP}{_NUMBER}{_GAP}(?:(m?s)(?:e[cg]\w*)?\b)?"
    rf"|(?<![\d.,])(){_NUMBER} ?(m?s)\w*\.? (?:intervals|time step|steps)"
)
_RATE = re.compile(
    rf"\b(?:{_RATE_KEYS})(?:_hz|\s*[(\[](?:hz|sps|1/s)[)\]])?(?: of| is)?{_GAP}{_NUMBER}(?!\s*khz)"
    rf"|(?<![\d.,]){_NUMBER} ?(?:sps\b|(?:samples|points|pts|muestras) ?(?:/|per |por ) ?s)|sampled at {_NUMBER} ?hz"
)
_COUNT = re.compile(
    r"\b(?:npts|ndata|nsamp\w*|(?:number|no\.?|num\.?|numero|nombre) (?:of|de) (?:data )?"
    rf"(?:points|samples|values|data|puntos|muestras|datos))(?:\s*[(\[]\w+[)\]])?{_GAP}(\d{{1,9}}+)(?![.,]\d)"
    r"|(?<![\d.,])(\d{3,9}+) (?:data )?(?:points|samples|values)\b(?! ?(?:/|per|a )\b)(?!/)"
)
_COMPONENT = re.compile(
    rf"\b(?:comp(?:onente?|osante)?|orientat?c?ion|direc[ct]ion|dir|channel|canal|chan|stream|axis|kcmpnm)\b\.?{_GAP}([^,;=:]+)"
)


class FreeHeader:
    """Each is None where the header does not say."""

    def __init__(self, text: str, source: str) -> None:
        self._source = source
        self._lines = [plain_letters(line[:_LONGEST_LINE]) for line in text.split("\n", _MOST_LINES)[:_MOST_LINES]]

    @functools.cached_property
    def unit_size(self) -> float | None:
        """A line about the units comes before "acceleration in g", which comes before a unit alone."""
        about_data = [line for line in self._lines if not _NOT_OF_THE_DATA.search(line)]
        in_passing = rf"{_OF_ACCELERATION}\b(?:[^(\[]{{0,60}}?\b(?:in|en) [(\[]?|[^\d(\[]{{0,40}}?[(\[])({_UNIT})"
        keyed = [(line, key) for line in self._lines if (key := _UNITS_KEY.search(line))]
        for sizes in (
            [self._after_key(x[key.end() :]) for x, key in keyed if not _NOT_OF_THE_DATA.search(x[: key.start()])],
            [common.acceleration_unit(unit) for line in about_data for unit in re.findall(in_passing, line)],
            [common.acceleration_unit(line.strip(" \t#%()[];,")) for line in about_data if len(line) < 20],
        ):
            if any(sizes):
                return self._only([size for size in sizes if size], "units of acceleration")
        return None

    def _after_key(self, rest: str) -> float | None:
        require_no_multiplier(rest, self._source)
        if found := re.match(rf"(?: of| are| is)?{_GAP}{_NUMBER}\s*[*x]?\s*({_UNIT})", rest):
            return to_float(found[1]) * (common.acceleration_unit(found[2]) or 0.0) or None
        units = re.findall(_UNIT, _NOT_OF_THE_DATA.split(re.split(r"(?<![\w/^*-])\d", rest)[0])[0])
        size = next(filter(None, map(common.acceleration_unit, units)), None)
        if size is None and {"counts", "count", "cuentas", "volts"}.intersection(units):
            raise common.not_acceleration(self._source, "a recorder's raw counts or volts")
        return size and size / (100 if re.search(r"% ?(of )?g\b", rest) else 1)

    def require_acceleration(self) -> None:
        """For a series whose own heading does not say."""
        text = "\n".join(line for line in self._lines if not _NOT_OF_THE_DATA.search(line))
        other = re.search(r"(?<!wave )\b(?:(veloc|vitesse)|displ|despl|deplac)\w*( time)?", text)
        speeds = (
            heading_factor(x.strip(",;"), SPEED)
            for x in re.findall(rf"{_UNITS_KEY.pattern}(?: of| are)?{_GAP}(\S+)", text)
        )
        if other and (other[2] or not (re.search(r"\bac(?:c|el)", text) or self.unit_size)):
            raise common.not_acceleration(self._source, "velocity" if other[1] else "displacement")
        by_name = re.search(r"(?i)[-_. ](vel\w*|dis|disp\w*|dsp)(?:\.\w{1,4})?$", self._source)
        if by_name and not (re.search(r"\bac(?:c|el)", text) or self.unit_size):
            kind = "velocity" if by_name[1][0] in "vV" else "displacement"
            raise common.not_acceleration(self._source, f"{kind}, by its name")
        if any(speeds) and self.unit_size is None:
            raise common.not_acceleration(self._source, "velocity")
        if re.search(r"(?:response|fourier)[\w ]{0,24} spectr|espectro de", text) and self.unit_size is None:
            warn(f"{self._source}: its header speaks of a spectrum; check that it holds accelerations in time")

    def dt(self) -> float | None:
        steps = []
        for line in (line for line in self._lines if not re.search(r"orig|\braw\b|before", line)):
            for found in _STEP.finditer(line):
                step = to_float(found[2] or found[5]) * (1e-3 if "ms" in found.groups() else 1.0)
                steps += [step] * (0 < step < 1)
            rates = [to_float(next(filter(None, found.groups()))) for found in _RATE.finditer(line)]
            in_seconds = re.search(r"\d ?s(?:ec\w*)?\b", line)  # some call the step a rate
            steps += [1 / rate if rate > 1 else rate for rate in rates if rate > 1 or (rate and in_seconds)]
        return self._only(steps, "time steps") if steps else None

    def count(self) -> int | None:
        counts = {int(found[1] or found[2]) for line in self._lines for found in _COUNT.finditer(line)}
        return counts.pop() if len(counts) == 1 else None

    def vertical(self) -> bool | None:
        for label in (found[1] for line in self._lines for found in _COMPONENT.finditer(line)):
            label = re.split(r"  | ?\(", label.strip())[0]
            first = label.split()[:1]
            is_azimuth = bool(re.fullmatch(r"[0-3]?\d\d", "".join(first)))
            if (named := orientation.verticality(label)) is not None or is_azimuth:
                return bool(named) and not is_azimuth
        text = "\n".join(line for line in self._lines if not _NOT_OF_THE_DATA.search(line))
        says_vertical = re.search(
            r"(?<![a-z])(?:vertical(?! (?:array|datum))|u-d|ud|[bh][nhl]z)(?![a-z])|(?m:(?<!scaled)[ ,-]up\s*$)", text
        )
        return True if says_vertical and not re.search(r"horizontal|\b(?:n-?s|e-?w)\b", text) else None

    def warn_of_a_factor(self) -> None:
        for line in self._lines:
            found = re.search(rf"(?:scal\w+|calib\w*|conversion|multipl\w+)[ _](?:factor|by){_GAP}{_NUMBER}", line)
            if found and to_float(found[1]) != 1:
                warn(f"{self._source}: its header has '{found[0]}', which is not applied; a manifest's scale would be")

    def _only(self, values: list[float], what: str) -> float:
        if not all(math.isclose(value, values[0], rel_tol=0.01) for value in values):
            raise InputError(f"{self._source}: its header states different {what}; remove the line that does not hold")
        return values[0]
