"""Plastic hinge lengths."""

from pierlab.description.parts.hinges import HingeLengthRule
from pierlab.mechanics.sections.steel import SteelCurve
from pierlab.working import Term, constant, given, least, most


def hinge_length(
    rule: HingeLengthRule | float, shear_span: float, bar_diameter: float, steel: SteelCurve, gap: float | None = None
) -> float:
    return worked_hinge_length(rule, span_term(shear_span), bar_diameter, steel, gap).value


def span_term(shear_span: float) -> Term:
    return given("L", shear_span, "height", "from the hinge to the point of contraflexure")


def worked_hinge_length(
    rule: HingeLengthRule | float, shear_span: Term, bar_diameter: float, steel: SteelCurve, gap: float | None = None
) -> Term:
    """With fye in MPa, RPOA-2008 takes 0.08 L + 0.022 fye db, and 0.8 of that for bars with fu / fy below 1.15.
    Priestley, Seible and Calvi (1996) take the greater of it and 0.044 fye db, or for poor confinement the lesser.
    A jacket that leaves a `gap` confines the yielding to that, and to 0.044 fye db."""
    if not isinstance(rule, str):
        return given("L_p", rule, "length", "plastic hinge length, as described")
    strength = given("f_ye", steel.yield_strength, "stress", "expected yield strength of the bars")
    bar = given("d_b", bar_diameter, "length", "their diameter")
    penetration = (0.022 * strength / constant("1 MPa", 1e6, "stress") * bar).named(
        "L_sp", "length", "strain penetration"
    )
    length = 0.08 * shear_span + penetration
    if gap is not None:
        length = given("g", gap, "length", "the gap at the jacket's end") + 2 * penetration
    elif rule != "rpoa":
        length = (most if rule == "priestley" else least)(length, 2 * penetration)
    elif steel.ultimate_strength < 1.15 * steel.yield_strength:
        length = 0.8 * length
    return length.named("L_p", "length", "plastic hinge length")
