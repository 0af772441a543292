"""Imports pierlab once, and runs `python -m pierlab` in a fork of itself for each request on its input.

Most commands would otherwise spend more time on imports than on their work. See `commands.py`.
"""

import gc
import importlib
import json
import os
import pkgutil
import runpy
import socket
import sys

import pierlab

LIBRARIES = ("matplotlib.backends.backend_agg", "numba", "pint", "scipy.signal", "scipy.stats")


def next_request():
    """Returns only in a fork, which then ends as any interpreter does."""
    with socket.socket(fileno=os.dup(0)) as requests:
        while True:
            request, outputs, *_ = socket.recv_fds(requests, 1 << 20, 2)
            if not request:
                os._exit(0)
            if not (fork := os.fork()):
                return json.loads(request), outputs
            for each in outputs:
                os.close(each)
            requests.send(b"%d" % os.waitstatus_to_exitcode(os.waitpid(fork, 0)[1]))


gc.disable()
for name in (*LIBRARIES, *(each.name for each in pkgutil.walk_packages(pierlab.__path__, "pierlab."))):
    if not name.endswith(("__main__", ".cluster")):
        importlib.import_module(name)
gc.freeze()
gc.enable()

request, outputs = next_request()
os.chdir(request["cwd"])
os.environ.clear()
os.environ.update(request["env"])
for number, given in enumerate([os.open(os.devnull, os.O_RDONLY), *outputs]):
    os.dup2(given, number)
    os.close(given)
sys.path[0], sys.argv[1:] = request["cwd"], request["arguments"]
runpy.run_module("pierlab", run_name="__main__", alter_sys=True)
