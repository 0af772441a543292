"""The lifetime campaign: sampled piers live through sampled earthquakes, and are probed at chosen ages."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal, Unpack, get_args

import numpy as np

from pierlab.analyses.setup import prepare
from pierlab.campaigns.campaign import Campaign, Running
from pierlab.campaigns.life import Earthquake, LifePlan, Motion
from pierlab.campaigns.lifetime_result import LifetimeResult
from pierlab.campaigns.runner import Task
from pierlab.campaigns.samples import require_sample_count, sample_values
from pierlab.description.model import Model
from pierlab.description.piers import Direction
from pierlab.errors import InputError, require_choice, warn
from pierlab.files.text import FilePath
from pierlab.motions.hazard import Hazard, load_hazard
from pierlab.motions.shortening import STEPS_PER_PERIOD, shortened
from pierlab.motions.suites import DEFAULT_SUITE, SuiteSource, suite
from pierlab.probability.sampling import dealt, poisson_arrivals, stream
from pierlab.units import GRAVITY

Past = Literal["real", "equivalent"]

DEFAULT_AGES = (0, 50, 75, 100, 125)
DEFAULT_LEVELS_G = tuple(round(0.05 * step, 2) for step in range(1, 21))
_MOST_EARTHQUAKES = 2000  # expected in one life
_STRONGEST_PROBE_G = 20.0


def lifetime(
    model: Model,
    hazard: Hazard | FilePath,
    records: SuiteSource = DEFAULT_SUITE,
    ages: Sequence[float] = DEFAULT_AGES,
    samples: int = 50,
    out: FilePath | None = None,
    *,
    levels_g: Sequence[float] = DEFAULT_LEVELS_G,
    direction: Direction = "longitudinal",
    pier: str | None = None,
    seed: int = 1,
    past: Past = "real",
    elastic_control: bool = True,
    shorten_records: bool = True,
    **running: Unpack[Running],
) -> LifetimeResult:
    """Run `samples` lives, each as one continuous analysis, and probe each at every age and Sa(T1) level.

    `past="equivalent"` is Herrera and Tolentino's shortcut, in which one record stands in for all earlier ones.
    `shorten_records=False` runs whole records at the finer time step of `history`.
    """
    require_choice("past", past, get_args(Past))
    site = hazard if isinstance(hazard, Hazard) else load_hazard(hazard)
    probed_ages = _ladder("ages", ages, 0.0, _MOST_EARTHQUAKES / site.rate)
    levels = _ladder("levels", levels_g, 1e-6, _STRONGEST_PROBE_G)
    require_sample_count(samples)
    name = model.layout(pier).name
    settings = {
        "pier": name,
        "direction": direction,
        "hazard": site.model_dump(),
        "ages": probed_ages,
        "levels_g": levels,
        "past": past,
        "elastic_control": elastic_control,
        "shorten_records": shorten_records,
    }
    with Campaign("lifetime", model, seed, settings, out, suite(records), **running) as campaign:
        batches = campaign.batches(samples)
        if batches[-1][1] < len(campaign.records):
            raise InputError(f"{out}: its lives have had their records, so new ones need more samples to act on")
        sampled = sample_values(model, [count for count, _ in batches], seed)
        nominal = prepare(model, direction, name)
        period = nominal.period
        if site.period and abs(math.log(site.period / period)) > 0.15:
            warn(f"the hazard curve is for {site.period:g} s, but the pier's {direction} T1 is {period:.3g} s")
        motions = [
            Motion(
                index, shortened(record, period) if shorten_records else record, 1 / record.factor_for(GRAVITY, period)
            )
            for index, record in enumerate(campaign.records)
        ]
        dealing = [
            (motions[:available], probe)
            for index, (count, available) in enumerate(batches)
            for probe in dealt(available, count, stream(seed, "probes", index))
        ]
        plans = [
            LifePlan(
                model=model,
                values=values,
                pier=name,
                direction=direction,
                earthquakes=_earthquakes(site, available, probed_ages[-1], past, seed, number),
                probe=available[probe],
                ages=probed_ages,
                levels_g=levels,
                largest_step=period / STEPS_PER_PERIOD if shorten_records else nominal.largest_step,
                elastic_control=elastic_control,
                timeout=campaign.timeout,
            )
            for number, (values, (available, probe)) in enumerate(zip(sampled, dealing, strict=True))
        ]
        tasks = [Task(f"life {number}", plan, plan.cost, {"life": number}) for number, plan in enumerate(plans)]
        return LifetimeResult(campaign.run(tasks, "Lives", {"period": period}))


def _ladder(name: str, values: Iterable[float], least: float, most: float) -> list[float]:
    ordered = sorted({float(value) for value in values})
    if not ordered or not all(least <= value <= most for value in ordered):
        raise InputError(f"{name}: give one or more numbers from {least:g} to {most:g}, not {ordered}")
    return ordered


def _earthquakes(
    site: Hazard, motions: list[Motion], span: float, past: Past, seed: int, life: int
) -> list[Earthquake]:
    ages = poisson_arrivals(site.rate, span, stream(seed, "arrivals", life))
    draws = stream(seed, "earthquakes", life).random((len(ages), 3))
    intensities = site.intensity_at(1 - draws[:, 0]) / GRAVITY
    picks = np.floor(draws[:, 1:] * len(motions)).astype(int)
    return [
        # The shortcut starts with the second earthquake: the paper runs the first two as they are.
        Earthquake(float(age), float(sa_g), motions[own], motions[other] if past == "equivalent" and count else None)
        for count, (age, sa_g, (own, other)) in enumerate(zip(ages, intensities, picks, strict=True))
    ]
