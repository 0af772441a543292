"""The share of a yielding time history that goes to its energy error, and to its other checks."""

import collections
import sys
import time
from pathlib import Path

import pierlab as pl
from pierlab.analyses.dynamic import shaking
from pierlab.analyses.dynamic.earthquake import Shaking
from pierlab.analyses.dynamic.energy import InputLog
from pierlab.analyses.dynamic.setup import prepare
from pierlab.analyses.dynamic.springs import SpringLog
from pierlab.analyses.response import cautions
from pierlab.analyses.response.elastic_log import ElasticLog, ElasticParts
from pierlab.engine import isolation

sys.path.insert(0, str(Path(__file__).parents[1]))
from bridges import isolated, pounding
from grounds import every_kind
from samples import cantilever

TIMED = {
    "energy": [(shaking, "energy_error"), (SpringLog, "step"), (InputLog, "read"), (InputLog, "most")],
    "strength": [(ElasticLog, "read_members"), (ElasticParts, "ratios"), (cautions, "of_members")],
}


def shares(setup, sa_g):
    spent = collections.Counter()

    def timed(kind, function):
        def run(*arguments):
            started = time.perf_counter()
            found = function(*arguments)
            spent[kind] += time.perf_counter() - started
            return found

        return run

    for kind, places in TIMED.items():
        for owner, name in places:
            setattr(owner, name, timed(kind, getattr(owner, name)))
    results = [shaking.Shaker(setup).shake(Shaking(x, sa_g / x.sa_g(setup.period))) for x in pl.suite()[:3]]
    total = sum(result.seconds for result in results)
    return {kind: f"{spent[kind] / total:.1%}" for kind in TIMED}, max(result.energy_error for result in results)


if __name__ == "__main__":
    for name, model, direction, sa_g in (
        ("hinge cantilever", cantilever(), "longitudinal", 0.35),
        ("fiber cantilever", cantilever("fiber"), "longitudinal", 0.5),
        ("Acapulco bent", pl.load(pl.bundled("models/acapulco.toml")), "transverse", 2.5),
        ("pier on soil springs", every_kind()["soil"], "longitudinal", 0.3),
        ("pounding spans", pounding(), "longitudinal", 0.3),
        ("isolated bridge", isolated(), "longitudinal", 0.2),
    ):
        setup = prepare(model, direction)
        found, error = isolation.call(shares, setup.for_campaign(setup, exact=False), sa_g)
        print(f"{name}: {found}; largest energy error {error:.3%}", flush=True)
