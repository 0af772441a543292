"""Plastic hinge lengths."""

from pierlab.description.hinges import HingeLengthRule


def hinge_length(rule: HingeLengthRule | float, shear_span: float, bar_diameter: float, yield_strength: float) -> float:
    """With fye in MPa, RPOA-2008 takes 0.08 L + 0.022 fye db. Priestley, Seible and Calvi (1996) take the greater of
    that and 0.044 fye db, or for poorly confined columns the lesser."""
    if not isinstance(rule, str):
        return rule
    penetration = 0.022 * yield_strength / 1e6 * bar_diameter
    spread = 0.08 * shear_span + penetration
    return {"priestley": max(spread, 2 * penetration), "priestley_lower": min(spread, 2 * penetration), "rpoa": spread}[
        rule
    ]
