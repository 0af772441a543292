"""The time and memory of reading the largest files, and of refusing larger ones. Start-up is included."""

import tempfile
import zipfile
from pathlib import Path

import numpy as np
from speed import pierlab

from pierlab import bundled


def lines(count, form, columns, above=""):
    values = np.random.default_rng(0).normal(0, 0.05, (count, columns))
    return above + "".join(form.format(*row, t=at / 200) + "\n" for at, row in enumerate(values.tolist()))


def bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(20):
            archive.writestr(f"{number}.txt", "0.1\n" * 20_000_000)


THREE = "t (s);NS (g);EW (g);UD (g)\n"
READ = {
    "2,000,000 rows of time and acceleration": lambda: lines(2_000_000, "{t:.3f},{:.8e}", 1, "t (s),acc (g)\n"),
    "of three components": lambda: lines(2_000_000, "{t:.3f};{:.8f};{:.8f};{:.8f}", 3, THREE).replace(".", ","),
    "with a column of text": lambda: lines(2_000_000, '{t:.3f},{:.8e},"ok"\r', 1, "t (s),acc (g),note\n"),
    "an AT2 file": lambda: lines(400_000, "{:15.7E}" * 5, 5, "IN UNITS OF G\nNPTS= 2000000, DT= .005\n"),
}
REFUSED = {
    "98 MB of one column": lambda: "0.1\n" * 24_500_000,
    "98 MB of two": lambda: lines(3_900_000, "{t:.3f},{:.8e}", 1, "t (s),acc (g)\n"),
    "98 MB of five a line": lambda: lines(1_280_000, "{:15.7E}" * 5, 5, "dt = 0.005 s\nunits: g\n"),
    "98 MB of AT2": lambda: lines(1_280_000, "{:15.7E}" * 5, 5, "IN UNITS OF G\nNPTS= 6400000, DT= .005\n"),
    "98 MB on one line": lambda: "0.1 " * 24_500_000,
    "98 MB of JSON": lambda: '{"dT": 0.01, "data_x": [' + "0.1," * 24_400_000 + "0]}",
}


def report(name, *arguments, status):
    seconds, megabytes = pierlab(*arguments, status=status)
    print(f"{'refused' if status else 'read'}, {name}: {seconds:.1f} s, {megabytes:.0f} MB", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        record, description = Path(folder, "record.txt"), Path(folder, "pier.toml")
        for name, text in (READ | REFUSED).items():
            record.write_text(text())
            report(name, "record", record, status=2 * (name in REFUSED))
        bomb(record.with_suffix(".zip"))
        report("a zip of 1.6 GB", "record", record.with_suffix(".zip"), status=2)
        description.write_text("a" + ".a" * 900_000 + " = 1")
        report("a key of 900,000 parts", "check", description, status=2)
        inputs = bundled("models/acapulco.toml"), "--hazard", bundled("records/acapulco_hazard.toml")
        many = "--ages", "0:199.9:0.1", "--levels", "0.001:10:0.001", "--out", Path(folder, "a.h5")
        report("a life of 20 million probes", "lifetime", *inputs, *many, status=2)
