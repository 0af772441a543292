"""Plastic hinge lengths."""

from pierlab.description.piers import HingeLengthRule


def hinge_length(rule: HingeLengthRule | float, shear_span: float, bar_diameter: float, yield_strength: float) -> float:
    """Priestley, Seible and Calvi (1996): Lp = 0.08 L + 0.022 fye db, and at least 0.044 fye db, with fye in MPa."""
    if not isinstance(rule, str):
        return rule
    penetration = 0.022 * yield_strength / 1e6 * bar_diameter
    return max(0.08 * shear_span + penetration, 2 * penetration)
