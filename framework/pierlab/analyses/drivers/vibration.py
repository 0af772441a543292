"""A footbridge's resonance under a walking crowd, by SETRA."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from pierlab.analyses.preparation.bridge import bridge_spec
from pierlab.analyses.structure.built import Structure
from pierlab.analyses.structure.modes import ModalResult, find_modes
from pierlab.arrays import Floats
from pierlab.builders.bridge_specs import BridgeSpec
from pierlab.builders.frame import PITCH, ROLL, Y, Z, rotation
from pierlab.codes import setra
from pierlab.description.alignment import PlanPoint
from pierlab.description.demands.loads import Footbridge, Loads
from pierlab.description.model import Model
from pierlab.engine import isolation
from pierlab.errors import InputError
from pierlab.mechanics.ageing.ages import Age, aged
from pierlab.notebook import Tabular
from pierlab.units import GRAVITY
from pierlab.working import Term, constant, given

if TYPE_CHECKING:
    import pandas as pd

_SHARES = (np.arange(100) + 0.5) / 100  # of a span, or of the width
_NEGLIGIBLE = 1e-6  # of the mode's largest movement on the deck


@dataclass(frozen=True)
class Resonance:
    deck: str  # empty or crowded
    mode: int
    frequency: float
    way: setra.Way
    frequency_range: int
    load_case: int  # 0 where SETRA asks for no calculation
    pressure: float
    acceleration: float
    comfort: str
    working: Term = field(repr=False, compare=False)  # of the acceleration


@dataclass(frozen=True)
class VibrationResult(Tabular):
    fundamental_frequencies: dict[str, float]  # vertical and lateral, of the empty deck
    resonances: list[Resonance]  # of every mode up to 5 Hz, each way that it moves the deck
    lacking: list[str]  # inputs without which there are none

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        columns = [key for key in Resonance.__annotations__ if key != "working"]
        return pd.DataFrame([vars(each) for each in self.resonances], columns=columns)


def vibration(model: Model, age: Age = None) -> VibrationResult:
    """On gross sections, the soil's first stiffness, and sliding bearings that are free."""
    model = aged(model, age)
    if model.footbridge is None:
        raise InputError("the description has no [footbridge] table")
    return isolation.call(_run, model, model.footbridge, model.loads or Loads())


def _run(model: Model, criteria: Footbridge, loads: Loads) -> VibrationResult:
    shares = loads.stiffness
    empty = bridge_spec(model, "longitudinal").with_piers(
        lambda pier: pier.with_stiffness(shares.vibration, shares.torsion)
    )
    widths = [loads.clear_width or float(span.width.mean()) for span in empty.spans]
    crowd = (
        replace(x, weight=x.weight + setra.CROWD_MASS * GRAVITY * width)
        for x, width in zip(empty.spans, widths, strict=True)
    )
    damping = criteria.damping or setra.DAMPING.get(criteria.construction or "")
    lacking = ["footbridge.traffic_class"] * (criteria.traffic_class is None) + [
        "footbridge.construction or damping"
    ] * (damping is None)
    areas = np.multiply(widths, [span.length for span in empty.spans])
    fundamentals, resonances = dict[str, float](), []
    for state, spec in (("empty", empty), ("crowded", replace(empty, spans=tuple(crowd)))):
        frequencies, movements, firsts = _modes_on_deck(spec, widths)
        fundamentals = fundamentals or firsts
        for mode, (frequency, by_way) in enumerate(zip(frequencies.tolist(), movements, strict=True), 1):
            for way, moved in zip(setra.WAYS, np.abs(by_way), strict=True):
                if (
                    criteria.traffic_class
                    and damping
                    and frequency <= setra.HIGHEST_FREQUENCY
                    and moved.max() > _NEGLIGIBLE * np.abs(by_way).max()
                ):
                    ratio = given("ξ", damping, "", "damping ratio", "" if criteria.damping else "unconfirmed")
                    load = setra.crowd_load(
                        criteria.traffic_class, way, frequency, ratio, float(areas.sum()), criteria.density
                    )
                    peak = _at_resonance(load.pressure, ratio, areas, moved)
                    found = load.frequency_range, load.case, load.pressure.value, peak.value
                    comfort = setra.comfort_level(way, peak.value)
                    resonances.append(Resonance(state, mode, frequency, way, *found, comfort, peak))
    return VibrationResult(fundamentals, resonances, lacking)


def _at_resonance(pressure: Term, damping: Term, areas: Floats, moved: Floats) -> Term:
    """`moved` is a mode whose modal mass is 1."""
    loaded = float(areas @ moved.mean(axis=(1, 2)) / moved.max())
    area = given("S_φ", loaded, "surface", "integral over the deck of the mode's size, with its peak scaled to 1")
    weight = given("W_φ", GRAVITY / moved.max() ** 2, "force", "modal weight, at that scale")
    peak = pressure * area * constant("g", GRAVITY, "acceleration") / (2 * damping * weight)
    return peak.named("a", "acceleration", "acceleration at resonance")


def _modes_on_deck(spec: BridgeSpec, widths: list[float]) -> tuple[Floats, Floats, dict[str, float]]:
    """Frequencies; movements by mode, way, span, station and strip; and the first vertical and lateral frequency."""
    from scipy.interpolate import CubicSpline

    structure, count = Structure(spec, None, linear=True), 12
    assert structure.bridge is not None
    while True:
        modes = find_modes(structure, count)
        firsts = _first_of_each_kind(structure, modes)
        if len(modes.periods) < count or (len(firsts) == 2 and modes.periods[-1] < 1 / setra.HIGHEST_FREQUENCY):
            break
        count *= 2
    rows, spans = {node: row for row, node in enumerate(structure.frame.masses)}, []
    for span, width in zip(structure.bridge.spans, widths, strict=True):
        at_nodes = _in_deck_axes(modes.shapes[:, [rows[node] for node in span.nodes]], span.spec.places)
        shares = (span.spec.stations - span.spec.start) / span.spec.length
        along = CubicSpline(shares, at_nodes, axis=1)(_SHARES).transpose(0, 2, 1)[..., None]
        moved = np.repeat(along[:, : Z + 1], len(_SHARES), axis=-1)
        moved[:, Z] += along[:, ROLL] * (_SHARES - 0.5) * width
        spans.append(moved)
    return 1 / modes.periods, np.stack(spans, axis=2), firsts


def _in_deck_axes(shapes: Floats, places: list[PlanPoint]) -> Floats:
    """By mode, station and freedom."""
    axes = np.array([np.kron(np.eye(2), rotation(place.heading)) for place in places])
    return np.asarray(np.einsum("mnd,nde->mne", shapes, axes))


def _first_of_each_kind(structure: Structure, modes: ModalResult) -> dict[str, float]:
    """A mode is vertical or lateral if the deck's movement that way holds over a quarter of its energy."""
    masses = np.array([mass * (node in structure.deck or not mass[0]) for node, mass in structure.frame.masses.items()])
    energy = (modes.shapes**2 * masses).sum(axis=1)
    shares = {"vertical": energy[:, Z] + energy[:, ROLL] + energy[:, PITCH], "lateral": energy[:, Y]}
    return {
        name: float(1 / modes.periods[(share > 0.25).argmax()]) for name, share in shares.items() if share.max() > 0.25
    }
