"""Ductility, dissipated energy and the Park-Ang index."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

from pierlab.analyses.response.brittle_log import BrittleHistory
from pierlab.analyses.response.hinge_history import HingeHistory
from pierlab.arrays import Floats
from pierlab.mechanics.members.damage import park_ang


@dataclass(frozen=True)
class HingeDemand:
    """A hinge's worst and summed response, over one run or several."""

    name: str
    ductility: float
    ultimate_ratio: float  # peak curvature over the ultimate
    dissipated_energy: float
    park_ang: float
    energy_share: float = 0.0  # of what a column's hinge can dissipate before cycling has taken all its strength

    @classmethod
    def of(cls, history: HingeHistory, earlier: "HingeDemand | None" = None) -> "HingeDemand":
        ductility = max(float(history.ductility.max()), earlier.ductility if earlier else 0.0)
        ultimate_ratio = max(float(history.ultimate_ratio.max()), earlier.ultimate_ratio if earlier else 0.0)
        energy = max(history.dissipated_energy(), 0.0) + (earlier.dissipated_energy if earlier else 0.0)
        side, length = history.leading_side.bilinear, history.length(history.leading_axis)
        ultimate = side.ultimate_curvature * length
        index = park_ang(
            ultimate_ratio * ultimate,
            side.yield_curvature * length,
            ultimate,
            energy,
            side.yield_moment,
            history.hinge.member.park_ang,
        )
        share = energy / history.hinge.spec.axes[history.leading_axis].energy_capacity
        return cls(history.name, ductility, ultimate_ratio, energy, index, share)


@dataclass(frozen=True)
class Damage:
    """The pier's worst hinge, and the energy of all. An elastic pier has no hinges, so all are zero."""

    hinges: tuple[HingeDemand, ...] = ()
    brittle_energy: float = 0.0  # in shear and at splices
    brittle_index: float = 0.0

    def after(self, histories: list[HingeHistory], brittle: Sequence[BrittleHistory] = ()) -> "Damage":
        earlier = {hinge.name: hinge for hinge in self.hinges}
        return Damage(
            tuple(HingeDemand.of(history, earlier.get(history.name)) for history in histories),
            sum(part.dissipated_energy for part in brittle),
            max((part.park_ang for part in brittle), default=0.0),
        )

    @property
    def hinge_ductility(self) -> float:
        return max((hinge.ductility for hinge in self.hinges), default=0.0)

    @property
    def dissipated_energy(self) -> float:
        return sum((hinge.dissipated_energy for hinge in self.hinges), self.brittle_energy)

    @property
    def park_ang(self) -> float:
        return max([self.brittle_index, *(hinge.park_ang for hinge in self.hinges)])

    def as_dict(self) -> dict[str, Any]:
        summary = {key: getattr(self, key) for key in ("hinge_ductility", "dissipated_energy", "park_ang")}
        return summary | {"hinges": [vars(hinge) for hinge in self.hinges]}


UNDAMAGED = Damage()


class PeakDemands(TypedDict):
    hinge_ductility: float
    plastic_rotation: float
    concrete_strain: float
    steel_strain: float


def peak_demands(hinges: list[HingeHistory]) -> PeakDemands:
    """The largest in any of these hinges."""

    def largest(series: Iterable[Floats]) -> float:
        return max((float(values.max()) for values in series), default=0.0)

    return PeakDemands(
        hinge_ductility=largest(hinge.ductility for hinge in hinges),
        plastic_rotation=largest(hinge.plastic_rotation for hinge in hinges),
        concrete_strain=largest(hinge.strain("concrete") for hinge in hinges),
        steel_strain=largest(hinge.strain("steel") for hinge in hinges),
    )
