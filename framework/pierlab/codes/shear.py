"""Nominal shear strength, from specified material strengths: of a ductile column, and of a beam."""

from pierlab.description.parts.piers import Direction
from pierlab.description.sections.any_section import Section
from pierlab.description.sections.reinforcement import Ties
from pierlab.units import INCH, KSI
from pierlab.working import PI, Basis, Term, constant, given, least, most, root

_PSI = KSI / 1000


def ksi(number: float) -> Term:
    return constant(f"{number:g} ksi", number * KSI, "stress")


def inches(number: float) -> Term:
    return constant(f"{number:g} in", number * INCH, "length")


def specified_strength(strength: float) -> Term:
    return given("f′_c", strength, "stress", "specified strength of the concrete")


def root_in_ksi(strength: Term) -> Term:
    """The codes' √f'c, as a stress."""
    return root(strength * ksi(1)).named("f_r", "stress", "the code's √f′c, which takes and gives ksi")


def counts_ties_by_volume(section: Section) -> bool:
    return bool(section.round_hoops) and not section.is_hollow


def _spacing(ties: Ties) -> Term:
    return given("s", ties.spacing, "length", "spacing of the ties")


def _hoop(section: Section, ties: Ties) -> tuple[Term, Term]:
    area = given("A_sp", ties.area, "area", "area of the hoop or spiral bar")
    return area, given("D′", section.hoop_diameter, "length", "diameter of the hoop, between centres")


def _legs(section: Section, ties: Ties, along_depth: bool) -> Term:
    count = section.tie_legs(along_depth)
    return given("A_v", count * ties.area, "area", f"area of the {count} tie legs along the shear")


def _web(section: Section, along_depth: bool) -> Term:
    return given("b", section.web_width(along_depth), "length", "width of the web")


def _hoop_ratio(section: Section, ties: Ties) -> Term:
    area, diameter = _hoop(section, ties)
    return (4 * area / (_spacing(ties) * diameter)).named("ρ_s", "", "tie ratio, by volume")


def _web_ratio(section: Section, ties: Ties, along_depth: bool) -> Term:
    return (_legs(section, ties, along_depth) / (_spacing(ties) * _web(section, along_depth))).named(
        "ρ_w", "", "tie ratio of the web"
    )


def tie_ratio(section: Section, direction: Direction) -> Term:
    """Guide Specifications, 8.6.2: ρs by volume for a solid round section, and ρw for any other."""
    if (ties := section.ties) is None:
        return given("ρ", 0.0, "", "the section has no ties")
    if counts_ties_by_volume(section):
        return _hoop_ratio(section, ties)
    return _web_ratio(section, ties, direction == "longitudinal")


def column_strength(
    section: Section,
    concrete_strength: float,
    tie_strength: float,
    load: Term,
    direction: Direction,
    ductility: Term | None,
    by_jacket: float = 0.0,
    caltrans: bool = False,
) -> Term:
    """Guide Specifications 8.6, or SDC 5.3.7: within a hinge of this displacement ductility, or with None outside one."""
    along, ties = direction == "longitudinal", section.ties
    depth, web = given("h", section.extent[not along], "length", "depth of the section"), _web(section, along)
    gross = given("A_g", section.area, "area", "gross area")
    sheared = gross if section.area <= depth.value * web.value else depth * web
    area = (0.8 * sheared).named("A_e", "area", "effective shear area")
    concrete, steel = specified_strength(concrete_strength), given("f_yh", tie_strength, "stress", "the ties' yield")
    basis: Basis = "" if section.round_hoops == 1 else "unconfirmed"
    by_ties = confining = Term(0.0)
    if ties and section.round_hoops:
        # A hollow one too: its hoop is spread over the whole circle, which is less than its ρw gives.
        bar, diameter = _hoop(section, ties)
        hoops = bar if section.round_hoops == 1 else given("n", section.round_hoops, "", "hoops side by side") * bar
        by_ties, confining = PI / 2 * hoops * steel * diameter / _spacing(ties), _hoop_ratio(section, ties) * steel
    elif ties:
        by_ties = _legs(section, ties, along) * steel * 0.8 * depth / _spacing(ties)
        confining = 2 * _web_ratio(section, ties, along) * steel
    if by_jacket:
        added = given("V_j", by_jacket, "force", "shear that the jacket's hoop tension carries", "unconfirmed")
        hugging = 2 * added / (web * depth)  # as ties that carry this shear would
        by_ties, confining = (by_ties + added, confining + hugging) if ties else (added, hugging)
    symbol = "F_1" if caltrans else "α′"
    factor = given(symbol, 3.0, "", "ductility factor, outside a plastic hinge")
    if ductility:
        pressure = least(confining, ksi(0.35)).named(
            "f_s", "stress", "confinement by the ties" + " and the jacket" * bool(by_jacket), basis
        )
        factor = least(most(pressure / ksi(0.15) + 3.67 - ductility, 0.3), 3).named(symbol, "", "ductility factor")
    if caltrans:
        rooted = root(concrete * constant("1 psi", _PSI, "stress"))
        rooted = rooted.named("f_r", "stress", "the code's √f′c, which takes and gives psi")
        axial = least(1 + load / (ksi(2) * gross), 1.5).named("F_2", "", "axial load factor")
        stress, limit = least(factor * axial, 4) * rooted, 8 * rooted * area
    else:
        rooted = root_in_ksi(concrete)
        stress = least(0.032 * factor * (1 + load / (ksi(2) * gross)), 0.11, 0.047 * factor) * rooted
        limit = 0.25 * rooted * area
    if load.value > 0:
        stress = stress.named("v_c", "stress", "shear stress that the concrete carries")
    else:
        stress = given("v_c", 0.0, "stress", "the concrete carries no shear without compression", after=[load])
    by_concrete = (stress * area).named("V_c", "force", "the concrete's share")
    by_steel = least(by_ties, limit).named("V_s", "force", "the ties' share", basis)
    return (by_concrete + by_steel).named("V_n", "force", "nominal shear strength")


def beam_strength(section: Section, concrete_strength: float, tie_strength: float, tension: Term) -> Term:
    """AASHTO LRFD's simplified procedure, along the depth. It is not for members in tension, so the concrete's share
    falls with that as in ACI 318. Without the least stirrups, β is the general procedure's, with the bars at yield."""
    concrete, web, ties = specified_strength(concrete_strength), _web(section, True), section.ties
    rooted, height = root_in_ksi(concrete), given("h", section.extent[0], "length", "depth of the cap")
    to_bars = given("d_e", _effective_depth(section), "length", "depth to the centroid of the tension half's bars")
    depth = most(0.9 * to_bars, 0.72 * height).named("d_v", "length", "effective shear depth")
    beta = (1.92 * inches(51) / (inches(39) + least(most(depth, inches(12)), inches(80)))).named(
        "β", "", "concrete factor, with less than the least stirrups", "unconfirmed"
    )
    by_steel = given("V_s", 0.0, "force", "the cap has no stirrups")
    if ties:
        legs, steel = _legs(section, ties, True), given("f_yh", tie_strength, "stress", "the stirrups' yield")
        by_steel = (legs * steel * depth / _spacing(ties)).named("V_s", "force", "the stirrups' share")
        needed = (0.0316 * rooted * web * _spacing(ties) / steel).named("A_v,min", "area", "the least stirrups")
        if legs.value >= needed.value:
            beta = given("β", 2.0, "", "concrete factor, with at least the least stirrups", after=[legs, needed])
    by_concrete = 0.0316 * beta * rooted * web * depth
    if tension.value > 0:
        by_concrete *= most(1 - tension / (ksi(0.5) * given("A_g", section.area, "area", "gross area")), 0)
    by_concrete = by_concrete.named("V_c", "force", "the concrete's share", "unconfirmed")
    return least(by_concrete + by_steel, 0.25 * concrete * web * depth).named("V_n", "force", "nominal shear strength")


def _effective_depth(section: Section) -> float:
    """The lesser of the two ways."""
    bottom, top = section.outline.levels
    depths = []
    for sign, face in ((1, -bottom), (-1, top)):
        bars = [bar for bar in section.placed_bars() if sign * bar.along_depth > 1e-6]
        area = sum(bar.area for bar in bars)
        depths.append(face + sum(sign * bar.along_depth * bar.area / area for bar in bars))
    return min(depths)
