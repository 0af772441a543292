"""Collapse, damage and cost by age, and the difference that a policy makes to them."""

import functools
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pierlab.analyses.status import RESULTS
from pierlab.arrays import Floats
from pierlab.campaigns.lives.life_plan import collapse_ages, first_ages
from pierlab.campaigns.lives.outcomes.collapse_rates import CollapseRates, reliability_index
from pierlab.campaigns.lives.outcomes.damage_states import WHOLE, chances, state_ratios
from pierlab.campaigns.lives.outcomes.losses import discounted, losses
from pierlab.campaigns.lives.outcomes.pairing import require_paired
from pierlab.codes import hazus
from pierlab.description.ageing.costs import Costs, DamageLimits
from pierlab.errors import InputError
from pierlab.motions.hazard import HazardCurve
from pierlab.notebook import Tabular
from pierlab.probability.exceedance import count_band, mean_of, percentile_band
from pierlab.probability.sampling import stream
from pierlab.results.store import Stored
from pierlab.units import GRAVITY

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_RESAMPLES = 1000
_FEW = 10  # records or collapses
_MOST_UNPROBED = 0.1  # of the rate
_UNLIKELY = 0.05


@dataclass(frozen=True, eq=False, repr=False)
class Consequences(Tabular):
    """Of a lifetime campaign. `table()` is by age, and each of its measures has a band, `_from` and `_to`."""

    stored: Stored
    quakes: pd.DataFrame
    hazard: HazardCurve
    costs: Costs | None
    confidence: float
    name: str

    def table(self) -> pd.DataFrame:
        found: dict[str, Any] = {"age": self._ages, "standing": self._stands.sum(axis=0)}
        for name, (value, resampled) in self._measures.items():
            found |= self._with_band(name, value, resampled)
        fallen, known = (self._fell_at[:, None] <= self._ages).sum(axis=0), self._known.sum(axis=0)
        found["collapsed_from"], found["collapsed_to"] = count_band(fallen.astype(float), known, self.confidence)
        less, more = self._rates.unresolved(self._all)
        found["collapse_rate_from"] = np.maximum(found["collapse_rate_from"] - less, 0.0)
        found["collapse_rate_to"] = found["collapse_rate_to"] + more + self._rates.unprobed(self._all)
        found["by_aftershocks"] = self._rates.shares(self._all) @ self._rates.aftershocks
        for index, rate in (("", ""), ("_from", "_to"), ("_to", "_from")):
            found[f"reliability_index{index}"] = reliability_index(-np.expm1(-found[f"collapse_rate{rate}"]))
        return pd.DataFrame(found)

    def damage_states(self) -> pd.DataFrame:
        """By component and age, the chance of having reached each state by then. The whole is as bad as its worst part."""
        dispersion, tables = self._limits.dispersion, []
        for name, ratios in self._ratios.items():
            worst = np.zeros((*self._known.shape, len(hazus.STATES)))
            np.maximum.at(worst, self._places, ratios)
            worst[self._fell_at[:, None] <= self._ages] += np.inf if name == WHOLE else 0.0
            reached = chances(np.maximum.accumulate(worst, axis=1), dispersion)
            shares = mean_of(self._all, reached, np.broadcast_to(self._known[..., None], reached.shape))
            tables.append(
                pd.DataFrame({"component": name, "age": self._ages} | dict(zip(hazus.STATES, shares.T, strict=True)))
            )
        return pd.concat(tables, ignore_index=True)

    def earthquakes(self) -> pd.DataFrame:
        """Each one's state of damage at the median limits, of the whole and by component, and what it is charged."""
        names, has_result = np.array(["none", *hazus.STATES]), self.quakes["status"].isin(RESULTS)
        states = {
            "damage" if name == WHOLE else f"{name}:damage": np.where(has_result, names[(ratios >= 1).sum(axis=1)], "")
            for name, ratios in self._ratios.items()
        }
        table = self.quakes[["life", "age", "sa_g", "status"]].assign(**states)
        return table.join(self._losses.where(has_result)) if self.costs else table

    def beside(self, other: "Consequences") -> pd.DataFrame:
        """By age, the other's measures less these. Each life meets the same earthquakes in both, so the bands are narrow."""
        require_paired(self.stored, other.stored)
        if self.costs and other.costs and self.costs != other.costs:
            raise InputError("beside: the two have different [costs]; price both alike, with --costs")
        found: dict[str, Any] = {"age": self._ages}
        for name in (name for name in self._measures if name in other._measures):
            (value, resampled), (second, again) = self._measures[name], other._measures[name]
            found |= self._with_band(name, second - value, again - resampled)
        return pd.DataFrame(found)

    @property
    def warnings(self) -> list[str]:
        return [text for text, applies in (self._of_rates() | self._of_counts()).items() if applies]

    def _of_rates(self) -> dict[str, Any]:
        from scipy.special import pdtrc

        rates, levels, fallen = self._rates, self.stored.settings["levels_g"], int(np.isfinite(self._fell_at).sum())
        total, unprobed = rates.total(self._all), rates.unprobed(self._all)
        by_weakest = rates.shares(self._all)[:, 0] * (rates.main_shocks + rates.aftershocks)[0]
        edges = [0.0, *(self._ages[1:] + self._ages[:-1]) / 2, self._ages[-1]]
        years = np.diff(np.minimum(edges, np.minimum(self._fell_at, self._lost_at)[:, None])).sum(axis=0)
        expected = float(np.nan_to_num(total + unprobed) @ years)
        return {
            f"the probes end at {levels[-1]:g} g, which many lives survive, so the rate of collapse may be too low by up to "
            f"{np.nanmax(unprobed, initial=0.0):.2g} a year; probe up to {self.hazard.maximum / GRAVITY:.3g} g": any(
                unprobed > _MOST_UNPROBED * total
            ),
            "the levels lie too far apart to tell the rate of collapse, or its change with age; keep each within 1.5 times "
            "the one before, as the default does": any(rates.unresolved(self._all).sum(axis=0) > total / 2),
            f"most of the rate of collapse is from the weakest probes, of {levels[0]:g} g, so it is rough; add lower "
            "levels, or lower the hazard curve's threshold": any(by_weakest > total / 2),
            f"{fallen} lives collapsed where the rate of collapse would give {expected:.2g}, so it is too low. It is that "
            "of single earthquakes at the ages probed, and misses a main shock's damage to what its aftershocks meet": (
                fallen and pdtrc(fallen - 1, expected) < _UNLIKELY
            ),
            "some probes have no result and are left out, so the rate of collapse may be too low": np.any(
                rates.known < self._stands[..., None]
            ),
        }

    def _of_counts(self) -> dict[str, Any]:
        fallen, lost = int(np.isfinite(self._fell_at).sum()), int(np.isfinite(self._lost_at).sum())
        free = [x.age for x in self.stored.model.changes if x.cost is None and x.age <= self._ages[-1]]
        return {
            f"only {fallen} of the {len(self._fell_at)} lives collapsed, so the cost may miss rare collapses, and its band "
            "be too narrow; run more lives": self.costs and fallen < min(_FEW, len(self._fell_at)),
            f"{lost} lives are left out from the earthquake that had no result, whose log says why. The worst "
            "lives fail most often, so the risk may be too low": lost,
            f"the change at {min(free, default=0):g} years has no cost, and is counted as free": free and self.costs,
        }

    def as_dict(self) -> dict[str, Any]:
        tables = {"by_age": self.table(), "damage_states": self.damage_states()}
        return {"name": self.name, "confidence": self.confidence} | {k: x.to_dict("records") for k, x in tables.items()}

    def plot(self, axes: "list[Axes] | None" = None) -> "list[Axes]":
        """The rate of collapse, and the cost or else the share that has collapsed. Several may share their axes."""
        from pierlab.plots.consequences import plot_consequences

        return plot_consequences(self.table(), self.name, self.confidence, axes)

    def __repr__(self) -> str:
        return f"Consequences({self.name!r}, lives={len(self._fell_at)})"

    def _with_band(self, name: str, value: Floats, resampled: Floats) -> dict[str, Floats]:
        lower, upper = percentile_band(resampled, self.confidence)
        return {name: value, f"{name}_from": lower, f"{name}_to": upper}

    @functools.cached_property
    def _measures(self) -> dict[str, tuple[Floats, Floats]]:
        """Each by age, and the same for every resampling."""
        by_life = {"collapsed": (self._fell_at[:, None] <= self._ages).astype(float)} | self._costs_by_life()
        weights = (self._all, self._resampled)
        found = {"collapse_rate": [self._rates.total(each) for each in weights]}
        found |= {name: [mean_of(each, values, self._known) for each in weights] for name, values in by_life.items()}
        return {name: (value, resampled) for name, (value, resampled) in found.items()}

    def _costs_by_life(self) -> dict[str, Floats]:
        if (costs := self.costs) is None:
            return {}
        charged, spent = self._losses, np.zeros((2, *self._known.shape))
        np.add.at(spent[0], self._places, discounted(charged["cost"].to_numpy(), self.quakes["age"].to_numpy(), costs))
        np.add.at(spent[1], self._places, charged["days_closed"].to_numpy())
        for change in self.stored.model.changes:
            if change.age <= self._ages[-1]:
                cost = discounted(
                    np.where(self._fell_at > change.age, change.cost or 0.0, 0.0), np.array(change.age), costs
                )
                spent[0, :, np.searchsorted(self._ages, change.age)] += cost
        return dict(zip(("cost", "days_closed"), spent.cumsum(axis=2), strict=True))

    @functools.cached_property
    def _losses(self) -> pd.DataFrame:
        assert self.costs is not None
        bridge = None if self.stored.settings["pier"] else self.stored.model.bridge
        return losses(self.quakes, self._ratios[WHOLE], self.costs, len(bridge.spans) if bridge else 1)

    @functools.cached_property
    def _ratios(self) -> dict[str, Floats]:
        era = self.costs.era if self.costs else "after_1990"
        return state_ratios(self.stored.model, self.stored.settings["pier"], self.quakes, self._limits, era)

    @functools.cached_property
    def _rates(self) -> CollapseRates:
        levels_g = np.array(self.stored.settings["levels_g"])
        status = self.stored.tables["probes"]["status"].to_numpy().reshape(*self._known.shape, len(levels_g))
        known = np.isin(status, RESULTS) & self._stands[..., None]
        return CollapseRates.of(status == "collapsed", known, self.hazard, self.stored.found["period"], levels_g)

    @functools.cached_property
    def _resampled(self) -> Floats:
        """Lives that share their probes' record are drawn together, so the bands allow for how few the records are."""
        records = self.stored.tables["probes"].groupby("life")["record_index"].first().to_numpy()
        _, groups = np.unique(records if len(set(records)) >= _FEW else np.arange(len(records)), return_inverse=True)
        count = groups.max() + 1
        drawn = stream(self.stored.seed, "consequences").multinomial(count, np.full(count, 1 / count), _RESAMPLES)
        return np.asarray(drawn[:, groups], dtype=float)

    @functools.cached_property
    def _fell_at(self) -> Floats:
        return collapse_ages(self.stored.tables)

    @functools.cached_property
    def _lost_at(self) -> Floats:
        """The age from which nothing is known of each life."""
        return first_ages(self.quakes[~self.quakes["status"].isin(RESULTS)], len(self._fell_at))

    @property
    def _known(self) -> np.ndarray:
        return np.asarray(self._lost_at[:, None] > self._ages)

    @property
    def _stands(self) -> np.ndarray:
        return np.asarray(self._known & (self._fell_at[:, None] > self._ages))

    @property
    def _places(self) -> tuple[np.ndarray, np.ndarray]:
        """Of each earthquake: its life, and the first age that counts it."""
        return self.quakes["life"].to_numpy(dtype=int), np.searchsorted(self._ages, self.quakes["age"])

    @property
    def _limits(self) -> DamageLimits:
        return self.costs.limits if self.costs else DamageLimits()

    @property
    def _ages(self) -> Floats:
        return np.array(self.stored.settings["ages"], dtype=float)

    @property
    def _all(self) -> Floats:
        return np.ones(len(self._fell_at))
