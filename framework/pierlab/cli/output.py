"""Printing for people or as JSON, and turning errors into exit statuses."""

import functools
import io
import json
import math
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import typer

from pierlab.errors import InputError, PierlabError, PierlabWarning

seen_warnings: list[str] = []
_TABLES = ("csv", "pelicun")
_OUTPUTS = (*_TABLES, "report", "plot", "plot_piles", "out")


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Bad input ends with status 2 and a failed analysis with 1, both without a traceback."""

    @functools.wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        seen_warnings.clear()
        for stream in (sys.stdout, sys.stderr):
            if reconfigure := getattr(stream, "reconfigure", None):
                reconfigure(errors="replace")  # a Windows console may lack a character
        with warnings.catch_warnings():
            warnings.simplefilter("always", PierlabWarning)
            warnings.showwarning = _show_warning
            try:
                _check_outputs(options)
                command(*arguments, **options)
                sys.stdout.flush()
            except PierlabError as error:
                print(f"error: {error}", file=sys.stderr)
                raise typer.Exit(2 if isinstance(error, InputError) else 1) from None
            except BrokenPipeError:
                raise  # its reader has had enough, and typer ends quietly
            except (OSError, MemoryError) as error:  # such as a full disk under the printed output
                print(f"error: the system gave up: {str(error) or 'out of memory'}", file=sys.stderr)
                sys.stdout = io.StringIO()  # or Python would try again at its end
                raise typer.Exit(1) from None

    return run


def _check_outputs(options: Mapping[str, Any]) -> None:
    """Before the work: that each can be written, and is no other output or input."""
    if not (outputs := [name for name in _OUTPUTS if options.get(name)]):
        return
    from pierlab.files.output import require_free

    if (page := options.get("report")) and page.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--report: {page} must end in .html; for a PDF, print that page from a browser")
    for name in (name for name in outputs if name in (*_TABLES, "report")):
        require_free(options[name], options.get("overwrite", False))
    listed = ((name, x) for name, own in options.items() for x in (own if isinstance(own, list | tuple) else [own]))
    places = [
        (name, os.path.realpath(x)) for name, x in listed if isinstance(x, Path) or (name in ("file", "records") and x)
    ]
    for name, place in (pair for pair in places if pair[0] in outputs and not os.path.isdir(pair[1])):  # noqa: PTH112
        if other := next((each for each, its in places if its == place and each != name), None):
            raise InputError(f"--{name.replace('_', '-')}: {options[name]} is the {other} too; name another file")


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    if str(message) not in seen_warnings:
        seen_warnings.append(str(message))
        print(f"warning: {message}", file=sys.stderr)


def print_json(result: Mapping[str, Any]) -> None:
    print(json.dumps(_plain({**result, "warnings": seen_warnings}), allow_nan=False))


def _plain(value: Any) -> Any:
    """JSON has no NaN, so what is unknown is null."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_facts(title: str, facts: Mapping[str, Any]) -> None:
    print(title)
    print_table(None, facts.items())


def print_period_basis(basis: str) -> None:
    if basis:
        print(f"T1 is {basis}.")


def print_table(headings: Sequence[str] | None, rows: Iterable[Sequence[Any]]) -> None:
    lines = [list(map(_cell, row)) for row in ([headings, *rows] if headings else rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  " + "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


def _cell(value: Any) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "-"
    return f"{value:.4g}" if isinstance(value, float) else str(value)


def save_plot(path: Path | None, draw: Callable[[Any], object], columns: int = 1) -> None:
    """`draw` gets the axes, or with several columns a list of them."""
    if path is None:
        return
    from pierlab.plots.style import new_figure

    figure, axes = new_figure(columns=columns)
    draw(axes if columns > 1 else axes[0])
    save_figure(path, figure)


def save_figure(path: Path, figure: Any) -> None:
    from pierlab.files.output import write_whole

    image = io.BytesIO()
    figure.savefig(image, format=path.suffix[1:].lower(), dpi=150)
    write_whole(path, image.getbuffer())


def save_table(path: Path | None, table: Callable[[], Any], overwrite: bool) -> None:
    if path is not None:
        from pierlab.files.output import require_free
        from pierlab.report.spreadsheet import write_csv

        write_csv(table(), require_free(path, overwrite))


def require_results(runs: Iterable[tuple[str, str]]) -> None:
    """End with status 1, after the output, if a run failed. Each is its status and its reason."""
    from pierlab.analyses.status import RESULTS

    for status, reason in runs:
        if status not in RESULTS:
            last_line = reason.strip().rpartition("\n")[2]
            raise PierlabError(f"the analysis ended as {status}: {last_line}")
