"""Hazard curves: the annual rate at which each spectral acceleration is exceeded."""

from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from pierlab.arrays import Floats
from pierlab.description.schema import Acceleration, BadValueError, Duration, Number, Part, Positive, in_units, validate
from pierlab.files.text import FilePath, read_toml
from pierlab.units import ANNUAL_RATE

_BISECTIONS = 60


class Hazard(Part):
    """ν(y) = ν0 (y / y0)^−r ((y_max − y) / (y_max − y0))^ε, the form of Herrera and Tolentino's equation 4."""

    type: Literal["bounded_power_law"] = "bounded_power_law"
    name: str = "Hazard"
    rate: Annotated[float, Field(gt=0, le=100), in_units(ANNUAL_RATE)]  # ν0
    threshold: Acceleration  # y0: weaker earthquakes are left out of a life
    maximum: Acceleration  # y_max
    slope: Positive  # r
    taper: Annotated[Number, Field(ge=0)] = 1.0  # ε
    period: Duration | None = None  # of the spectral acceleration, where it is known
    assumed: dict[str, str] = {}  # noqa: RUF012 (pydantic copies defaults)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.maximum <= self.threshold:
            raise BadValueError("maximum", "must be above the threshold")
        return self

    def rate_above(self, intensity: ArrayLike) -> Floats:
        """Annual rate of exceeding an intensity in m/s²."""
        y: Floats = np.clip(np.asarray(intensity, dtype=float), self.threshold, self.maximum)
        tapered = ((self.maximum - y) / (self.maximum - self.threshold)) ** self.taper
        return np.where(y < self.maximum, self.rate * (y / self.threshold) ** -self.slope * tapered, 0.0)

    def intensity_at(self, exceedance: ArrayLike) -> Floats:
        """The intensity that this share of all earthquakes above the threshold exceeds."""
        target = self.rate * np.asarray(exceedance, dtype=float)
        low, high = np.full_like(target, self.threshold), np.full_like(target, self.maximum)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            too_weak = self.rate_above(middle) > target
            low, high = np.where(too_weak, middle, low), np.where(too_weak, high, middle)
        return np.asarray((low + high) / 2)


def load_hazard(path: FilePath) -> Hazard:
    return validate(Hazard, read_toml(path), str(path), from_file=True)
