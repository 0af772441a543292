"""Run the command line as a user does."""

import functools
import io
import json
import os
import select
import signal
import socket
import subprocess
import sys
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
    server, requests = _server()
    request = json.dumps({"arguments": arguments, "cwd": str(cwd), "env": dict(os.environ)})
    reading, writing = zip(os.pipe(), os.pipe(), strict=True)
    try:
        socket.send_fds(requests, [request.encode()], writing)
        for end in writing:
            os.close(end)
        printed = _texts(reading)
        status = requests.recv(16)
        assert status, server.stdout.read()
        return subprocess.CompletedProcess(arguments, int(status), *printed)
    except BaseException:  # its reply would answer the next request
        os.killpg(server.pid, signal.SIGKILL)
        _server.cache_clear()
        raise


def _texts(pipes):
    """All at once, as a full one would hold the command up."""
    read, still_open = dict.fromkeys(pipes, b""), set(pipes)
    while still_open:
        for pipe in select.select(still_open, [], [])[0]:
            read[pipe] += (more := os.read(pipe, 1 << 16))
            if not more:
                still_open.remove(pipe)
                os.close(pipe)
    return [io.TextIOWrapper(io.BytesIO(each)).read() for each in read.values()]


@functools.cache
def _server():
    """It ends when this process does."""
    command = [sys.executable, Path(__file__).with_name("command_server.py")]
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    pipes = {"stdin": theirs, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with theirs:
        return subprocess.Popen(command, **pipes, text=True, process_group=0), ours
