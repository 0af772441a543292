import faulthandler
import os
import signal
import sys
import threading
import time

import numpy as np
import pytest

import pierlab as pl
from pierlab.engine import isolation
from pierlab.engine.domain import Domain
from pierlab.engine.solver import Solver


@pytest.fixture(params=["fork", "relay", "spawn"], autouse=True)
def start_method(request, monkeypatch):
    monkeypatch.setattr(threading, "active_count", lambda: 2 if request.param == "relay" else 1)
    if request.param == "spawn":
        monkeypatch.setenv("PIERLAB_NO_FORK", "1")


def backbone_that_doubles_back():
    yield "before"
    Domain(2, force_scale=1.0).add(
        "uniaxialMaterial", "Hysteretic", 1.0, 2.0, 2.0, 1.0, -1.0, -2.0, -2.0, -1.0, 1.0, 1.0, 0.0, 0.0
    )
    yield "after"


def segfault():
    yield "before"
    faulthandler.disable()
    os.kill(os.getpid(), signal.SIGSEGV)


def hang():
    yield "before"
    time.sleep(60)


def refuse():
    raise pl.InputError("no")


def pull_a_spring(force):
    domain = Domain(2, force_scale=1.0)
    ground, node = domain.add_node(0, 0), domain.add_node(0, 0)
    domain.run("fix", np.int64(ground), 1, 1, 1)
    domain.run("fix", node, 0, 1, 1)
    spring = domain.add("uniaxialMaterial", "ElasticPP", 100.0, 0.01)
    domain.add("element", "zeroLength", ground, node, "-mat", spring, "-dir", 1)
    return Solver.for_load(domain, {node: [force, 0.0, 0.0]}).advance(1.0), domain.ops.nodeDisp(node, 1)


def test_an_engine_exit_costs_only_the_item_in_hand(capfd):
    outcome = isolation.isolate(backbone_that_doubles_back)
    assert (outcome.items, outcome.failure) == (["before"], "crashed")
    assert "backbone is not unique" in outcome.log
    assert tuple(capfd.readouterr()) == ("", "")
    assert "openseespy" not in sys.modules


def test_a_segfault_is_a_crash():
    outcome = isolation.isolate(segfault)
    assert (outcome.items, outcome.failure) == (["before"], "crashed")


def test_a_hang_is_stopped():
    assert isolation.isolate(hang, timeout=0.5).failure == "timed_out"


def test_our_own_errors_reach_the_caller():
    with pytest.raises(pl.InputError, match="no"):
        isolation.call(refuse)


def test_the_ladder_does_not_pass_a_load_that_has_no_equilibrium():
    assert isolation.call(pull_a_spring, 0.5) == (True, pytest.approx(0.005))
    converged, left_at = isolation.call(pull_a_spring, 1.5)
    assert not converged
    assert left_at == pytest.approx(0.01, rel=0.03)
