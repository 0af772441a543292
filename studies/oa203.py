"""Larbi, Naili, Kibboua and Bourzam, "Capacity design of a reinforced concrete bridge using the seismic Algerian code
(RPOA-2008)": three hollow piers of a viaduct on elastomeric bearings."""

import math
from pathlib import Path

import pandas as pd

import pierlab as pl

HOME = Path(__file__).parents[1]
WAYS = ("longitudinal", "transverse")
ETAS = {"corrected": 1.0, "published": 1.848}
PIERS = ("P1", "P2", "P3")
FORCES, FACTORS, REDUCED = (41590.57, 65761.89), (1.171, 1.216), (35517.14, 54080.50)  # Tables 2, 5 and 6, in kN
OWN_FACTORS = {"P1": (1.233, 1.278), "P2": (1.240, 1.283), "P3": (1.171, 1.216)}  # Table 4
BARS = {"P1": 352, "P2": 410, "P3": 584}  # Table 7
HINGE_LENGTHS = {"P1": 620, "P2": 1060, "P3": 1860}  # Table 8, in mm
BAR_AREA = math.pi * 0.025**2 / 4


def run(study: pl.Study) -> None:
    model = pl.load(HOME / "models/oa203.toml")
    designs = {name: pl.design(model.with_values({"seismic.eta": eta})) for name, eta in ETAS.items()}
    study.keep_analyses(
        model, [curve for each in designs.values() for pier in each.piers for curve in pier.pushovers.values()]
    )
    study.page.title = "OA203: capacity design by RPOA-2008"
    answer(study, designs)
    comparison(study, designs)
    tables(study, model, designs)
    for name, design in designs.items():
        study.page.heading(f"Capacity and demand, η {name}")
        with study.figure(
            f"capacity_{name}", "The paper's figures 7 and 8, with the steel that is needed.", 3, 2
        ) as axes:
            for (pier, way), ax in zip(((pier, way) for pier in design.piers[:3] for way in WAYS), axes, strict=True):
                pier.plot(way, ax, study.units)
        study.page.table(design.table(study.units), "The piers as built.")
        study.write_table(f"checks_{name}", design.table())
    study.show_inputs(model)


def answer(study, designs):
    right, as_published = designs.values()
    ratios = (", ".join(f"{pier.steel_ratio:.2%}" for pier in design.piers[:3]) for design in designs.values())
    study.page.text(
        f"The behaviour factor settles at q = {right.q[WAYS[0]]:.2f} along the bridge and {right.q[WAYS[1]]:.2f} across it; "
        "the paper has 1.171 and 1.216. It is near 1 because the bearings take most of the movement. The three piers "
        f"need steel ratios of {next(ratios)}, or with the paper's η {next(ratios)}."
    )
    study.page.caution(
        "The paper's η = 1.848 is √(7 / (2 + 0.05)): 5 % damping seems to have been entered as 0.05. The right value is 1, "
        f"which gives {right.forces[WAYS[1]] / 1e3:.0f} kN instead of {as_published.forces[WAYS[1]] / 1e3:.0f} kN. "
        "The sections' outline, the deck and the bearings are assumed. This is no assessment of the real bridge."
    )
    study.page.text(
        "The paper does not say how q follows from the capacity curve. Here it is the displacement ductility of the pier "
        "and its bearings in series, from first yield to the ultimate."
    )


def comparison(study, designs):
    ours = designs["published"]
    for pier in ours.piers[:3]:
        study.compare(
            f"Hinge length, {pier.name}", HINGE_LENGTHS[pier.name], 1e3 * pier.curves[WAYS[0]].hinge_length, "mm"
        )
    for way, force, q, reduced in zip(WAYS, FORCES, FACTORS, REDUCED, strict=True):
        study.compare(f"Reduced force from the published force and q, {way}", reduced, force / q, "kN")
    study.compare("Period", 2.83, ours.periods[WAYS[0]], "s", "An input: the bearings are fitted to it.")
    notes = (
        "At 2.83 s the spectrum gives the paper's transverse force; it does not say why this is less.",
        "Half of the piers' weight is left out.",
    )
    for name, design in designs.items():
        for index, way in enumerate(WAYS):
            note = notes[index] if name == "published" else "The paper's η is 1.848."
            study.compare(f"Force, {way}, η {name}", FORCES[index], design.forces[way] / 1e3, "kN", note)
            study.compare(
                f"q, {way}, η {name}",
                FACTORS[index],
                design.q[way],
                "",
                "By our rule, and the least of all five piers.",
            )
            study.compare(f"Reduced force, {way}, η {name}", REDUCED[index], design.reduced_forces[way] / 1e3, "kN")
        for pier in design.piers[:3]:
            study.compare(
                f"Bars of 25 mm, {pier.name}, η {name}",
                BARS[pier.name],
                math.ceil(pier.steel_area / BAR_AREA),
                "",
                "It depends on the assumed outline.",
            )
    study.page.heading("Against the paper")
    study.show_comparison()


def tables(study, model, designs):
    def each_pier():
        return ((eta, pier) for eta, design in designs.items() for pier in design.piers if pier.name in PIERS)

    def show(name, caption, rows):
        study.write_table(name, pd.DataFrame(rows))
        study.page.table(pd.DataFrame(rows), caption)

    study.page.heading("The paper's tables")
    rounds = [
        ({"eta": eta, "pier": pier.name, "round": n}, x) for eta, pier in each_pier() for n, x in enumerate(pier.rounds)
    ]
    show("table_3", "Table 3: steel by round, in cm².", [key | {"steel_cm2": 1e4 * x.steel_area} for key, x in rounds])
    published = {
        pier: dict(zip((f"published_final_{way}" for way in WAYS), q, strict=True)) for pier, q in OWN_FACTORS.items()
    }
    show("table_4", "Table 4: each pier's q by round.", [key | x.q | published[key["pier"]] for key, x in rounds])
    show("table_5", "Table 5: the least q.", [{"eta": eta} | design.q for eta, design in designs.items()])
    forces = [
        {
            "eta": eta,
            "direction": way,
            "force": x.forces[way] / 1e3,
            "reduced": x.reduced_forces[way] / 1e3,
            "rpa88": x.rpa88_forces[way] / 1e3,
        }
        for eta, x in designs.items()
        for way in WAYS
    ]
    show("table_6", "Table 6, in kN, beside the older code's force.", forces)
    steel = [
        {"eta": eta, "pier": pier.name, "bars": math.ceil(pier.steel_area / BAR_AREA), "steel_ratio": pier.steel_ratio}
        | {"bars_outside_hinge": math.ceil(pier.overstrength["steel_area_outside_hinge"] / BAR_AREA)}
        | {"bars_as_built": len(model.sections[pier.name].placed_bars())}
        for eta, pier in each_pier()
    ]
    show(
        "table_7",
        "Table 7: bars of 25 mm. The least ratio is 0.5 %. Outside the hinge they are for the overstrength as built.",
        steel,
    )
    lengths = [
        {"pier": x.name, "shear_span": model.piers[x.name].height, "hinge_length": x.curves[WAYS[0]].hinge_length}
        for x in designs["corrected"].piers[:3]
    ]
    show("table_8", "Table 8, in m.", lengths)


if __name__ == "__main__":
    pl.study_main(__file__)
