"""Records in time, and their spectra."""

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from pierlab.motions.record import Record
from pierlab.motions.targets import TargetSpectrum
from pierlab.plots.style import COLOURS, legend, plain, prepared
from pierlab.units import GRAVITY


def plot_records(records: Sequence[Record], axes: Sequence[Axes], target: TargetSpectrum | None = None) -> None:
    """On three axes: acceleration, velocity and the spectrum."""
    prepared(axes[0], "Acceleration", "Time (s)", "Acceleration (g)")
    prepared(axes[1], "Velocity", "Time (s)", "Velocity (m/s)")
    prepared(axes[2], "Spectrum, 5 % damping", "Period (s)", "Sa (g)")
    periods = np.geomspace(0.02, 5, 100)
    for record, colour in zip(records, itertools.cycle(COLOURS[:-1])):
        axes[0].plot(record.time, record.acceleration / GRAVITY, color=colour, linewidth=0.5)
        axes[1].plot(record.time, record.velocity, color=colour, linewidth=0.7)
        name = plain(record.name) if len(records) < len(COLOURS) else ""
        axes[2].plot(periods, record.spectrum_g(periods), color=colour, linewidth=1.1, label=name)
    if target:
        axes[2].plot(target.periods, target.sa_g, "--", color="black", label="Target")
    axes[2].set(xlim=(0, 5), ylim=(0, None))
    if target or len(records) < len(COLOURS):
        legend(axes[2], location="upper right")
