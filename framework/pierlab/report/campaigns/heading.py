"""What a campaign analysed, and when."""

from datetime import datetime

from pierlab.campaigns.intensities.stripes_result import StripesResult
from pierlab.campaigns.result import CampaignResult
from pierlab.campaigns.sweeps.sweep_result import SweepResult

_KINDS = {
    "ida": "incremental dynamic analysis",
    "stripes": "multiple-stripe analysis",
    "lifetime": "fragility by age",
    "sweep": "parameter sweep",
}
# Not the locale's, as the page is in English.
_MONTHS = "January February March April May June July August September October November December"


def pier_of(result: CampaignResult) -> str | None:
    """The one pier that every run analysed."""
    model, settings = result.model, result.stored.settings
    if not isinstance(result, SweepResult):
        named = settings.get("pier")
    elif "pier" in result.varied or settings["analysis"] == "section":
        named = None
    else:
        only = next(iter(model.piers)) if len(model.piers) == 1 and not model.bridge else None
        named = settings["options"].get("pier") or only
    return named if named in model.piers else None


def subject_of(result: CampaignResult) -> str:
    model, settings = result.model, result.stored.settings
    if pier := pier_of(result):
        return f"{model.name}, pier {pier}" + " alone" * bool(model.bridge)
    if isinstance(result, SweepResult):  # other analyses, and a user's own, may take the piers one by one
        if settings["analysis"] == "section" and "section" not in result.varied:
            name = settings["options"].get("section") or next(iter(model.sections), "")
            return f"{model.name}, section {name}"
        is_whole = settings["analysis"] in ("modal", "pushover", "cyclic", "history", "spectrum")
        return model.name + ", the whole bridge" * bool(model.bridge and is_whole and "pier" not in result.varied)
    return model.name + ", the whole bridge" * bool(model.bridge and "pier" in settings)


def title_of(result: CampaignResult) -> str:
    is_cloud = isinstance(result, StripesResult) and result.is_cloud
    return (
        f"{subject_of(result)}: {'cloud analysis' if is_cloud else _KINDS.get(result.stored.kind, result.stored.kind)}"
    )


def day_of(moment: datetime) -> str:
    return f"{moment.day} {_MONTHS.split()[moment.month - 1]} {moment.year}"


def dates_of(result: CampaignResult) -> str:
    written = f"This report was written on {day_of(datetime.now())}."
    try:
        ended = datetime.fromisoformat(str(result.stored.found.get("ended")))
    except ValueError:
        return f"The result file does not say when the campaign ran. {written}"
    return f"The campaign ended on {day_of(ended)}, at {ended:%H:%M %Z}. {written}"
