"""Good files, mutated at random: every reader must give a result or an `InputError`, and soon.

`fuzz.py SECONDS [NAME...]` gives each reader that long, from the seed 0. An input that fails is kept in the folder `out/fuzz`.
"""

import collections
import io
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
import zipfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import formats
import pierlab as pl
from pierlab.campaigns.running.campaign import Campaign
from pierlab.files.protocol import read_protocol
from pierlab.files.stripes import read_stripes
from pierlab.results import checksum
from samples import at2_text, noise

FIXTURES, KEPT, SLOW = Path(__file__).parents[1] / "fixtures", Path("out/fuzz"), 6.0
RECORD, LEVELS, RATES = noise(seconds=0.6), [0.1, 0.2, 0.5, 1.0], [0.02, 0.006, 9e-4, 1e-4]
WORDS = b'0 -1 1e308 1e999 1e-320 nan 999999999999 . , ; % # " ( ) [ ] {} null true g - \xc2\xb2 \xd9\xa3 \xff'.split()
WORDS += [b"", b"\n", b"\t", b" ", b"9" * 5000]


def mutated(content, draw):
    for _ in range(draw.choice([1, 1, 1, 2, 3, 8])):
        at, lines = int(draw.random() ** 2 * len(content)), content.split(b"\n")
        line, way = draw.randrange(len(lines)), draw.randrange(8)
        if way < 3 and (tokens := list(re.finditer(rb"[\w.+-]+", content))):
            token = tokens[int(draw.random() ** 2 * len(tokens))]
            content = content[: token.start()] + draw.choice([*WORDS, draw.choice(tokens)[0]]) + content[token.end() :]
        elif way == 3:
            content = b"\n".join(lines[:line] + lines[line : line + 1] * draw.choice([0, 0, 2, 50]) + lines[line + 1 :])
        elif way == 4:
            content = content[:at] + draw.choice(WORDS) + content[at + draw.randrange(40) :]
        elif way == 5:
            content = content[: draw.randrange(len(content) + 1)]
        else:
            content = overwritten(content, draw)
    return content


def overwritten(content, draw):
    at, size = draw.randrange(len(content) + 1), draw.choice([1, 1, 8, 512])
    return content[:at] + draw.choice([bytes(size), draw.randbytes(size)])[: len(content) - at] + content[at + size :]


def inside_a_zip(content, draw):
    """Mostly one of its files, as its checksums would else refuse nearly all."""
    if draw.random() < 0.3:
        return mutated(content, draw)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    name = draw.choice([*files, *(x for x in files if "sheet1" in x)])
    return formats.zipped(files | {name: mutated(files[name], draw)})


def resealed(content, draw):
    image = bytearray(overwritten(content, draw))
    checksum.seal(memoryview(image))
    return bytes(image)


def use_result(path):
    result = pl.open_result(path)
    return result.run_counts, result.warnings, result.fragility(0.001).as_dict()


def take_up(path):
    with Campaign("stripes", OLD.model, 1, OLD.stored.settings, path.with_suffix(""), OLD.stored.records):
        pass


def of_manifest(path):
    path.with_name("a.AT2").write_text(at2_text(RECORD))
    return pl.suite(path)


def readers():
    """By name: the file's name, its content, its reader and how it is mutated."""
    wrapped, uhs = (
        formats.rows(RECORD.acceleration, "12.6f", 5),
        "#,,kind='mean'\nlon,lat,0.1~PGA,0.1~SA(1.0)\n10,45,0.3,0.25\n",
    )
    manifest = '[[records]]\nfile = "a.AT2"\nscale = 1.2\ndt = "0.01 s"\norientations = ["horizontal"]\ncomponent = 1\n'
    texts = {name: ("a.txt", write(RECORD), pl.read_components) for name, write in formats.RECORD_WRITERS.items()}
    texts |= {
        name: ("a.txt", write(LEVELS, RATES), lambda x: pl.load_hazard(x, "11.5,41", 0.5))
        for name, write in formats.HAZARD_WRITERS.items()
    }
    texts |= {
        "counted": ("a.txt", f"60 0.01\n{wrapped}", lambda x: pl.read_record(x, "m/s2")),
        "stripes": ("a.csv", "im,runs,failures\ng,-,-\n0.2,40,1\n0.6,40,22\n", read_stripes),
        "protocol": ("a.csv", "cycle,amplitude (mm),cycles\n1,10,2\n2,20.5,3\n", read_protocol),
        "spectrum": ("a.csv", "period (s),Sa (g)\n0,0.4\n0.5,1.0\n2,0.25\n", pl.read_spectrum),
        "uhs": ("a.csv", uhs, pl.read_spectrum),
        "description": ("a.toml", pl.bundled("models/acapulco_bridge.toml").read_text(), pl.load),
        "hazard_toml": ("a.toml", pl.bundled("records/acapulco_hazard.toml").read_text(), pl.load_hazard),
        "manifest": ("a.toml", manifest, of_manifest),
    }
    return {name: (file, text.encode(), read, mutated) for name, (file, text, read) in texts.items()} | {
        "workbook": ("a.xlsx", formats.workbook(A=formats.columns(RECORD)), pl.read_record, inside_a_zip),
        "zip": (
            "a.zip",
            formats.zipped({"a.AT2": at2_text(RECORD), "b.V2": formats.csmip(RECORD)}),
            pl.suite,
            inside_a_zip,
        ),
        "old_result": ("a.h5", (FIXTURES / "format_1.h5").read_bytes(), use_result, overwritten),
        "forged_result": ("a.h5", (FIXTURES / "format_3.h5").read_bytes(), use_result, resealed),
        "journal": ("a.h5.journal", (FIXTURES / "format_1_stopped.h5.journal").read_bytes(), take_up, overwritten),
    }


def fuzz(name, seconds, file, content, read, mutate):
    draw, counts, seen, end = random.Random(0), collections.Counter(), set(), time.monotonic() + seconds
    with tempfile.TemporaryDirectory() as folder:
        while (started := time.monotonic()) < end:
            (path := Path(folder, file)).write_bytes(tried := mutate(content, draw))
            try:
                read(path)
                outcome = "read"
            except pl.InputError:
                outcome = "refused"
            except Exception as error:
                places = [x for x in traceback.extract_tb(error.__traceback__) if "pierlab" in x.filename]
                outcome = f"{type(error).__name__} at {Path(places[-1].filename).name}:{places[-1].lineno}"
            counts[outcome := "slow" if time.monotonic() - started > SLOW else outcome] += 1
            if outcome not in ("read", "refused", *seen):
                seen.add(outcome)
                KEPT.mkdir(parents=True, exist_ok=True)
                (KEPT / f"{name}_{len(seen)}_{file}").write_bytes(tried)
    print(name, dict(counts), flush=True)
    return not seen


if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    warnings.simplefilter("ignore", pl.PierlabWarning)
    OLD, known = pl.open_result(FIXTURES / "format_1_bridge.h5"), readers()
    sys.exit(not all([fuzz(name, float(sys.argv[1]), *known[name]) for name in sys.argv[2:] or known]))  # noqa: C419
