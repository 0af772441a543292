"""COWI, "Totem Lake Non-Motorized Bridge - Basis of Design": its criteria, on a girder footbridge of our own."""

from pathlib import Path

import pandas as pd

import pierlab as pl

HOME = Path(__file__).parents[1]
KIP, INCH = 4448.2216152605, 0.0254


def run(study: pl.Study) -> None:
    model = pl.load(HOME / "models/footbridge.toml")
    assessed = pl.assess(model)
    study.keep_analyses(model, [pier.curve for pier in assessed.piers])
    study.page.title = "A footbridge to the Totem Lake basis of design"
    answer(study, assessed)
    loads(study, assessed.statics)
    vibration(study, assessed.vibration)
    foundations(study, assessed)
    comparison(study, assessed)
    study.show_inputs(model)


def answer(study, assessed):
    table = assessed.table()
    counts, tightest = table.verdict.value_counts(), table.query("verdict != 'superseded'").nlargest(1, "ratio").iloc[0]
    study.page.text(
        f"Of {len(table)} checks, {counts.get('pass', 0)} pass, {counts.get('fail', 0)} fail and "
        f"{counts.get('not checked', 0)} were not made. The tightest is {tightest['name']} at {tightest['where']}, with a "
        f"ratio of {tightest.ratio:.2f}. A frequency screen that is marked superseded was failed, and SETRA decides instead."
    )
    study.page.caution("This is not the bridge that was built. The girder's own strength and fatigue are not checked.")
    study.write_table("checks", table)
    study.page.table(assessed.table(study.units))


def loads(study, statics):
    study.write_table("envelopes", statics.table())
    study.page.heading("Load combinations and envelopes")
    study.page.table(
        statics.combinations_table(study.units), "The columns are checked under the strength and extreme ones."
    )
    with study.figure(
        "envelopes", "Sagging is positive. envelopes.csv has every load and combination.", columns=2
    ) as axes:
        for quantity, ax in zip(("moment", "shear"), axes, strict=True):
            statics.plot(quantity, ax, study.units)


def vibration(study, result):
    study.write_table("vibration", result.table())
    study.page.heading("Vibration")
    study.page.table(
        result.table().query("load_case > 0"), "The modes that SETRA has calculated, in Hz, N/m² and m/s²."
    )


def foundations(study, assessed):
    springs = pd.DataFrame(
        {"soil_factor": bound.soil_factor, "pier": pier, "rounds": bound.rounds, "mismatch": bound.mismatches[pier]}
        | spring.model_dump(exclude={"type", "coupling"})
        | spring.coupling
        for bound in assessed.statics.springs
        for pier, spring in bound.springs.items()
    )
    study.write_table("springs", springs)
    study.page.heading("Foundations")
    study.page.table(springs, "Equivalent springs, in N, m and rad.")
    count = len(assessed.shafts)
    with study.figure("shaft_length", "Under the columns' hinging loads.", columns=count) as axes:
        for shaft, ax in zip(assessed.shafts, axes, strict=True):
            shaft.plot(ax, study.units)
            study.write_table(f"shaft_{shaft.pier}", shaft.table())
    with study.figure("pushover", "Each pier on its soil springs.", columns=count) as axes:
        for pier, ax in zip(assessed.piers[1::2], axes, strict=True):
            pier.plot(ax, study.units)


def comparison(study, assessed):
    """The document publishes no results, so these are its loads as they come back out of the model."""
    statics, length = assessed.statics, 360 * 12 * INCH
    bearings = [where for where, quantity in statics.labels if quantity == "reaction"]

    def total(load, quantity, places):
        rows = statics.loads[load].rows[:, [statics.labels.index((where, quantity)) for where in places]].sum(axis=1)
        return rows.sum() if load == "PL" else abs(rows).max()

    psf = KIP / 1000 / (12 * INCH) ** 2
    note = "An input, recovered from the reactions."
    study.compare(
        "Pedestrian load", 90, total("PL", "reaction", bearings) / (length * 14 * 12 * INCH) / psf, "psf", note
    )
    study.compare("H10 vehicle's weight", 20, total("LL", "reaction", bearings) / KIP, "kip", note)
    study.compare("Wind uplift", 20, total("WS", "reaction", bearings) / (length * 15 * 12 * INCH) / psf, "psf", note)
    study.compare("Collision force", 600, total("CT", "fx", ["P1 foundation", "P2 foundation"]) / KIP, "kip", note)
    study.page.heading("Against the basis of design")
    study.show_comparison()


if __name__ == "__main__":
    pl.study_main(__file__)
