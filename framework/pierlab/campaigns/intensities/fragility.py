"""A fitted fragility curve, with its confidence band and what its data could not tell."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pierlab.arrays import Floats, plain
from pierlab.errors import InputError, warn
from pierlab.files.stripes import read_stripes
from pierlab.files.text import TableSource
from pierlab.motions.hazard import HazardCurve, measure_remarks, require_same_measure
from pierlab.motions.hazard_readers.measures import PGA_PERIOD, named_measure
from pierlab.motions.intensity import INTENSITY_LABELS, Intensity
from pierlab.notebook import Tabular
from pierlab.probability.risk import Risk, risk
from pierlab.probability.sampling import stream

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from pierlab.probability.fits import Curve

_RESAMPLES = 300


@dataclass(frozen=True, eq=False)
class Fragility(Tabular):
    """`median` and `dispersion` are NaN where the data cannot fix a curve; `warnings` says why."""

    limit: str
    method: str
    curve: "Curve | None" = field(repr=False)
    resampled: "list[Curve]" = field(repr=False)
    observed: tuple[Floats, Floats] = field(repr=False)  # intensities, and the share that had failed at each
    confidence: float
    warnings: list[str]
    intensity: Intensity | None = None
    period: float | None = None
    in_g: bool = True

    @property
    def median(self) -> float:
        return self.curve.as_lognormal().median if self.curve else math.nan

    @property
    def dispersion(self) -> float:
        return self.curve.as_lognormal().dispersion if self.curve else math.nan

    def probability(self, intensity_g: ArrayLike) -> Floats:
        return self.curve.probability(intensity_g) if self.curve else np.full(np.shape(intensity_g), np.nan)

    def _range(self, of: "Callable[[Curve], Any]", unknown: Any = math.nan) -> Any:
        if not self.resampled:
            return np.array([unknown, unknown])
        return np.quantile(
            [of(each) for each in self.resampled], [(1 - self.confidence) / 2, (1 + self.confidence) / 2], 0
        )

    def band(self, intensity_g: ArrayLike) -> Floats:
        """The lower and the upper probability."""
        return np.asarray(
            self._range(lambda curve: curve.probability(intensity_g), np.full(np.shape(intensity_g), np.nan))
        )

    def risk(self, hazard: HazardCurve, years: float = 75) -> Risk:
        for remark in self._assumed(hazard):
            warn(remark)
        return risk(self.probability, hazard, years)

    def _assumed(self, hazard: HazardCurve) -> list[str]:
        if not self.in_g:
            raise InputError("risk needs the unit of the stripes' intensity; head its column like 'im (g)'")
        if self.intensity and self.period:
            return measure_remarks(hazard, self.intensity, self.period)
        if self.intensity:
            require_same_measure(hazard, self.intensity)
        return [f"the stripes are assumed to be in the same measure as the hazard curve {hazard.name}; see --period"]

    def as_dict(self, hazard: HazardCurve | None = None, years: float = 75) -> dict[str, Any]:
        facts = {key: getattr(self, key) for key in ("limit", "method", "median", "dispersion", "confidence")}
        facts["median_band"] = self._range(lambda curve: curve.as_lognormal().median)
        facts["dispersion_band"] = self._range(lambda curve: curve.as_lognormal().dispersion)
        if hazard:
            facts |= vars(self.risk(hazard, years))
            facts["annual_rate_band"] = self._range(lambda c: risk(c.probability, hazard, years, False).annual_rate)
        return facts

    def table(self) -> pd.DataFrame:
        furthest = self.observed[0].max(initial=0.1)
        levels = np.linspace(0, max(1.15 * furthest, min(np.nan_to_num(1.5 * self.median), 3 * furthest)), 201)[1:]
        lower, upper = self.band(levels)
        name = "im_g" if self.in_g else "im"
        return pd.DataFrame({name: levels, "probability": self.probability(levels), "lower": lower, "upper": upper})

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        from pierlab.plots.fragility import plot_fit

        label = (INTENSITY_LABELS[self.intensity] if self.intensity else "Intensity") + (" (g)" if self.in_g else "")
        return plot_fit(self.table().to_numpy(), self.observed, self.limit, f"{self.confidence:.0%}", label, ax)


def fitted(
    limit: str,
    method: str,
    fit: "Callable[[np.random.Generator | None], Curve | None]",
    observed: tuple[Floats, Floats],
    tested: Floats,
    confidence: float,
    remarks: list[str],
) -> Fragility:
    """`fit` takes the data as they are, or with a generator draws them again. `tested` are the intensities that were run."""
    if not 0 < confidence < 1:
        raise InputError(f"confidence: {confidence:g} is not a ratio between 0 and 1")
    curve, resampled, shares = fit(None), [], observed[1]
    if not shares.any():
        cause = f"no run exceeded it, up to an intensity of {tested.max(initial=0):.3g}"
        remarks = [*remarks, f"{cause}, so the curve is {'an extrapolation' if curve else 'unknown'}; run higher ones"]
    elif curve is None and shares.min() == 1 and len(shares) > 1:
        remarks = [*remarks, "every run exceeded it, so the curve is unknown; run lower intensities"]
    elif curve is None:
        remarks = [*remarks, f"the data cannot fix a curve: {_why_not(*observed)}"]
    if curve:
        generator = stream(0, "bootstrap")
        resampled = [again for _ in range(_RESAMPLES) if (again := fit(generator))]
        if len(resampled) < 0.9 * _RESAMPLES:
            lost = 1 - len(resampled) / _RESAMPLES
            remarks = [*remarks, f"{lost:.0%} of the resamples fix no curve, so the band is too narrow; add runs"]
        if not tested.min() <= (median := curve.as_lognormal().median) <= tested.max() and shares.any():
            remarks = [*remarks, f"the median, {median:.3g}, is an extrapolation beyond the intensities that were run"]
    for remark in remarks:
        warn(f"{limit}: {remark}")
    return Fragility(limit, method, curve, resampled, observed, confidence, remarks)


def _why_not(levels: Floats, shares: Floats) -> str:
    safe, failing = levels[shares < 1].max(initial=0), levels[shares > 0].min()
    if 0 < safe <= failing and len(levels) > 1:
        where = f"between {safe:.3g} and {failing:.3g}" if safe < failing else f"except at {safe:.3g}"
        return f"failures and survivals are completely separated, {where}; run more there"
    return "failures are too few, or do not grow with the intensity"


def fit_stripes(stripes: "TableSource | tuple[ArrayLike, ArrayLike, ArrayLike]", confidence: float = 0.9) -> Fragility:
    """Maximum likelihood for a file or a DataFrame with the columns im, runs and failures, or for these three with `im` in g."""
    from pierlab.probability import fits

    heading = ""
    if isinstance(stripes, tuple | list | np.ndarray):
        try:
            columns = (np.asarray(plain(x), dtype=float) for x in stripes)
            (levels, runs, failures), in_g = np.broadcast_arrays(*columns), True
        except ValueError:
            raise InputError("stripes: give im, runs and failures, each with a value for every stripe") from None
        if not np.all((levels > 0) & (runs > 0) & (failures >= 0) & (failures <= runs)):
            raise InputError("stripes: im and runs must be positive, and failures from 0 to runs")
    else:
        levels, runs, failures, in_g, heading = read_stripes(stripes)

    def fit(generator: np.random.Generator | None) -> "Curve | None":
        if generator is None or curve is None:
            return curve
        return fits.fit_stripes(
            levels, runs, generator.binomial(runs.astype(int), curve.probability(levels)).astype(float)
        )

    curve = fits.fit_stripes(levels, runs, failures)
    found = fitted("failure", "maximum likelihood", fit, (levels, failures / runs), levels, confidence, [])
    intensity, period = named_measure(heading)
    return replace(found, in_g=in_g, intensity=intensity, period=PGA_PERIOD if intensity == "pga" else period)
