"""Damage levels by strain: CSA S6-14, and the British Columbia Ministry of Transportation's supplement to it."""

from typing import get_args

import numpy as np

from pierlab.arrays import Floats
from pierlab.description.parts.piers import DamageLevel, Limits, StrainCode
from pierlab.mechanics.sections.cross_section import CrossSection, Strains

CODES: dict[StrainCode, str] = {"csa_s6": "CSA S6-14", "bc_moti": "BC MoTI"}
LEVELS: tuple[DamageLevel, ...] = get_args(DamageLevel)
_LARGE_BAR = 0.035  # 35M


def _limits(code: StrainCode, section: CrossSection) -> dict[DamageLevel, dict[str, float]]:
    """Each level holds up to these strains. S6-14 sets no end to probable replacement."""
    bar, steel = section.largest_bar
    if code == "csa_s6":
        return {
            "minimal": {"concrete": 0.004, "steel": steel.yield_strain},
            "repairable": {"steel": 0.015},
            "extensive": {"core": 1.0, "steel": 0.05},
            "probable_replacement": {},
        }
    return {
        "minimal": {"concrete": 0.006, "steel": 0.01},
        "repairable": {"steel": 0.025},
        "extensive": {"core": 0.8, "steel": 0.05},
        "probable_replacement": {"core": 1.0, "steel": 0.06 if bar.diameter >= _LARGE_BAR else 0.075},
    }


def level_ratios(
    code: StrainCode, section: CrossSection, strains: Strains, overrides: Limits
) -> dict[DamageLevel, dict[str, Floats]]:
    """For each level, the strains over their limits: it ends when one reaches 1, or when a worse level does."""
    measured = {
        "concrete": strains.concrete,
        "core": strains.core / section.core_curve.crushing_strain,
        "steel": strains.steel,
    }
    ratios: dict[DamageLevel, dict[str, Floats]] = {}
    worse: dict[str, Floats] = {}
    for level, own in reversed(_limits(code, section).items()):
        given = overrides.strains.get(code, {}).get(level)
        for material, limit in (own | (given.model_dump(exclude_none=True) if given else {})).items():
            worse = worse | {material: np.maximum(measured[material] / limit, worse.get(material, 0.0))}
        ratios[level] = worse
    return dict(reversed(ratios.items()))


def level_numbers(code: StrainCode, section: CrossSection, strains: Strains, overrides: Limits) -> np.ndarray:
    """How many levels each state has passed; see `level_name`."""
    passed = np.zeros(strains.steel.shape, dtype=int)
    for ratios in level_ratios(code, section, strains, overrides).values():
        passed += np.any([ratio > 1 for ratio in ratios.values()], axis=0)
    return passed


def level_name(number: int) -> str:
    return LEVELS[number] if number < len(LEVELS) else "beyond_replacement"
