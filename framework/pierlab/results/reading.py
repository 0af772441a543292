"""Taking a result file's contents out, in a process of its own: a damaged one can hang or crash the HDF5 library."""

import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np

from pierlab.analyses.attempt import attempt
from pierlab.errors import InputError
from pierlab.files.text import FilePath
from pierlab.results import checksum
from pierlab.sizes import MOST_RESULT_MB, MOST_SAMPLES, MOST_SUITE_SAMPLES, require_within

_FILTERS = {h5py.h5z.FILTER_DEFLATE, h5py.h5z.FILTER_SHUFFLE, h5py.h5z.FILTER_FLETCHER32}  # others are loaded from disk
_DEEPEST = 3
_CPU_SECONDS, _CPU_SECONDS_A_VALUE = 2.0, 1e-5  # for one dataset
_WAIT = 30.0  # s, and one more for each MB, where there is no timer of processor time


class Entry(NamedTuple):
    """A group has no values. Texts are arrays of objects."""

    path: tuple[str, ...]
    attributes: dict[str, Any]
    values: Any


def damaged(source: FilePath, cause: str) -> InputError:
    return InputError(f"{source}: is damaged ({cause:.150}); use another copy, or run it again")


def is_result(path: Path) -> bool:
    """Whether it is meant as one."""
    return path.suffix.lower() in (".h5", ".hdf5") or (os.path.isfile(path) and h5py.is_hdf5(path))  # noqa: PTH113


def entries_of(path: FilePath) -> tuple[list[Entry], bool]:
    """All that it holds, the root first, and whether it has a checksum."""
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
        raise InputError(f"{path!s:.300}: there is no such file")
    try:
        require_within(path, megabytes := Path(path).stat().st_size / 1e6, MOST_RESULT_MB, "MB for a result file")
        with Path(path).open("rb") as file:
            is_intact = checksum.is_intact(file)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    if is_intact is False:
        raise damaged(path, "it has changed since it was written, by its checksum")
    place = Path(path).absolute()
    tried = attempt(lambda: list(_entries(place, str(path))), _WAIT + megabytes)
    if tried.status == "invalid":
        raise InputError(tried.reason)
    if tried.value is None:
        raise damaged(path, "the HDF5 library cannot get through it")
    return tried.value, bool(is_intact)


def _entries(path: Path, source: str) -> Iterator[Entry]:
    _allow(0)
    if not h5py.is_hdf5(path):
        raise InputError(f"{source}: is not a pierlab result file, or is damaged at its start")
    try:
        with path.open("rb") as opened, h5py.File(opened, "r") as file:
            if not isinstance(mark := file.attrs.get("format"), str) or mark != "pierlab":
                cause = "is an HDF5 file, but not one of pierlab's"
                raise (
                    damaged(source, "it has lost its format")
                    if "description" in file
                    else InputError(f"{source}: {cause}")
                )
            found = list(_objects(file, (), source))
            datasets = [each for _, each in found if isinstance(each, h5py.Dataset)]
            _require_sizes(datasets, path.stat().st_size, source)
            for place, each in found:
                _allow(each.size if isinstance(each, h5py.Dataset) else 0)
                yield Entry(place, _attributes(each), _values(each) if isinstance(each, h5py.Dataset) else None)
    except InputError:
        raise
    except Exception as error:  # h5py raises whichever type its library's message suggests
        raise damaged(source, str(error)) from None
    _allow(path.stat().st_size)  # to hand it over


def _allow(values: int) -> None:
    """The process ends if it needs far longer for so many."""
    if hasattr(signal, "setitimer"):
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, _CPU_SECONDS + _CPU_SECONDS_A_VALUE * values)


def _objects(group: h5py.Group, place: tuple[str, ...], source: str) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Nothing that lies in another file is followed."""
    yield place, group
    for name in group:
        _allow(0)
        each = group[name] if isinstance(group.get(name, getlink=True), h5py.HardLink) else None
        if isinstance(each, h5py.Group) and len(place) < _DEEPEST - 1 and h5py.h5o.get_info(each.id).rc == 1:
            yield from _objects(each, (*place, name), source)
        elif each is None or (isinstance(each, h5py.Dataset) and not _is_self_contained(each)):
            raise InputError(
                f"{source}: '{'/'.join((*place, name)):.80}' is a link, or lies in external or virtual storage, or needs a "
                "filter from elsewhere. pierlab writes no such file, and reads none"
            )
        elif isinstance(each, h5py.Dataset):
            yield (*place, name), each


def _is_self_contained(dataset: h5py.Dataset) -> bool:
    storage = dataset.id.get_create_plist()
    filters = {storage.get_filter(at)[0] for at in range(storage.get_nfilters())}
    return not storage.get_external_count() and storage.get_layout() != h5py.h5d.VIRTUAL and filters <= _FILTERS


def _require_sizes(datasets: list[h5py.Dataset], file_size: int, source: str) -> None:
    """Only records are compressed, so all else must fit in the file."""
    records = [each.size or 0 for each in datasets if each.name.startswith("/records/") and each.dtype == float]
    require_within(source, max(records, default=0), MOST_SAMPLES, "values in a record")
    require_within(source, sum(records), MOST_SUITE_SAMPLES, "values in a suite")
    if sum((each.size or 0) * each.dtype.itemsize for each in datasets) - 8 * sum(records) > 10 * file_size:
        raise damaged(source, "its tables claim far more values than it can hold")


def _attributes(each: Any) -> dict[str, Any]:
    kept = ((name, each.attrs[name]) for name in each.attrs if each.attrs.get_id(name).shape == ())
    return {name: x.item() if isinstance(x, np.generic) else str(x) for name, x in kept}


def _values(dataset: h5py.Dataset) -> Any:
    if h5py.check_string_dtype(dataset.dtype) is None:
        return dataset[()] if dataset.dtype.kind in "biuf" else None
    texts = dataset.asstr()[()]
    return texts if isinstance(texts, str) else np.array(list(map(sys.intern, texts)), dtype=object)
