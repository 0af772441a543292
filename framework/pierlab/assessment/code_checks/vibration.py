"""The AASHTO frequency screen, and SETRA's comfort and lock-in."""

from dataclasses import replace

from pierlab.analyses.drivers.vibration import VibrationResult
from pierlab.assessment.check import Check
from pierlab.codes import setra
from pierlab.codes.aashto_pedestrian import LEAST_FREQUENCIES
from pierlab.description.demands.loads import Footbridge
from pierlab.working import given


def vibration_checks(result: VibrationResult, criteria: Footbridge) -> list[Check]:
    lacking = result.lacking + ["footbridge.comfort"] * (criteria.comfort is None)
    checks = []
    for name, least in (LEAST_FREQUENCIES | {str(key): x for key, x in criteria.least_frequencies.items()}).items():
        if (found := result.fundamental_frequencies.get(name)) is None:
            checks.append(Check.skipped(f"{name} frequency", "deck", "AASHTO Pedestrian 6", "no such mode was found"))
        else:
            note = "SETRA decides" if found < least and not lacking else ""
            needed = given("f_min", least, "frequency", "the least frequency")
            has = given("f", found, "frequency", f"first {name} frequency of the empty deck")
            screen = Check.of(f"{name} frequency", "deck", "AASHTO Pedestrian 6", needed, has, "empty", note)
            checks.append(replace(screen, superseded=not lacking))
    limits: dict[str, float] = {str(key): value for key, value in criteria.acceleration_limits.items()}
    for name, way in (*((f"{way} acceleration", way) for way in setra.WAYS), ("lateral lock-in", "lateral")):
        if lacking:
            checks.append(Check.skipped(name, "deck", "SETRA 2", f"{' and '.join(lacking)} is not given"))
            continue
        kind = "lock_in" if "lock" in name else "vertical" if way == "vertical" else "horizontal"
        limit = limits.get(kind) or (
            setra.LOCK_IN if kind == "lock_in" else setra.COMFORT_LIMITS[kind][criteria.comfort or ""]
        )
        is_recalled = kind != "vertical" and kind not in limits
        allowed = given("a_max", limit, "acceleration", "its limit", "unconfirmed" if is_recalled else "")
        calculated = [each for each in result.resonances if each.way == way and each.load_case]
        if peak := max(calculated, key=lambda each: each.acceleration, default=None):
            case = f"{peak.deck} deck, {peak.frequency:.2f} Hz, range {peak.frequency_range}, case {peak.load_case}"
            checks.append(Check.of(name, "deck", "SETRA 2", peak.working, allowed, case, f"{peak.comfort} comfort"))
        else:
            note = f"no mode lies in a range that class {criteria.traffic_class} must calculate"
            checks.append(Check.of(name, "deck", "SETRA 2", given("a", 0.0, "acceleration", note), allowed, note=note))
    return checks
