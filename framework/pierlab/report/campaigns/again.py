"""Running an analysis again for a report, which must be written whatever comes of that."""

import functools
import warnings
from collections.abc import Callable
from typing import TypeVar

from pierlab.analyses.attempt import attempt
from pierlab.campaigns.result import CampaignResult
from pierlab.errors import PierlabError
from pierlab.report.page import Page

T = TypeVar("T")

_LONGEST_WAIT = 300.0  # s


def run_again(page: Page, result: CampaignResult, what: str, work: Callable[[], T]) -> T | None:
    """None if it could not be, and the page then says why."""
    if result.model.commands and not result.stored.trusted:
        why = (
            "the description has OpenSees commands of its own, and a report runs none from a file that is not trusted. "
            "To see it, give --trusted, or report on open_result(path, trusted=True)"
        )
    else:
        try:
            tried = attempt(functools.partial(_quietly, work), _LONGEST_WAIT)
        except (PierlabError, OSError) as error:  # such as a machine without OpenSees
            why = str(error)
        else:
            if tried.value is not None:
                _note_mechanics(page, result, what)
                return tried.value
            why = f"it takes more than {_LONGEST_WAIT:g} s" if tried.status == "timed_out" else tried.reason
    page.caution(f"The file does not hold {what}, and the analysis could not be run again: {why.rstrip('.')}.")
    return None


def _quietly(work: Callable[[], T]) -> T:
    """Its warnings are the campaign's, which the page has already."""
    with warnings.catch_warnings(action="ignore"):
        return work()


def _note_mechanics(page: Page, result: CampaignResult, what: str) -> None:
    if result.stored.outdated:
        page.caution(f"An earlier pierlab made the campaign, but today's mechanics gave {what} below.")
