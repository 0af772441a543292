"""Run the command line as a user does."""

import json
import subprocess
import sys


def run(*arguments, cwd=None, env=None):
    command = [sys.executable, "-m", "pierlab", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, env=env, check=False)


def run_json(*arguments, cwd=None):
    done = run(*arguments, "--json", cwd=cwd)
    assert done.returncode == 0, done.stderr
    assert all(line.startswith("warning: ") or "/" in line for line in done.stderr.splitlines()), done.stderr
    return json.loads(done.stdout)
