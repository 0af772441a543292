import numpy as np
import pandas as pd
import pytest

from commands import run_json

CURVATURES = {"N2 LB": (0.071, 0.033, 0.017), "N2 UB": (0.020, 0.010, 0.006), "N24 LB": (0.071, 0.033, 0.018)}
STEEL_STRAINS = {"N2 LB": (0.035, 0.018), "N2 UB": (0.010, 0.006), "N24 LB": (0.036, 0.019)}


@pytest.mark.slow
def test_study_against_table_7(tmp_path):
    runs = run_json("study", "agassiz", "--out", tmp_path)["runs"]
    assert runs["finished"] + runs["collapsed"] == sum(runs.values())
    table = pd.read_csv(tmp_path / "strain_limits.csv")
    assert sorted(set(table.hinge_length.round(3))) == [0.392, 1.515]
    for (pier, bound), rows in table.groupby(["pier", "bound"]):
        name = f"{pier} {bound}"
        assert list(rows.curvature[:3]) == pytest.approx(CURVATURES[name], rel=0.06, abs=0.001)
        assert list(rows.steel_strain[1:3]) == pytest.approx(STEEL_STRAINS[name], rel=0.15)
        if bound == "LB":
            assert np.all(np.abs(100 * rows.drift[:3] - [3.5, 1.75, 1.25]) <= np.array([0.5, 0.25, 0.25]) + 0.4)
