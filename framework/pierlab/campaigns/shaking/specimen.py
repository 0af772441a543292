"""What the shaking campaigns share: a sampled structure, and records ready to be scaled."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set, Sized
from dataclasses import dataclass, replace
from typing import Any

from pierlab.analyses.attempt import attempt
from pierlab.analyses.condensed.extraction.condense import Condensed, condense
from pierlab.analyses.condensed.solvers import Solvers
from pierlab.analyses.dynamic.earthquake import Shaking
from pierlab.analyses.dynamic.setup import Setup, prepare, prepare_here
from pierlab.analyses.status import Status
from pierlab.arrays import series_of
from pierlab.codes import berry_eberhard
from pierlab.description.model import Model
from pierlab.errors import InputError
from pierlab.motions.intensity import Intensity, intensity_g
from pierlab.motions.readers import notes_of
from pierlab.motions.record import Record
from pierlab.motions.shortening import shortened
from pierlab.results.store import Found, Stored
from pierlab.sizes import MOST_LISTED, require_within

STRONGEST_G = 20.0
# Nothing follows a probe, so its vibration need only be small enough to read the residual drift.
_PROBE_REST_RATIO = 0.02


@dataclass(frozen=True)
class Motion:
    """A recording as a campaign runs it, and the intensity of the original."""

    index: int
    components: tuple[Record, ...]
    intensity_g: float

    @classmethod
    def of(cls, index: int, components: Sequence[Record], measure: Intensity, nominal: Setup, exact: bool) -> "Motion":
        as_run = tuple(components) if exact else shortened(components, nominal.step_period, nominal.longest_period)
        return cls(index, as_run, intensity_g(components, measure, nominal.period))

    def at(self, level_g: float) -> Shaking:
        return Shaking(self.components[0], level_g / self.intensity_g, others=self.components[1:])

    def probe_at(self, level_g: float) -> Shaking:
        return Shaking(self.components[0], level_g / self.intensity_g, _PROBE_REST_RATIO, self.components[1:])


@dataclass(frozen=True)
class Failure:
    status: Status
    log: str


@dataclass(frozen=True)
class Specimen:
    model: Model
    values: dict[str, float]  # those sampled
    pier: str | None
    nominal: Setup
    exact: bool
    timeout: float | None
    condensed: Condensed | bool = False  # the nominal structure's model, or whether a sample is to have its own

    def with_condensed(self, nominal: Condensed) -> "Specimen":
        return replace(self, condensed=bool(self.values) or nominal)

    def set_up(self) -> Solvers | Failure:
        if isinstance(self.condensed, Condensed):
            return Solvers(self.condensed.setup, self.condensed, self.timeout)
        if not self.values:
            return Solvers(self.nominal.for_campaign(self.nominal, self.exact), None, self.timeout)
        tried = attempt(self._set_up_here, self.timeout)
        if tried.value is None:  # this sample could not even stand or be pushed
            return Failure(
                "not_converged" if tried.status == "invalid" else tried.status, f"{tried.log}\n{tried.reason}"
            )
        return tried.value

    def _set_up_here(self) -> Solvers:
        nominal, model = self.nominal, self.model.with_values(self.values)
        options = nominal.components, nominal.time_step, nominal.spec.angle
        setup = prepare_here(model, self.pier, nominal.direction, True, *options).for_campaign(nominal, self.exact)
        return Solvers(setup, condense(setup) if self.condensed else None, self.timeout)


def nominal_setup(model: Model, settings: Mapping[str, Any]) -> Setup:
    components, time_step = settings.get("components", "one"), settings.get("time_step")
    return prepare(model, settings["direction"], settings["pier"], True, components, time_step, settings.get("angle"))


def found_of(inputs: Stored, nominal: Setup) -> Found:
    """What a result file keeps of the nominal structure."""
    model = inputs.model
    drifts = {x.name: berry_eberhard.damage_drifts(model, x.layout, nominal.direction) for x in nominal.spec.piers}
    return {
        "period": nominal.period,
        "period_basis": nominal.period_basis,
        "modes": [vars(mode) for mode in nominal.damping.modes],
        "damage_drifts": drifts,
        "warnings": [*nominal.warnings, *notes_of(inputs.records)],
    }


def ladder(name: str, values: Iterable[float], least: float = 1e-6, most: float = STRONGEST_G) -> list[float]:
    if isinstance(values, Sized):
        require_within(name, len(values), MOST_LISTED, "values in such a list")
    ordered = sorted(set(series_of(list(values) if isinstance(values, Iterator | Set) else values, name).tolist()))
    if (wrong := [value for value in ordered if not least <= value <= most]) or not ordered:
        raise InputError(f"{name}: give one or more numbers from {least:g} to {most:g}, not {wrong[:3]}")
    return ordered
