"""Ashtari, Chicoine, Jiang and Ventura, "Comparison of the plastic hinge deformation limits between ASCE 41 and CSA
S6-14 for the retrofit of existing reinforced concrete bridges": two piers, each with five kinds of hinge."""

from pathlib import Path

import pandas as pd

import pierlab as pl

HOME = Path(__file__).parents[1]
# These pick the rows of ASCE 41-13's Table 10-8 that are the paper's Table 4.
HINGES = {
    "i": {"condition": "i", "tie_ratio": 0.002},
    "ii-LS": {"condition": "ii", "tie_ratio": 0.0005, "shear_stress_ratio": 0.25},
    "ii-HS": {"condition": "ii", "tie_ratio": 0.0005, "shear_stress_ratio": 0.5},
    "iii": {"condition": "iii", "tie_ratio": 0.0005},
    "iv": {"condition": "iv", "tie_ratio": 0.0005},
}
LENGTHS = {"LB": ("priestley_lower", 0.392), "UB": ("priestley", 1.515)}
# Table 7, by condition: concrete strain, steel strain and curvature.
TABLE_7 = {
    "N2 LB": [(0.023, 0.060, 0.071), (0.003, 0.035, 0.033), (0.002, 0.018, 0.017), *[(0.001, 0.010, 0.010)] * 2],
    "N2 UB": [(0.002, 0.021, 0.020), (0.001, 0.010, 0.010), *[(0.001, 0.006, 0.006)] * 2, (0.001, 0.005, 0.005)],
    "N24 LB": [(0.009, 0.074, 0.071), (0.003, 0.036, 0.033), (0.002, 0.019, 0.018), *[(0.001, 0.004, 0.004)] * 2],
}
DRIFT_BANDS = {"i": (3, 4), "ii-LS": (1.5, 2), "ii-HS": (1, 1.5), "iii": (0.5, 1), "iv": (0.5, 1)}
COLUMNS = ["pier", "bound", "condition", "hinge_length", "drift", "curvature", "concrete_strain", "steel_strain"]
PUSH = {"direction": "longitudinal", "drift": 0.05, "load": "mass"}


def run(study: pl.Study) -> None:
    model = pl.load(HOME / "models/agassiz.toml")
    cases = [case(*name.split(), condition) for name in TABLE_7 for condition in HINGES]
    pushes = study.keep(pl.sweep(model, cases, "pushover", options=PUSH, **study.campaign()))
    limits = at_failure(pushes)
    study.write_table("strain_limits", limits)

    study.page.title = "Agassiz-Rosedale: ASCE 41's hinge limits as strains"
    answer(study, limits)
    curves(study, pushes, limits)
    comparison(study, limits)
    as_built(study, model)
    study.show_inputs(model)


def case(pier, bound, condition):
    hinge = pl.Hinge(rule="asce41-13", length=LENGTHS[bound][0], **HINGES[condition])
    return {"label": f"{pier} {bound} {condition}", "pier": pier, f"piers.{pier}.columns.hinge": hinge}


def at_failure(pushes):
    """The first hinge to reach a, or b where a is zero. A model that never got there has no numbers."""
    first = pushes.table("events").query("name == 'ultimate'").drop_duplicates("label").set_index("label")
    table = first.reindex(pushes.table()["label"])
    table[COLUMNS[:3]] = [label.split() for label in table.index]
    return table[[*COLUMNS, "csa_s6", "bc_moti"]]


def answer(study, limits):
    brittle = limits.query("condition != 'i'")
    within = (~brittle.bc_moti.isin(["probable_replacement", "beyond_replacement"])).sum()
    lower, upper = (limits.steel_strain[f"N2 {bound} ii-LS"] for bound in LENGTHS)
    study.page.text(
        f"When ASCE 41 says that a column fails in shear or at its splice, its steel strain is {brittle.steel_strain.min():.3f} "
        f"to {brittle.steel_strain.max():.3f}. In {within} of those {len(brittle)} models the BC MoTI strain limits would "
        f"still call the damage no worse than extensive, so they do not protect such a column. The hinge length matters "
        f"as much: N2 in condition ii-LS fails at a steel strain of {lower:.3f} with the lower bound, and {upper:.3f} with "
        "the upper."
    )
    study.page.caution(
        "The deck's weight and several dimensions are assumed. This is no assessment of the real bridge."
    )
    study.page.table(limits, "At failure. Hinge length in m, curvature in 1/m, and the damage level under each code.")


def curves(study, pushes, limits):
    study.page.heading("Pushover curves")
    caption = "The paper's figure 5: lower-bound hinge length, a mark at each failure. P-delta softens the tall N2."
    steps = pushes.table("curves")
    with study.figure("figure_5", caption, columns=2) as axes:
        for pier, ax in zip(("N2", "N24"), axes, strict=True):
            labels = {condition: f"{pier} LB {condition}" for condition in HINGES}
            lines = {condition: steps[steps.label == label] for condition, label in labels.items()}
            failures = {condition: limits.drift[label] for condition, label in labels.items()}
            pl.plot_pushovers(lines, failures, f"Pier {pier}, longitudinal", ax, study.units)


def comparison(study, limits):
    for bound, (_, length) in LENGTHS.items():
        study.compare(f"Hinge length, N2 {bound}", length, limits.hinge_length[f"N2 {bound} i"], "m")
    for name, rows in TABLE_7.items():
        for condition, (concrete, steel, curvature) in zip(HINGES, rows, strict=True):
            ours, label = limits.loc[f"{name} {condition}"], f"{name} {condition}"
            at_b = "Ours is at b. The paper's fits no one rule, and may be where its run stopped converging."
            note = at_b if condition in ("iii", "iv") else ""
            study.compare(f"Curvature, {label}", curvature, ours.curvature, "1/m", note)
            spalling = "It depends on how much of the cover has spalled." if curvature > 0.05 else note
            study.compare(f"Steel strain, {label}", steel, ours.steel_strain, "", spalling)
            study.compare(f"Concrete strain, {label}", concrete, ours.concrete_strain, "", spalling)
            if "LB" in name:
                least, most = DRIFT_BANDS[condition]
                note = f"The paper gives {least} to {most} %; this is the middle."
                study.compare(f"Failure drift, {label}", (least + most) / 2, 100 * ours.drift, "%", note)
    study.page.heading("Against the paper")
    study.show_comparison()


def as_built(study, model):
    turned = {"sections.N24_column.depth": "1.07 m", "sections.N24_column.width": "1.22 m"}
    cases = [case("N24", "LB", condition) | turned for condition in ("ii-LS", "ii-HS")]
    table = at_failure(study.keep(pl.sweep(model, cases, "pushover", options=PUSH, **study.campaign("turned"))))
    study.page.heading("Beyond the paper")
    study.page.table(table, "N24 with its 1.07 m side along the bridge.")

    cases = [{"pier": pier, "direction": way} for pier in model.piers for way in ("longitudinal", "transverse")]
    verdicts = study.keep(pl.sweep(model, cases, "assess", **study.campaign("as_built")))
    table = pd.merge(
        verdicts.table()[["case", "pier", "direction", "failure_mode", "failure_drift"]],
        verdicts.table("hinges").drop_duplicates("case")[["case", "condition", "shear_ratio", "a", "b"]],
    ).drop(columns="case")
    study.page.table(table, "With the condition and rotations that ASCE 41-13 gives for the real ties, and no splice.")
    with study.figure("piles", "N2's piles at the peak of the longitudinal push.", columns=3) as axes:
        pl.pushover(model, pier="N2", drift=0.02, load="mass").plot_piles(axes=axes, units=study.units)


if __name__ == "__main__":
    pl.study_main(__file__)
