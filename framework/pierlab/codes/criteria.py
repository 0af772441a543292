"""The two sets of seismic criteria that `assess` follows: their clauses, and the factors that tell them apart."""

from collections.abc import Mapping
from dataclasses import dataclass

from pierlab.description.demands.seismic import CriteriaName, Seismic
from pierlab.working import Term, given

# By subject: the clause of the AASHTO Guide Specifications, and that of Caltrans's SDC 2.0.
_CLAUSES = {
    "displacement": ("4.8", "3.5.1"),
    "ductility demand": ("4.9", "4.4.1"),
    "P-delta": ("4.11.5", "4.4.4"),
    "shear at overstrength": ("8.6", "5.3.7"),
    "least ties": ("8.6.5", "5.3.8.2"),
    "lateral strength": ("8.7.1", "5.3.6.1"),
    "caps": ("8.9", "5.4, 7.3"),
    "joints": ("8.13", "7.4"),
    "joint stresses": ("8.13.2", "7.4.2"),
    "joint steel": ("8.13.3 to 8.13.5", "7.4.5"),
    "seats": ("4.12", "6.3.3, 7.2.3"),
    "shear keys": ("4.14", "6.3.4, 7.2.3"),
    "pile loads": ("6.4.2", "6.2.3"),
    "piles": ("6.4, 6.5", "6.2"),
    "the deck": ("8.10", "7.2"),
    "pins": ("8.15", "7.6"),
    "flares": ("8.14", "7.6"),
    "footings": ("6.3", "6.2"),
    "balanced stiffness": ("4.1", "7.1"),
    "bearings": ("4.11", "7.5"),
    "restrainers": ("4.13", "7.2.3"),
    "abutments": ("6.7", "6.3"),
    "axial load and steel": ("8.7.2, 8.8.1, 8.8.2", "5.3.3, 5.3.9"),
    "detailing": ("8.8.3 to 8.8.9", "8"),
    "footing joints": ("6.3, 6.4", "6.2"),
    "liquefaction": ("6.8", "6.1"),
}
_NAMES: Mapping[CriteriaName, tuple[str, str]] = {
    "aashto": ("AASHTO Seismic", "the AASHTO Guide Specifications for LRFD Seismic Bridge Design"),
    "caltrans": ("Caltrans SDC", "the Caltrans Seismic Design Criteria 2.0, for an ordinary standard bridge"),
}
_SHEAR_FACTOR = 0.9


@dataclass(frozen=True)
class Criteria:
    seismic: Seismic | None = None

    @property
    def name(self) -> CriteriaName:
        return self.seismic.criteria if self.seismic else "aashto"

    @property
    def is_caltrans(self) -> bool:
        return self.name == "caltrans"

    @property
    def title(self) -> str:
        return _NAMES[self.name][1]

    def clause(self, subject: str) -> str:
        return f"{_NAMES[self.name][0]} {_CLAUSES[subject][self.is_caltrans]}"

    def factor(self, key: str, symbol: str, default: float, meaning: str, quantity: str = "") -> Term:
        """As `[seismic]` states it, or else a built-in value that no source has confirmed."""
        stated = getattr(self.seismic, key) if self.seismic else None
        value, meaning = default if stated is None else stated, f"{meaning} (seismic.{key})"
        return given(symbol, value, quantity, meaning, "unconfirmed" if stated is None else "")

    @property
    def shear_factor(self) -> Term:
        """SDC 2.0 is recalled to allow 1.0. Its earlier editions' 0.9 is the safe side."""
        if self.is_caltrans or (self.seismic and self.seismic.shear_factor):
            return self.factor("shear_factor", "φ", _SHEAR_FACTOR, "resistance factor in shear")
        return given("φ", _SHEAR_FACTOR, "", "resistance factor in shear")
