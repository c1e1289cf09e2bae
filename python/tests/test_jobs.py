import json
import subprocess
import sys
import warnings

import numpy as np
import pytest

import phasefit

pytestmark = pytest.mark.filterwarnings("ignore::phasefit.PhaseFitWarning")


@pytest.fixture(scope="module")
def fit(flasher):
    time, voltage, current = flasher
    return phasefit.prc(voltage, current, time=time)


def test_arrays_a_path_and_the_command_give_the_same_z(fit, samples, tmp_path):
    by_path = phasefit.prc(samples / "led-pulses.csv", signal="V2", stimulus="Stimulus")
    subprocess.run([sys.executable, "-m", "phasefit", "prc", samples / "led-pulses.csv", "--signal", "V2", "--stimulus",
                    "Stimulus", "--out", tmp_path], check=True, capture_output=True)
    stored = json.loads((tmp_path / "result.json").read_bytes())["responses"][0]["z"]["value"]

    assert fit.verdict == "detected"
    assert list(by_path.z.value) == stored
    np.testing.assert_allclose(fit.z.value, stored, atol=1e-6 * np.ptp(stored))


def test_a_fit_is_saved_opened_and_predicts(fit, tmp_path):
    fit.save(tmp_path / "fit")
    again = phasefit.load(tmp_path / "fit")
    width = phasefit.predict("forcing", again, amplitude=0.05).quantities["width"].predicted

    # A sine of amplitude A locks over A times the size of Z's first harmonic.
    assert width.value == pytest.approx(0.05 * abs(np.fft.rfft(again.z.value)[1]) / 128, rel=0.02)
    with pytest.raises(phasefit.InputError, match="in the way"):
        fit.save(tmp_path)


def test_the_report_shows_in_a_notebook_without_running_anything(fit):
    assert fit._repr_html_().startswith("<iframe sandbox ")
    assert "&lt;svg" in fit._repr_html_()
    assert repr(fit).startswith("Response detected")


def test_the_phase_is_that_of_the_wave(wave):
    time, signal = wave
    result = phasefit.phase(signal, rate=100, origin="maximum")

    assert result.period == pytest.approx(0.5, rel=1e-3)
    np.testing.assert_allclose(np.cos(result.phase_at(time[300:1700])), signal[300:1700], atol=0.06)
    np.testing.assert_allclose(np.sin(4 * np.pi * result.events), 0, atol=0.05)


def test_the_reduction_of_equations_as_text_is_the_closed_form():
    result = phasefit.reduce("par w=1\nx'=x-w*y-x*(x^2+y^2)\ny'=y+w*x-y*(x^2+y^2)\ninit x=1\n", set={"w": 2})

    assert result.period == pytest.approx(np.pi)
    np.testing.assert_allclose(result.z["x"].value, -np.sin(result.z["x"].phase), atol=1e-6)


def test_a_simulation_goes_straight_into_an_analysis():
    simulation = phasefit.simulate("stuart-landau", cycles=200, samples_per_cycle=40.3, seed=2)
    [response] = phasefit.analyze(simulation.recording, origin="maximum").responses

    assert np.linalg.norm(response.z.value - simulation.z.value) < 0.25 * np.linalg.norm(simulation.z.value)


def test_trains_of_events_give_their_link():
    random, follower = np.random.default_rng(1), [0.0]
    leader = np.cumsum(random.normal(1, 0.01, 400))
    while follower[-1] < leader[-1] - 2:
        lag = np.interp(follower[-1], leader, np.arange(400))
        follower.append(follower[-1] + 1.1 + 0.03 * np.sin(2 * np.pi * lag) + random.normal(0, 0.01))
    pair = phasefit.coupling(events={"leader": leader, "follower": follower})

    assert [(link.source, link.target) for link in pair.detected] == [("leader", "follower")]
    with pytest.raises(phasefit.InputError, match="follower, leader"):
        pair.link(source="leader", target="nobody")


def test_a_plate_gives_its_rhythms_and_windows(samples):
    plate = phasefit.rhythms(samples / "plate.csv", drive_period="24h")

    assert list(plate.refused) == ["D5", "D6"]
    assert plate.rhythms["B1"].period.value == pytest.approx(26 * 3600, rel=0.02)
    assert plate.rhythms["B1"].entrainment.verdict == "none"
    assert list(plate.table("rhythms")["channel"][:2]) == ["A1", "A2"]


def test_windows_are_given_as_pairs(wave):
    result = phasefit.phase(wave[1], rate=100, windows={"early": (None, 10), "late": (10, None)})

    assert [window.period for window in result.windows.values()] == pytest.approx([0.5, 0.5], rel=1e-3)


def test_a_curve_that_cannot_be_had_is_not_zero():
    curve = phasefit._parts.curve_of({"value": [0, 0], "lower": [], "upper": []}, "unidentifiable")

    assert np.isnan(curve.value).all()


def test_warnings_point_at_the_callers_line_and_carry_their_code(wave):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        phasefit.phase(wave[1][::6], rate=100 / 6)

    assert [(each.message.code, each.filename) for each in caught] == [("few-samples", __file__)]


def test_refusals_are_exceptions_that_name_keywords(wave):
    with pytest.raises(phasefit.UnanswerableError, match="does not oscillate"):
        phasefit.phase(np.zeros(1000), rate=100)
    with pytest.raises(phasefit.InputError, match="^time_unit= needs a unit of time"):
        phasefit.phase(wave[1], time=wave[0], time_unit="furlong")
    with pytest.raises(phasefit.InputError, match="has no option colour="):
        phasefit.phase(wave[1], rate=100, colour="red")
