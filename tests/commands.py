"""Run the command line as a user does."""

import atexit
import functools
import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path


def run(*arguments, cwd=None, env=None):
    """In a process of its own. Only with an `env` is that a new interpreter, which has imported nothing."""
    arguments = list(map(str, arguments))
    if env is None and sys.platform == "linux":
        return _forked(arguments, Path(cwd or ".").resolve())
    command = [sys.executable, "-m", "pierlab", *arguments]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=env, check=False)


def run_json(*arguments, cwd=None):
    done = run(*arguments, "--json", cwd=cwd)
    assert done.returncode == 0, done.stderr
    assert all(line.startswith("warning: ") or "/" in line for line in done.stderr.splitlines()), done.stderr
    return json.loads(done.stdout)


def _forked(arguments, cwd):
    server = _server()
    with tempfile.NamedTemporaryFile("r") as out, tempfile.NamedTemporaryFile("r") as errors:
        request = {"arguments": arguments, "cwd": str(cwd), "env": dict(os.environ), "outputs": [out.name, errors.name]}
        try:
            print(json.dumps(request), file=server.stdin, flush=True)
            status = int(server.stdout.readline())
        except BaseException:  # its reply would answer the next request
            os.killpg(server.pid, signal.SIGKILL)
            _server.cache_clear()
            raise
        return subprocess.CompletedProcess(arguments, status, out.read(), errors.read())


@functools.cache
def _server():
    command = [sys.executable, Path(__file__).with_name("command_server.py")]
    server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, process_group=0)
    atexit.register(server.__exit__, None, None, None)
    return server
