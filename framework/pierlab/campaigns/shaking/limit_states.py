"""Limit states, and how near each run came to one."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
import pandas as pd

from pierlab.analyses.status import RESULTS
from pierlab.arrays import Floats
from pierlab.errors import InputError, require_choice
from pierlab.units import LENGTH, UnitSystem, show, to_si

FailedRuns = Literal["exclude", "exceed"]
LENGTH_MEASURES = ("bearing_displacement", "abutment_displacement", "joint_opening")
_BELOW_ONE = ("drift", "residual_drift", "plastic_rotation", "concrete_strain", "steel_strain")
_OF_HINGES = ("hinge_ductility", "plastic_rotation", "concrete_strain", "steel_strain")
_JUST_PAST = 1.001
MEASURES = (*_BELOW_ONE, "hinge_ductility", "park_ang", "break_ratio", *LENGTH_MEASURES)


def column_of(measure: str, component: str | None = None) -> str:
    require_choice("limit", measure, MEASURES)
    return (f"{component}:" if component else "") + ("peak_drift" if measure == "drift" else measure)


def components_of(runs: pd.DataFrame) -> list[str]:
    return list(dict.fromkeys(str(name).rpartition(":")[0] for name in runs if ":" in str(name)))


def has_slipped(runs: pd.DataFrame, component: str | None = None) -> np.ndarray:
    """Whether a column has failed in shear or at its splice, by run. The first release's files do not say."""
    if component:
        return runs.reindex(columns=[f"{component}:brittle_failure"]).to_numpy(dtype=float)[:, 0] > 0
    return runs.reindex(columns=["failure_mode"]).isin(["shear", "flexure_shear", "splice"]).to_numpy()[:, 0]


@dataclass(frozen=True)
class LimitState:
    """Exceeded when any measure passes its value, in one component or anywhere. Collapse exceeds every one,
    and a failure in shear or at a splice every one on a hinge."""

    values: dict[str, float]
    component: str | None = None

    @classmethod
    def of(cls, given: Mapping[str, str | float | None], component: str | None = None) -> "LimitState":
        values = {}
        for measure, value in given.items():
            column_of(measure)
            if value is None:
                continue
            if isinstance(value, str) and measure not in LENGTH_MEASURES:
                raise InputError(f"{measure}: '{value}' is not a plain number")
            values[measure] = to_si(value, LENGTH, measure)
            if not 0 < values[measure] < (1 if measure in _BELOW_ONE else np.inf):
                raise InputError(
                    f"{measure}: {value} is not a possible limit; it is positive, and 0.4 % is written 0.004"
                )
        return cls(values, component)

    def __str__(self) -> str:
        return self.in_words("si")

    def in_words(self, units: UnitSystem) -> str:
        parts = [
            f"{name.replace('_', ' ')} > {show(x, 'length', units) if name in LENGTH_MEASURES else format(x, 'g')}"
            for name, x in self.values.items()
        ]
        return (f"{self.component}: " if self.component else "") + (" or ".join(parts) or "collapse")

    def ratios(self, runs: pd.DataFrame, failed: FailedRuns) -> Floats:
        """Demand over limit: infinite after a collapse, and NaN where a run failed and is excluded."""
        require_choice("failed", failed, get_args(FailedRuns))
        if self.component:
            require_choice("component", self.component, components_of(runs))
        limits = {column_of(measure, self.component): value for measure, value in self.values.items()}
        absent = [name for name in limits if name not in runs]
        if absent and (len(absent) == len(limits) or not self.component):
            raise InputError(f"limit: these runs have no {absent[0]}")
        shares = [runs[name].to_numpy(dtype=float) / value for name, value in limits.items() if name not in absent]
        reached = np.max([np.zeros(len(runs)), *shares], axis=0)
        if set(self.values) & set(_OF_HINGES):  # a column that slips bends no further, and is no less damaged for that
            reached = np.where(has_slipped(runs, self.component), np.maximum(reached, _JUST_PAST), reached)
        standing = np.where(runs["status"].isin(RESULTS), reached, np.nan if failed == "exclude" else np.inf)
        return np.where(runs["status"] == "collapsed", np.inf, standing)
