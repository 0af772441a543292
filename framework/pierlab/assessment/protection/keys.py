"""Shear keys. On a pier or in a span they must outlast the columns; on an abutment they must give way before it does."""

import math

from pierlab.analyses.for_checks.held_piers import dead_reactions
from pierlab.analyses.for_checks.overstrength import Overstrength
from pierlab.analyses.linear.response_spectrum import SpectrumResult
from pierlab.assessment.check import Check
from pierlab.assessment.protection.crossings import Crossing
from pierlab.codes.criteria import Criteria
from pierlab.description.model import Model
from pierlab.description.parts.bearings import Abutment
from pierlab.description.parts.piers import Direction
from pierlab.working import Term, cosine, given, most, resultant, sine

Hinging = dict[str, dict[Direction, list[Overstrength]]]  # by pier

_NAME = "shear keys"
_KEY_OVERSTRENGTH = 1.5
_SHARE_OF_THE_PILES = 0.75


def key_checks(model: Model, crossings: list[Crossing], hinging: Hinging, demand: SpectrumResult) -> list[Check]:
    checks = []
    for crossing in crossings:
        if crossing.key:
            strength = given("V_k", crossing.key.strength, "force", "strength of the key on one side")
            checks.append(
                _as_a_fuse(model, crossing, crossing.abutment, strength)
                if crossing.abutment
                else _against_hinging(model, crossing, hinging, demand, strength)
            )
    return checks


def _against_hinging(
    model: Model, crossing: Crossing, hinging: Hinging, demand: SpectrumResult, strength: Term
) -> Check:
    piers = crossing.carrying_piers
    clause = Criteria(model.seismic).clause("shear keys")
    if not piers or any("transverse" not in hinging.get(name, {}) for name in piers):
        return Check.skipped(_NAME, crossing.name, clause, "no pier beside it has an overstrength shear")
    bridge = model.bridge
    assert bridge is not None

    def across_the_deck(name: str) -> Term:
        shears = {
            way: given(
                f"V_o,{way[0].upper()}",
                max(x.shears.sum() for x in senses),
                "force",
                f"{way} shear of {name} at overstrength",
            )
            for way, senses in hinging[name].items()
        }
        degrees = abs(math.degrees(bridge.skew_at(bridge.supports[bridge.support_of(name) or 0])))
        if not degrees or len(shears) == 1:
            return shears["transverse"]
        skew = given("S", degrees, "degrees", "its skew")
        return resultant(shears["transverse"] * cosine(skew), shears["longitudinal"] * sine(skew))

    force, case = max(((across_the_deck(name), name) for name in piers), key=lambda each: each[0].value)
    if len(crossing.bearings) == 2:
        carried = [demand.response(line, "shear_transverse") for line in crossing.bearings]
        meaning = "the share of the span that brings more, by the spectrum analysis"
        force *= most(given("k", max(carried) / sum(carried), "", meaning), 0.5)
    needed = force.named("V_u", "force", "force across the deck; what the bearings carry is left out", "unconfirmed")
    return Check.of(_NAME, crossing.name, clause, needed, strength, f"it must outlast the columns of {case}")


def _as_a_fuse(model: Model, crossing: Crossing, abutment: Abutment, strength: Term) -> Check:
    criteria, case = Criteria(model.seismic), "it must give way before the abutment"
    clause, base = criteria.clause("shear keys"), model.foundations.get(abutment.foundation or "")
    if abutment.lateral_strength is None and (base is None or base.type in ("fixed", "footing")):
        assert crossing.support is not None
        reaction = sum(dead_reactions(model)[crossing.support])
        limit = given(
            "P_dl", reaction, "force", "the deck's dead load there, the limit on a spread footing", "unconfirmed"
        )
        note = "taken as on a spread footing; for piles give the abutment's lateral_strength" * (base is None)
        return Check.of(_NAME, crossing.name, "Caltrans SDC 6.3.4", strength, limit, case, note)
    stated = math.nan if abutment.lateral_strength is None else abutment.lateral_strength
    limit = given("V_a", stated, "force", "the abutment's strength across the bridge")
    if criteria.is_caltrans:
        limit = (_SHARE_OF_THE_PILES * limit).named("V_max", "force", "the most that a key may pass on", "unconfirmed")
    usual = 1.0 if criteria.is_caltrans else _KEY_OVERSTRENGTH
    force = criteria.factor("key_overstrength", "λ_k", usual, "the key's overstrength") * strength
    note = "the abutment's lateral_strength is not given" * math.isnan(stated)
    return Check.of(
        _NAME, crossing.name, clause, force.named("V_ok", "force", "what the key can pass on"), limit, case, note
    )
