"""Open a stored campaign."""

from pierlab.campaigns.intensities.ida_result import IdaResult
from pierlab.campaigns.intensities.stripes_result import StripesResult
from pierlab.campaigns.lives.lifetime_result import LifetimeResult
from pierlab.campaigns.result import CampaignResult, StudyResult
from pierlab.campaigns.sweeps.sweep_result import SweepResult
from pierlab.errors import InputError
from pierlab.files.text import FilePath
from pierlab.results import store

_KINDS: dict[str, type[CampaignResult]] = {
    "ida": IdaResult,
    "stripes": StripesResult,
    "lifetime": LifetimeResult,
    "sweep": SweepResult,
    "study": StudyResult,
}


def open_result(path: FilePath, trusted: bool = False) -> CampaignResult:
    """The result that a campaign returned when it wrote this file.

    Only a `trusted` file can have pierlab run any kind of OpenSees command, or read a file that it names.
    """
    stored = store.read(path, trusted)
    if stored.kind not in _KINDS:
        raise InputError(f"{path}: holds a '{stored.kind:.40}' result, which this pierlab does not know; upgrade it")
    return _KINDS[stored.kind](stored).announced()
