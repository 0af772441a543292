"""A column's joint with a cap or a deck, by AASHTO's Guide Specifications (8.13) and Caltrans's SDC (7.4), which agree."""

from dataclasses import dataclass

from pierlab.codes.shear import root_in_ksi
from pierlab.working import Term, least, most, root


@dataclass(frozen=True)
class JointRegion:
    bar_area: Term  # of the column
    bar_strength: Term  # expected
    column_size: Term  # along the sway
    column_breadth: Term
    depth: Term  # of the cap or the deck
    width: Term
    embedment: Term
    concrete_strength: Term

    def principal_stresses(self, load: Term) -> tuple[Term, Term]:
        """The tension and the compression, both positive, without prestress."""
        tension = (0.7 * self.bar_area * self.bar_strength).named(
            "T_c", "force", "tension in the column's bars at overstrength", "unconfirmed"
        )
        width = least(self.width, self.column_size + self.column_breadth)
        width = width.named("B_j", "length", "the width that takes part in the joint")
        shear = (tension / (self.embedment * width)).named("v_jv", "stress", "vertical shear stress", "unconfirmed")
        vertical = (load / ((self.column_size + self.depth) * width)).named(
            "f_v", "stress", "vertical stress; the horizontal one is taken as 0", "unconfirmed"
        )
        radius = root((vertical / 2) ** 2 + shear**2)
        return (
            (radius - vertical / 2).named("p_t", "stress", "principal tension"),
            (radius + vertical / 2).named("p_c", "stress", "principal compression"),
        )

    @property
    def most_compression(self) -> Term:
        return (0.25 * self.concrete_strength).named("p_c,max", "stress", "its limit", "unconfirmed")

    @property
    def most_tension(self) -> Term:
        return (0.38 * root_in_ksi(self.concrete_strength)).named("p_t,max", "stress", "its limit", "unconfirmed")

    @property
    def cracking(self) -> Term:
        return (0.11 * root_in_ksi(self.concrete_strength)).named(
            "p_t,cr", "stress", "principal tension above which the joint cracks", "unconfirmed"
        )

    def least_hoops(self, hoop_strength: Term, is_cracked: bool) -> Term:
        ratio = self.cracking / hoop_strength
        if is_cracked:
            ratio = most(ratio, 0.4 * self.bar_area / self.embedment**2)
        return ratio.named("ρ_s,min", "", "the least ratio of hoops in the joint", "unconfirmed")

    @property
    def least_stirrups(self) -> Term:
        return (0.2 * self.bar_area).named("A_jv,min", "area", "the least vertical stirrups", "unconfirmed")

    @property
    def least_ties(self) -> Term:
        return (0.1 * self.bar_area).named("A_jh,min", "area", "the least horizontal ties", "unconfirmed")
