"""The records in a folder or a zip, as databases deliver them among other files."""

import functools
import itertools
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path, PurePath

from pierlab.errors import InputError, warn
from pierlab.files import workbooks
from pierlab.files.text import read_bytes, text_of
from pierlab.motions.readers import parse_components
from pierlab.motions.readers.common import NotAccelerationError, Stated
from pierlab.motions.record import Record
from pierlab.sizes import MOST_FILE_MB, MOST_SUITE_FILES, MOST_SUITE_MB, MOST_SUITE_SAMPLES, require_within

_NO_RECORD = re.compile(
    r"(?i)^[._]|^~\$|^read_?me|^(thumbs\.db|desktop\.ini)$|\.(vt2|dt2|v0c?|v3[ac]?|raw|pdf|png|jpe?g|html?|md|docx?)$"
    r"|\.(vel|dis|sa|sd|psv)\.(asc|v2c)$"
)
_UNCORRECTED = re.compile(r"(?i)\.v1[ac]?$|u\.smc$")
_CORRECTED = re.compile(r"(?i)(\.acc)?\.v2[ac]?$|a\.smc$")
_MOST_ENTRIES = 20 * MOST_SUITE_FILES  # records or not


def of_folder(folder: Path, stated: Stated) -> list[Record]:
    try:
        entries = list(itertools.islice(folder.rglob("*"), _MOST_ENTRIES + 1))
        sizes = {str(file.relative_to(folder)): file.stat().st_size for file in entries if file.is_file()}
    except OSError as error:
        raise InputError(f"{folder}: cannot be read ({error.strerror})") from None
    if len(entries) > _MOST_ENTRIES:
        raise InputError(f"{folder}: holds far more than the limit of {MOST_SUITE_FILES:,} record files in a suite")
    return _of_files(folder, sizes, lambda name: read_bytes(folder / name), stated)


def of_zip(path: Path, stated: Stated) -> list[Record]:
    try:
        with zipfile.ZipFile(path) as archive:
            sizes = {entry.filename: entry.file_size for entry in archive.infolist() if entry.filename[-1:] not in "/"}
            return _of_files(path, sizes, functools.partial(_unpacked, archive), stated)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"{path}: is not a zip that can be read ({error}); download it again") from None


def _unpacked(archive: zipfile.ZipFile, name: str) -> bytes:
    entry = archive.getinfo(name)
    if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2):
        raise InputError(f"{archive.filename}: has a password, or a kind of compression that is not read; unpack it")
    with archive.open(entry) as file:
        return file.read(entry.file_size + 1)  # no more, whatever the stream holds


def require_suite_size(source: object, sizes: list[int]) -> None:
    require_within(source, len(sizes), MOST_SUITE_FILES, "record files in a suite")
    require_within(source, sum(sizes) / 1e6, MOST_SUITE_MB, "MB of record files in a suite, unpacked")


def joined(source: object, parts: Iterable[list[Record]]) -> list[Record]:
    records, samples = [], 0
    for part in parts:
        records += part
        samples += sum(record.npts for record in part)
        require_within(source, samples, MOST_SUITE_SAMPLES, "values in a suite")
    return records


def _of_files(source: Path, sizes: dict[str, int], content: Callable[[str], bytes], stated: Stated) -> list[Record]:
    names, left_out = _record_files(list(sizes), source), list[str]()
    require_suite_size(source, [sizes[name] for name in names])
    for name in names:
        require_within(source / name, sizes[name] / 1e6, MOST_FILE_MB, "MB for a file")
    if any(PurePath(name).name == "_SearchResults.csv" for name in sizes):
        warn(f"{source}: its records are used as recorded, without any scale factors in _SearchResults.csv")
    has_text = not all(map(_is_workbook, names))

    def read(name: str) -> list[Record]:
        # Among text files a workbook is as likely a list of them, so it must state its own units and step.
        may_be_a_list, place = has_text and _is_workbook(name), f"{source}/{name}"
        try:
            return parse_components(*text_of(content(name), place), Stated() if may_be_a_list else stated)
        except InputError as error:
            if not (may_be_a_list or isinstance(error, NotAccelerationError)):
                raise
            left_out.append(str(error))
            return []

    if not (records := joined(source, map(read, names))):
        raise InputError(left_out[0])
    if left_out:
        warn(f"{len(left_out)} of the {len(names)} files in {source} are left out. The first is {left_out[0]}")
    return records


def _is_workbook(name: str) -> bool:
    return name.lower().endswith((*workbooks.SUFFIXES, ".xls"))


def _record_files(names: list[str], source: Path) -> list[str]:
    """Without those that have a corrected twin."""
    kept = sorted(name for name in names if not any(map(_NO_RECORD.search, PurePath(name).parts)))
    if manifest := next((name for name in kept if name.lower().endswith(".toml")), None):
        raise InputError(f"{source}: holds {manifest}; if that is its manifest, give that file as the suite")
    if not kept:
        raise InputError(f"{source}: holds no record files")
    corrected = {_CORRECTED.sub("", PurePath(name).name.lower()) for name in kept if _CORRECTED.search(name)}
    return [
        x for x in kept if not (_UNCORRECTED.search(x) and _UNCORRECTED.sub("", PurePath(x).name.lower()) in corrected)
    ]
