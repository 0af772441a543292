"""One life of one sampled structure: the task that a worker runs."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pierlab.analyses.condensed.solvers import Solvers
from pierlab.analyses.dynamic.earthquake import EventResult
from pierlab.analyses.dynamic.life import Step
from pierlab.analyses.dynamic.setup import Setup
from pierlab.builders.bridge_specs import BridgeSpec
from pierlab.campaigns.running.runner import Row, Rows
from pierlab.campaigns.shaking.limit_states import has_slipped
from pierlab.campaigns.shaking.samples import sample_values
from pierlab.campaigns.shaking.specimen import Failure, Motion, Specimen
from pierlab.motions.hazard import HazardCurve, hazard_from
from pierlab.probability.sampling import dealt, poisson_arrivals, stream
from pierlab.results.store import Stored
from pierlab.units import GRAVITY

_WEAK_G = 0.01


@dataclass(frozen=True)
class Earthquake:
    age: float
    sa_g: float
    motion: Motion
    stand_in: Motion | None = None


@dataclass(frozen=True)
class LifePlan:
    specimen: Specimen
    earthquakes: list[Earthquake]
    probe: Motion
    ages: list[float]
    levels_g: list[float]
    elastic_control: bool

    @property
    def cost(self) -> float:
        return sum(step.shaking.record.npts for step in self.steps().values())

    def run(self) -> Rows:
        solvers = self.specimen.set_up()
        if isinstance(solvers, Failure):
            return self._failed(solvers)
        outcomes = solvers.run_sequence(list(self.steps().values()))
        elastic = self._elastic_drifts_per_g(solvers, outcomes) if self.elastic_control else {}
        return self._rows(solvers.setup, outcomes, elastic)

    def lost(self, log: str) -> Rows:
        return self._failed(Failure("crashed", log))

    def _failed(self, failure: Failure) -> Rows:
        results = [
            EventResult.without_response(step.shaking, failure.status, failure.log) for step in self.steps().values()
        ]
        return self._rows(None, results, {})

    def _rows(self, setup: Setup | None, outcomes: list[EventResult], elastic: dict[int, float]) -> Rows:
        results = dict(zip(self.steps(), outcomes, strict=True))

        def row(motion: Motion, age: float, sa_g: float, result: EventResult) -> Row:
            identity = {"age": age, "sa_g": sa_g, "record_index": motion.index}
            return identity | result.as_row() | {"elastic_peak_drift": sa_g * elastic.get(motion.index, math.nan)}

        life = {
            "period": setup.period if setup else math.nan,
            "yield_drift": (setup and setup.yield_drift) or math.nan,
            "collapse_drift": setup.collapse_drift if setup else math.nan,
        }
        return {
            "lives": [life | self.specimen.values],
            "earthquakes": [row(q.motion, q.age, q.sa_g, results[n, None]) for n, q in enumerate(self.earthquakes, 1)],
            "probes": [
                row(self.probe, age, level, results[self.count_by(age), level])
                for age in self.ages
                for level in self.levels_g
            ],
        }

    def count_by(self, age: float) -> int:
        return sum(quake.age <= age for quake in self.earthquakes)

    def steps(self) -> dict[tuple[int, float | None], Step]:
        """By the count of earthquakes so far, and the probe's level. Ages with no earthquake between share probes."""
        steps: dict[tuple[int, float | None], Step] = {}
        probed_after = set(map(self.count_by, self.ages))
        for count, quake in enumerate([None, *self.earthquakes]):
            if quake:
                strongest = max(earlier.sa_g for earlier in self.earthquakes[:count])
                stand_in = quake.stand_in.at(strongest) if quake.stand_in else None
                steps[count, None] = Step(quake.motion.at(quake.sa_g), stand_in=stand_in)
            for level in self.levels_g if count in probed_after else ():
                steps[count, level] = Step(self.probe.probe_at(level), probe=True)
        return steps

    def steps_to(self, age: float, level_g: float | None) -> list[Step]:
        """The earthquakes up to that age, and then any probe, as one of them."""
        steps, count = self.steps(), self.count_by(age)
        past = [steps[number, None] for number in range(1, count + 1)]
        return past if level_g is None else [*past, replace(steps[count, level_g], probe=False)]

    def audited_steps(self, run: Row, rows: pd.DataFrame) -> list[Step]:
        """Earthquakes that left a linear structure as new are not replayed."""
        steps = self.steps_to(run["age"], run["sa_g"] if run["is_probe"] else None)
        if not self.specimen.nominal.spec.is_linear_until_yield or any(step.stand_in for step in steps):
            return steps
        harmless = rows.loc[~rows["is_probe"], "hinge_ductility"].lt(1).cummin().sum()
        return steps[min(harmless, len(steps) - 1) :]

    def _elastic_drifts_per_g(self, solvers: Solvers, outcomes: list[EventResult]) -> dict[int, float]:
        """The same structure if it never yielded. It is linear and forgets its past, so one run a record is enough."""
        known: dict[int, float] = {}
        setup, spec = solvers.setup, solvers.setup.spec
        if spec.commands or (isinstance(spec, BridgeSpec) and not spec.has_linear_links):
            return known  # with gaps, sliders or unknown elements it would be no linear control
        for (count, level), result in zip(self.steps(), outcomes, strict=True) if setup.rescale_elastic else ():
            if result.status == "finished" and result.hinge_ductility < 1:
                motion = self.probe if level else self.earthquakes[count - 1].motion
                known.setdefault(motion.index, result.peak_drift / result.scale / motion.intensity_g)
            elif level is None:
                break
        wanted = {
            m.index: m for m in (self.probe, *(quake.motion for quake in self.earthquakes)) if m.index not in known
        }
        steps = [Step(replace(motion.at(_WEAK_G), rest_ratio=1.0), probe=True) for motion in wanted.values()]
        results = solvers.without_yielding().run_sequence(steps) if steps else []
        return known | {index: result.peak_drift / _WEAK_G for index, result in zip(wanted, results, strict=True)}


def life_plans(stored: Stored, nominal: Setup, timeout: float | None) -> list[LifePlan]:
    """They follow from what the file holds, so any run can be repeated from it."""
    settings, seed, batches = stored.settings, stored.seed, stored.settings["batches"]
    site = hazard_from(settings["hazard"], "hazard", from_file=False)
    motions = [Motion.of(index, [each], "sa", nominal, settings["exact"]) for index, each in enumerate(stored.records)]
    dealing = [
        (motions[:available], probe)
        for index, (count, available) in enumerate(batches)
        for probe in dealt(available, count, stream(seed, "probes", index))
    ]
    sampled = sample_values(stored.model, [count for count, _ in batches], seed)
    return [
        LifePlan(
            Specimen(stored.model, values, settings["pier"], nominal, settings["exact"], timeout),
            _earthquakes(site, available, settings, seed, number),
            available[probe],
            *(settings[key] for key in ("ages", "levels_g", "elastic_control")),
        )
        for number, (values, (available, probe)) in enumerate(zip(sampled, dealing, strict=True))
    ]


def runs_with_past(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The earthquakes and then the probes, with whether each `is_probe`, and began `damaged`."""
    quakes, probes = tables["earthquakes"], tables["probes"].assign(is_probe=True)
    if not len(quakes):
        return probes.assign(damaged=False)
    runs = pd.concat([quakes.assign(is_probe=False), probes], ignore_index=True)
    harmed_at = quakes[(quakes["hinge_ductility"] >= 1) | has_slipped(quakes)].groupby("life")["age"].min()
    return runs.assign(damaged=runs["age"] > runs["life"].map(harmed_at))


def _earthquakes(
    site: HazardCurve, motions: list[Motion], settings: dict[str, Any], seed: int, life: int
) -> list[Earthquake]:
    ages = poisson_arrivals(site.rate, settings["ages"][-1], stream(seed, "arrivals", life))
    draws = stream(seed, "earthquakes", life).random((len(ages), 3))
    intensities = site.intensity_at(1 - draws[:, 0]) / GRAVITY
    picks = np.floor(draws[:, 1:] * len(motions)).astype(int)
    shortcut = settings["past"] == "equivalent"
    return [
        # The shortcut starts with the second earthquake: the paper runs the first two as they are.
        Earthquake(float(age), float(sa_g), motions[own], motions[other] if shortcut and count else None)
        for count, (age, sa_g, (own, other)) in enumerate(zip(ages, intensities, picks, strict=True))
    ]
