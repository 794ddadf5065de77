import datetime
import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import penumbra_orbits
import pytest

ROOT = Path(__file__).parents[2]
MU = 398600.4415
KEPLER = {"degree": 0, "sun": False, "moon": False}


def circles(radii):
    zeros = np.zeros_like(radii)
    return np.column_stack([radii, zeros, zeros, zeros, np.sqrt(MU / radii), zeros])


def test_5000_states_follow_keplers_law_in_their_order():
    radii = np.random.default_rng(26).uniform(8000, 40000, 5000)
    shares = []
    ends = penumbra_orbits.propagate(
        circles(radii), epoch=datetime.date(2027, 1, 1), years=0.01, forces=KEPLER, progress=shares.append
    )
    angles = np.sqrt(MU / radii**3) * 0.01 * 365.25 * 86400
    assert np.hypot(ends.x_km - radii * np.cos(angles), ends.y_km - radii * np.sin(angles)).max() < 0.5
    assert shares[-1] == 1
    assert shares == sorted(shares)


def test_properties_and_a_history():
    ends = penumbra_orbits.propagate(
        circles(np.array([6778.0, 6778.0])), properties={"amr": [0.01, 0.02]}, epoch="2024-01-01", years=0.02, sample="1 d"
    )
    assert ends.x_km.dims == ("time", "object")
    falls = ends.start_a_km - ends.final_a_km
    assert 1 < falls[0] < falls[1]


def test_a_preset_takes_flags_and_keys_and_keeps_its_files(tmp_path):
    cells = penumbra_orbits.run("geo", size=(4, 3), years=1, orbit={"amr": np.float32(2)}, indicators=["fli"], out=tmp_path)
    assert dict(cells.fli.sizes) == {"a_km": 3, "resonant_angle_deg": 4}
    assert json.loads(cells.scenario)["orbit"] == {"e": 0.002, "i_deg": 0.229183, "amr": 2}
    assert (tmp_path / "map.png").exists()


def test_a_dict_with_a_force_of_its_own():
    forces = {**KEPLER, "custom": [{"acceleration_m_s2": "push * normalize(velocity_km_s)", "parameters": {"push": 1e-4}}]}
    ends = penumbra_orbits.run({"epoch": "2027-01-01", "objects": [{"a_km": 10000}]}, years=0.1, forces=forces)
    assert float(ends.final_a_km[0]) == pytest.approx(MU / (np.sqrt(MU / 10000) - 1e-8 * 365.25 * 86400) ** 2, rel=1e-4)


def test_a_bad_row_is_a_warning_and_a_status():
    with pytest.warns(penumbra_orbits.PenumbraWarning, match="row 1"):
        ends = penumbra_orbits.propagate([[9000, 0, 0, 0, 7, 0], [np.nan] * 6], epoch="2027-01-01", years=0.001)
    assert ends.status.values.tolist() == [0, 3]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: penumbra_orbits.run("geo", forces={"shadwo": "none"}), "did you mean shadow"),
        (lambda: penumbra_orbits.run("geo", yaers=1), "unknown option '--yaers"),
        (lambda: penumbra_orbits.run("--help"), "neither a file nor a preset"),
        (lambda: penumbra_orbits.propagate(np.ones((6, 4)), years=1), r"shape \(6, 4\)"),
        (lambda: penumbra_orbits.propagate(np.ones((3, 6)), properties={"amr": [1, 2]}), "one value, or 3"),
    ],
)
def test_bad_input_is_an_exception(attempt, message):
    with pytest.raises(penumbra_orbits.InputError, match=message):
        attempt()


@pytest.mark.parametrize("code", re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text("utf-8"), re.S))
def test_the_examples_of_the_docs_run(code, tmp_path):
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)


def test_an_axis_takes_an_array_and_a_map_keeps_a_history():
    axes = {"x": {"key": "i_deg", "values": np.geomspace(1, 80, 900)}, "y": {"values": np.array([42100.0, 42200.0])}}
    found = penumbra_orbits.run("geo", grid=axes, years=np.float32(0.01), sample="1 d", indicators=["ranges"], frame="gcrf")
    assert found.e.dims == ("time", "a_km", "i_deg")
    np.testing.assert_array_equal(found.i_deg, axes["x"]["values"])
    np.testing.assert_allclose(found.sampled_i_deg[0, 1], axes["x"]["values"])


def test_a_lifetime_takes_flags_and_numpys_scalars():
    found = penumbra_orbits.lifetime(
        height=np.float32(400), mass=np.int64(4), area=0.03, epoch=np.datetime64("2024-01-01"), draws=np.int32(40), force=np.True_
    )
    assert 0.1 < found.years_p5.item() < found.years_p50.item() < found.years_p95.item() < 2
    assert found.date_p50.values[0] > np.datetime64("2024-02-01")
    assert found.verdict_fcc.item() == "met"
    scenario = {"epoch": "2024-01-01", "orbit": {"height_km": 400, "i_deg": 51.6, "amr": 0.0075, "elements": "mean"}}
    assert penumbra_orbits.lifetime(scenario, draws=40).years_p50.item() == pytest.approx(found.years_p50.item())


def test_futures():
    futures = penumbra_orbits.evolve("futures", years=np.int64(2), runs=2)
    assert futures.objects.shape == (2, 3)
