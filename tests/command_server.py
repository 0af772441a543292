"""Imports pierlab once, and runs `python -m pierlab` in a fork of itself for each line of its input.

Most commands would otherwise spend more time on imports than on their work. See `commands.py`.
"""

import gc
import importlib
import json
import os
import pkgutil
import runpy
import sys

import pierlab

LIBRARIES = ("matplotlib.backends.backend_agg", "numba", "pint", "scipy.signal", "scipy.stats")


def next_request():
    """Returns only in a fork, which then ends as any interpreter does."""
    for line in sys.stdin:
        if not (fork := os.fork()):
            return json.loads(line)
        print(os.waitstatus_to_exitcode(os.waitpid(fork, 0)[1]), flush=True)
    os._exit(0)


gc.disable()
for name in (*LIBRARIES, *(each.name for each in pkgutil.walk_packages(pierlab.__path__, "pierlab."))):
    if not name.endswith(("__main__", ".cluster")):
        importlib.import_module(name)
gc.freeze()
gc.enable()

request = next_request()
os.chdir(request["cwd"])
os.environ.clear()
os.environ.update(request["env"])
for number, path in enumerate([os.devnull, *request["outputs"]]):
    os.dup2(os.open(path, os.O_RDWR), number)
sys.path[0], sys.argv[1:] = request["cwd"], request["arguments"]
runpy.run_module("pierlab", run_name="__main__", alter_sys=True)
