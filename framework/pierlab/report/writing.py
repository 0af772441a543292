"""One entry for every report."""

import os
from pathlib import Path

from pierlab.assessment.assess import Assessment
from pierlab.assessment.design.design import DesignResult
from pierlab.campaigns.opening import open_result
from pierlab.campaigns.result import CampaignResult
from pierlab.errors import InputError
from pierlab.files.output import require_free, write_text
from pierlab.files.text import FilePath
from pierlab.report.calculation.assessment import assessment_page
from pierlab.report.calculation.design import design_page
from pierlab.report.calculation.record import show_record
from pierlab.report.campaigns.components import States
from pierlab.report.campaigns.whole import campaign_page
from pierlab.units import UnitSystem


def write_report(
    result: CampaignResult | Assessment | DesignResult | FilePath,
    out: FilePath,
    limits: States = (),
    units: UnitSystem = "si",
    overwrite: bool = False,
    canadian_levels: bool = False,
    source: FilePath | None = None,
) -> Path:
    """One self-contained HTML page: of a campaign or its file, or the calculation of `assess` or `design`.

    Each of a campaign's `limits` is a limit state such as `{"drift": 0.02}`; an empty one is collapse. Without any, it
    shows a hinge's yield and collapse; of a study's file, the study's own page. A calculation records the checksum of
    its `source`, the description's file, and shows the Canadian codes' damage levels if they are asked for.
    """
    if not isinstance(result, Assessment | DesignResult | CampaignResult):
        opened = open_result(result)
        if os.path.realpath(result) == os.path.realpath(out):
            raise InputError(f"{out}: is the result file itself; name another")
        result = opened
    target = require_free(out, overwrite)
    if isinstance(result, CampaignResult):
        page = campaign_page(result, limits, units)
    elif limits:
        raise InputError("a calculation has no fragility, so its report takes no limit")
    else:
        page = (
            design_page(result, units)
            if isinstance(result, DesignResult)
            else assessment_page(result, units, canadian_levels)
        )
        show_record(page, result.model, source)
    write_text(target, page.html())
    return target
