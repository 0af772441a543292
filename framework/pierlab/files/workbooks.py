"""A sheet of an Excel workbook as CSV text, so that it is read as any other table is."""

import contextlib
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from pierlab.errors import InputError, require_choice, warn
from pierlab.sizes import MOST_COLUMNS, MOST_FILE_MB, MOST_SAMPLES, MOST_VALUES, require_within

SUFFIXES = (".xlsx", ".xlsm")
_UNSAVED_FORMULA = re.compile(rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>')


def is_workbook(content: bytes, source: str) -> bool:
    return content.startswith(b"PK") and (source.lower().endswith(SUFFIXES) or b"xl/workbook.xml" in content)


def sheet_text(content: bytes, source: str, sheet: str | None) -> tuple[str, str]:
    """The text and the name of that sheet, or else of the first with numbers. A line's number is that of its row."""
    try:
        # openpyxl warns and prints about styles and other parts that hold no values.
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stdout(io.StringIO()):
            remarks, text, name = _read(content, source, sheet)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"{source}: is not an Excel workbook that can be read ({error!s:.80})") from None
    for remark in remarks:
        warn(f"{source}: {remark}")
    return text, name


def _read(content: bytes, source: str, sheet: str | None) -> tuple[list[str], str, str]:
    import openpyxl  # slow to import

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
        require_within(source, unpacked / 1e6, MOST_FILE_MB, "MB for a workbook, unpacked")
        parts = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        unsaved = next((found[1].decode() for part in parts if (found := _UNSAVED_FORMULA.search(part))), None)
    remarks = [f"a formula in cell {unsaved} has no saved value, and is read as empty; save it from Excel"]
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    sheets = {each.title: each for each in book.worksheets}
    if sheet is not None:
        require_choice(f"{source}: sheet", sheet, sheets)
    shown = {name: each for name, each in sheets.items() if each.sheet_state == "visible"}
    names = [sheet] if sheet else [name for name, each in shown.items() if _has_numbers(each, source)] or [*sheets][:1]
    remarks = remarks * bool(unsaved)
    if len(names) > 1:
        others = ", ".join(map(repr, names[1:7]))
        remarks.append(f"the sheet '{names[0]}' is read, and not {others}; choose another as FILE.xlsx#SHEET")
    rows = [list(map(_cell_text, row)) for row in _rows(sheets[names[0]], source)]
    margin = min((next(at for at, cell in enumerate(row) if cell) for row in rows if any(row)), default=0)
    text = io.StringIO()
    csv.writer(text, delimiter=";", lineterminator="\n").writerows(row[margin:] if any(row) else [] for row in rows)
    return remarks, text.getvalue(), names[0]


def _rows(sheet: Any, source: str) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state them wrongly
    cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        require_within(source, number, MOST_SAMPLES, "rows in a table")
        require_within(source, cells, MOST_VALUES, "values in a file")
        if any(cell.value is not None for cell in row[MOST_COLUMNS:]):
            require_within(source, len(row), MOST_COLUMNS, "columns")
        yield row[:MOST_COLUMNS]


def _has_numbers(sheet: Any, source: str) -> bool:
    """In two rows or more, which a cover sheet seldom has."""
    with_numbers = (row for row in _rows(sheet, source) if any(type(cell.value) in (int, float) for cell in row))
    return next(with_numbers, None) is not None and next(with_numbers, None) is not None


def _cell_text(cell: Any) -> str:
    """A share is written as it is shown, since its heading may say per cent."""
    if type(cell.value) in (int, float) and re.search(r'(?<![\\"])%', cell.number_format):
        return f"{100 * cell.value:.15g}%"
    return "" if cell.value is None else " ".join(str(cell.value).split())
