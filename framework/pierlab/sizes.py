"""The limits on what users give, which are checked before the work. docs/files.md states them."""

from pierlab.errors import InputError

MOST_FILE_MB = 100  # a workbook counts unpacked
MOST_TOML_MB = 2
MOST_NESTING = 30  # of TOML's keys, tables and lists
MOST_LINES = 5_000_000
MOST_COLUMNS = 1000
MOST_VALUES = 12_000_000  # in one file
MOST_SAMPLES = 2_000_000  # of a record; rows of a table; points of a protocol
MOST_SUITE_FILES = 5000
MOST_SUITE_MB = 500
MOST_SUITE_SAMPLES = 50_000_000
MOST_SITES = 200_000
MOST_LISTED = 10_000  # levels, ages or scale factors
MOST_STRUCTURES = 100_000  # samples, lives or cases
MOST_PROBES = 100_000  # in one life
MOST_RUNS = 5_000_000  # in one campaign
MOST_RESULT_MB = 4000


class TooLargeError(InputError):
    """Whatever else may be wrong with it."""


def require_within(place: object, count: float, limit: int, what: str) -> None:
    """`what` is in the plural, and may say where: "values in a record"."""
    if count > limit:
        amount = f"{count:,.1f}" if count % 1 else f"{count:,.0f}" if count < 1e15 else f"{count:.3g}"
        raise TooLargeError(f"{place}: {amount} is over the limit of {limit:,} {what}")
