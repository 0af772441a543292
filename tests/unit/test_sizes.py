"""Past a limit the refusal names it, briefly. tests/benchmarks/large_files.py times them."""

import zipfile
from pathlib import Path

import numpy as np
import pytest

import pierlab as pl
from bridges import two_spans
from pierlab import sizes
from pierlab.cli.options import number_list
from samples import TOML, at2_text, cantilever, hazard, noise


def refused(call, words):
    with pytest.raises(pl.InputError, match=words) as refusal:
        call()
    assert len(str(refusal.value)) < 400


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a" + ".a" * 40_000 + " = 1", "limit of 30 levels"),
        ("[" + '"a".' * 3000 + "a]", "limit of 30 levels"),
        ("a = " + "[" * 3000 + "]" * 3000, "limit of 30 levels"),
        ("#" * 2_000_001, "limit of 2 MB"),
        (TOML.replace('model = "hinge"', "count = 1000000"), "less than or equal to 30, but"),
    ],
    ids=["key", "table", "list", "size", "columns"],
)
def test_descriptions(tmp_path, text, words):
    (tmp_path / "pier.toml").write_text(text)
    refused(lambda: pl.load(tmp_path / "pier.toml"), words)


def test_dots_and_brackets_in_text_are_no_nesting(tmp_path):
    marks = "[." * 50
    (tmp_path / "pier.toml").write_text(f"# it's {marks}\nassumed = {{ 'piers.A.height' = '''{marks}\n''' }}\n{TOML}")
    assert pl.load(tmp_path / "pier.toml").assumed["piers.A.height"].startswith(marks)


def test_too_many_spans():
    model = two_spans()
    refused(lambda: model.with_values({"bridge.spans": model.value_at("bridge.spans")[:1] * 201}), "201 entries.*200")


@pytest.mark.parametrize(
    ("above", "line", "count", "words"),
    [
        ("", "1\n", 2_100_000, "limit of 2,000,000"),
        ("", "1 2 -1 2 1\n", 500_000, "limit of 2,000,000"),
        ("NPTS= 2500000, DT= 0.01\n", "1 2 -1 2 1\n", 500_000, "limit of 2,000,000"),
        ("", "1 ", 2_100_000, "limit of 2,000,000"),
        ("1", "\n", 5_000_001, "limit of 5,000,000 lines"),
    ],
)
def test_records(tmp_path, above, line, count, words):
    (tmp_path / "record.txt").write_text(above + line * count)
    refused(lambda: pl.read_record(tmp_path / "record.txt", "gal", 0.01), words)


def test_a_file_a_zip_and_a_manifest(tmp_path):
    with (tmp_path / "large.txt").open("wb") as file:
        file.truncate(101_000_000)
    refused(lambda: pl.read_record(tmp_path / "large.txt"), "limit of 100 MB")
    (tmp_path / "suite.toml").write_text('[[records]]\nfile = "large.txt"\n' * 5)
    refused(lambda: pl.suite(tmp_path / "suite.toml"), "limit of 500 MB")
    with zipfile.ZipFile(tmp_path / "suite.zip", "w") as archive:
        for number in range(20):
            archive.writestr(f"{number}.AT2", at2_text(noise(seconds=0.4)))
            archive.infolist()[-1].file_size = 80_000_000  # as its directory will state it
    refused(lambda: pl.suite(tmp_path / "suite.zip"), "1,600 is over the limit of 500 MB")


def test_campaigns():
    model, record, levels = cantilever(), noise(), np.linspace(0.01, 2, 10_000)
    refused(lambda: pl.lifetime(model, hazard(), record, range(2000), 1, levels_g=levels), "100,000 probes in a life")
    refused(lambda: pl.lifetime(model, hazard(), record, samples=100_000), "5,000,000 runs")
    refused(lambda: pl.stripes(model, [record] * 600, levels), "5,000,000 runs")
    refused(lambda: pl.stripes(model, record, range(10**9)), "limit of 10,000")
    refused(lambda: pl.sweep(model, dict.fromkeys(("drift", "piers.P.height"), range(10**12))), "100,000 cases")
    refused(lambda: number_list("--levels", "0:1:1e-9"), "limit of 10,000")


def test_the_manual_states_each_limit():
    page = (Path(__file__).parents[2] / "docs/files.md").read_text(encoding="utf-8").partition("## Limits")[2]
    for name, value in vars(sizes).items():
        assert not name.startswith("MOST_") or f"| {value:,}{' MB' * name.endswith('_MB')} |" in page, name
