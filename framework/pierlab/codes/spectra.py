"""The elastic design spectrum of any description."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pierlab.codes import aashto, eurocode8, rpoa
from pierlab.description.demands.seismic import AashtoSeismic, Eurocode8Seismic, RpoaSeismic, Seismic, TableSeismic
from pierlab.errors import InputError
from pierlab.units import GRAVITY


class DesignSpectrum(Protocol):
    @property
    def corner(self) -> float:
        """The period at which the plateau ends."""

    def sa_g(self, period: float) -> float: ...


@dataclass(frozen=True)
class _Table:
    table: TableSeismic

    @property
    def corner(self) -> float:
        values = np.array(self.table.accelerations)
        return float(np.array(self.table.periods)[values >= 0.99 * values.max()].max())

    def sa_g(self, period: float) -> float:
        """Below the first period it is level."""
        if period > self.table.periods[-1]:
            raise InputError(
                f"the spectrum ends at {self.table.periods[-1]:g} s, but a period is {period:.3g} s; extend it"
            )
        return float(np.interp(period, self.table.periods, self.table.accelerations)) / GRAVITY


def design_category(seismic: Seismic) -> int:
    """1 to 4 for AASHTO's A to D. Any other spectrum counts as the highest."""
    return aashto.site(seismic).zone if isinstance(seismic, AashtoSeismic) else 4


def design_spectrum(seismic: Seismic) -> DesignSpectrum:
    match seismic:
        case AashtoSeismic():
            return aashto.site(seismic)
        case Eurocode8Seismic():
            return eurocode8.shape(seismic)
        case RpoaSeismic():
            return rpoa.shape(seismic)
        case TableSeismic():
            return _Table(seismic)
