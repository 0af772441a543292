"""Install a wheel, and from a git URL, each into a clean venv outside the checkout, and run the quick study there.

The git install takes the last commit. Name `wheel` or `git` to check only that one.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]


def check(how, folder):
    def run(*command):
        return subprocess.run(list(map(str, command)), cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout

    run(sys.executable, "-m", "venv", "venv")
    pip, source = (folder / "venv/bin/python", "-m", "pip", "--quiet"), f"git+{CHECKOUT.as_uri()}"
    if how == "wheel":
        run(*pip, "wheel", "--no-deps", CHECKOUT)
        (source,) = folder.glob("pierlab-*.whl")
    run(*pip, "install", "--no-compile", source)
    runs = json.loads(run(folder / "venv/bin/pierlab", "study", "acapulco", "--quick", "--json"))["runs"]
    assert runs["finished"] + runs["collapsed"] == sum(runs.values()) > 0
    assert (folder / "out/acapulco-quick/report.html").is_file()
    print(f"{how}: {runs}")


for how in sys.argv[1:] or ("wheel", "git"):
    with tempfile.TemporaryDirectory() as temporary:
        check(how, Path(temporary))
