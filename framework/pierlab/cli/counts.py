"""A campaign's runs by status."""

from collections.abc import Mapping

from pierlab.errors import PierlabError, warn


def print_runs(counts: Mapping[str, int]) -> None:
    print("Runs: " + ", ".join(f"{count} {status}" for status, count in counts.items()))


def warn_of_failures(counts: Mapping[str, int]) -> None:
    if failed := sum(counts.values()) - counts["finished"] - counts["collapsed"]:
        warn(f"{failed} of {sum(counts.values())} runs failed; the result file has their reasons")


def require_any_result(counts: Mapping[str, int]) -> None:
    if not counts["finished"] + counts["collapsed"]:
        raise PierlabError("every run failed; the result file has their reasons")
