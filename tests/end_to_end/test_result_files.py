"""Result files and journals that are damaged, or that someone else made."""

import contextlib
import json
import shutil
import sqlite3
from dataclasses import replace
from pathlib import Path

import h5py
import pandas as pd
import pytest

import pierlab as pl
from commands import run
from pierlab.results import checksum, store
from samples import at2_text, cantilever, noise

FIXTURES = Path(__file__).parents[1] / "fixtures"
QUIET = {"jobs": 1, "progress": False}
pytestmark = pytest.mark.filterwarnings("ignore:.*(corrected since|keeps elastic|other versions)")


def stripes(out, model=None, **options):
    return pl.stripes(
        model or cantilever(), [noise(0, 1), noise(1, 1)], [0.1, 0.2], out, solver="opensees", **QUIET | options
    )


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    stripes(path := tmp_path_factory.mktemp("result") / "whole.h5")
    return path


@contextlib.contextmanager
def forged(source, path):
    """Whoever alters a file on purpose can renew its checksum."""
    with h5py.File(shutil.copy(source, path), "r+") as file:
        yield file
    image = bytearray(path.read_bytes())
    checksum.seal(memoryview(image))
    path.write_bytes(image)


def zeroed(source, path, start, size):
    content = source.read_bytes()
    path.write_bytes(content[:start] + bytes(size)[: len(content) - start] + content[start + size :])
    return path.read_bytes() != content


def test_any_damage_is_refused(whole, tmp_path):
    size, path = whole.stat().st_size, tmp_path / "damaged.h5"
    for start in range(0, size, 512):
        if zeroed(whole, path, start, 512):
            with pytest.raises(pl.InputError, match="is damaged"):
                pl.open_result(path)
    for length in (0, 100, 600, size - 1):
        path.write_bytes(whole.read_bytes()[:length])
        with pytest.raises(pl.InputError, match="is damaged"):
            pl.open_result(path)


@pytest.mark.parametrize("step", [2048, pytest.param(512, marks=pytest.mark.slow)])
def test_a_damaged_file_from_before_checksums_gives_no_other_numbers(tmp_path, step):
    source, path, causes = FIXTURES / "format_1.h5", tmp_path / "damaged.h5", []
    right = pl.open_result(source)
    for start in range(0, source.stat().st_size, step):
        zeroed(source, path, start, 512)
        try:
            opened = pl.open_result(path)
        except pl.InputError as error:
            causes.append(str(error))
        else:
            pd.testing.assert_frame_equal(opened.runs, right.runs)
    assert causes and all("is damaged" in cause for cause in causes)


def test_a_file_that_hangs_the_library_is_refused(tmp_path):
    """An object of no size in a global heap, where HDF5 keeps texts, makes it loop for ever."""
    source = FIXTURES / "format_1.h5"
    zeroed(source, tmp_path / "hangs.h5", source.read_bytes().index(b"GCOL") + 16, 512)
    done = run("report", tmp_path / "hangs.h5")
    assert done.returncode == 2 and "is damaged" in done.stderr


@pytest.mark.parametrize("lost", ["tables/runs", "tables/runs/status", "records/1", "settings"])
def test_a_file_that_lacks_a_part(whole, tmp_path, lost):
    with forged(whole, tmp_path / "a.h5") as file:
        del file[lost]
    with pytest.raises(pl.InputError, match=r"is damaged .*lacks"):
        pl.open_result(tmp_path / "a.h5")


@pytest.mark.parametrize("way", ["storage", "link", "virtual", "size"])
def test_a_file_cannot_reach_into_another(whole, tmp_path, way):
    other, column = str(shutil.copy(whole, tmp_path / "other.h5")), "tables/runs/park_ang"
    with forged(whole, tmp_path / "a.h5") as file:
        del file[column]
        if way == "storage":
            file.create_dataset(column, (4,), "u1", external=[(other, 0, 4)])
        elif way == "link":
            file[column] = h5py.ExternalLink(other, column)
        elif way == "virtual":
            layout = h5py.VirtualLayout((4,), float)
            layout[:] = h5py.VirtualSource(other, column, (4,))
            file.create_virtual_dataset(column, layout)
        else:
            file.create_dataset(column, (10**12,), float, chunks=(1000,))
    with pytest.raises(pl.InputError, match="far more values" if way == "size" else "external or virtual"):
        pl.open_result(tmp_path / "a.h5")


def with_material(kind, *values):
    return cantilever().with_commands([("uniaxialMaterial", kind, "$own", *values)])


def test_commands_off_the_list_run_only_from_a_trusted_file(tmp_path):
    """A harmless material stands for any that is not listed."""
    first = stripes(tmp_path / "a.h5", with_material("ElasticPowerFunc", "-coeff", 1.0, "-exp", 1.0))
    opened = pl.open_result(tmp_path / "a.h5")
    assert opened.runs.equals(first.runs)
    opened.save(tmp_path / "copy.h5")
    for use in (lambda: opened.repeat(0), lambda: pl.modal(opened.model), lambda: pl.export(opened.model)):
        with pytest.raises(pl.InputError, match=r"ElasticPowerFunc' came from a result file.*--trusted"):
            use()
    assert pl.open_result(tmp_path / "copy.h5", trusted=True).model == first.model
    assert [run("repeat", tmp_path / "a.h5", 0, *flag).returncode for flag in ([], ["--trusted"])] == [2, 0]
    assert stripes(tmp_path / "a.h5", first.model).runs.equals(first.runs)  # its maker takes it up as before


def test_listed_commands_need_no_trust_and_a_client_is_not_listed(tmp_path):
    first = stripes(tmp_path / "a.h5", with_material("Elastic", 1.0))
    assert pl.open_result(tmp_path / "a.h5").repeat(0).events[0].peak_drift == first.runs.peak_drift[0]
    client = cantilever().with_commands([("element", "genericClient", "$own")])  # incomplete, so it could reach nothing
    store.write(replace(first.stored, model=client), tmp_path / "b.h5")
    with pytest.raises(pl.InputError, match="genericClient' came from a result file"):
        pl.open_result(tmp_path / "b.h5").repeat(0)


@pytest.mark.parametrize(
    ("analysis", "stored"),
    [
        ("history", {"records": "private.AT2"}),
        ("cyclic", {"protocol": "private.AT2"}),
        ("modal", {"commands": {"P": [["element", "genericClient", "$own"]]}}),
    ],
)
def test_a_stored_case_cannot_name_a_file_or_bring_commands(tmp_path, monkeypatch, analysis, stored):
    monkeypatch.chdir(tmp_path)
    Path("private.AT2").write_text(at2_text(noise(seconds=1)))
    pl.sweep(cantilever(), {"piers.P.height": [7.0]}, "modal", "a.h5", **QUIET)
    with forged("a.h5", tmp_path / "b.h5") as file:
        file["settings"][()] = json.dumps({"analysis": analysis, "options": stored})
    with pytest.raises(pl.InputError, match="--trusted"):
        pl.open_result("b.h5").repeat(0)


@pytest.fixture
def journal(tmp_path, monkeypatch):
    """Of a campaign that could not write its result."""
    with monkeypatch.context() as patch, pytest.raises(TypeError):
        patch.setattr(store, "write", None)
        stripes(tmp_path / "a.h5")
    return tmp_path / "a.h5.journal"


@pytest.mark.parametrize("harm", ["a digit", "cut short", "a block", "no header", "another database"])
def test_a_damaged_journal_is_refused_and_kept(journal, harm):
    content = journal.read_bytes()
    if harm in ("no header", "another database"):
        with contextlib.closing(sqlite3.connect(journal, isolation_level=None)) as database:
            database.execute(
                "DELETE FROM entries WHERE key = ''" if harm == "no header" else "ALTER TABLE entries RENAME TO own"
            )
    else:
        changed = {"a digit": content.replace(b'"im_g": 0.2', b'"im_g": 0.3'), "cut short": content[:-700]}
        journal.write_bytes(changed.get(harm, content[:4096] + bytes(4096) + content[8192:]))
    before = journal.read_bytes()
    with pytest.raises(pl.InputError, match=r"a\.h5\.journal: is damaged"):
        stripes(journal.with_suffix(""))
    assert journal.read_bytes() == before != content


def test_a_journal_from_before_checksums_that_is_cut_short(tmp_path):
    (tmp_path / "a.h5.journal").write_bytes((FIXTURES / "format_1_stopped.h5.journal").read_bytes()[:-700])
    with pytest.raises(pl.InputError, match="is damaged"):
        stripes(tmp_path / "a.h5")


def test_a_read_only_result_is_taken_up_but_not_replaced(whole, tmp_path):
    (path := Path(shutil.copy(whole, tmp_path))).chmod(0o444)
    assert len(stripes(path).runs) == 4
    with pytest.raises(pl.InputError, match="is read-only"):
        stripes(path, overwrite=True)


def test_a_file_of_format_3_opens_whole():
    result = pl.open_result(FIXTURES / "format_3.h5")
    assert list(result.runs.im_g) == [0.1, 0.2] * 2 and set(result.runs.status) == {"finished"}
    assert result.repeat(3).events[0].peak_drift == pytest.approx(result.runs.peak_drift[3], rel=0.05)
    with h5py.File(FIXTURES / "format_3.h5") as file:
        assert (file.attrs["format_version"], list(file["tables/runs/peak_drift"])) == (3, list(result.runs.peak_drift))
