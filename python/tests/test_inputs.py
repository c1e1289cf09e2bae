import numpy as np
import pandas as pd
import pytest

import phasefit

pytestmark = pytest.mark.filterwarnings("ignore::phasefit.PhaseFitWarning")

LAYOUTS = {
    "list": lambda t, x: phasefit.phase(list(x), time=list(t)),
    "column": lambda t, x: phasefit.phase(x[:, None], rate=100),
    "integers": lambda t, x: phasefit.phase((1000 * x).astype(np.int16), interval="10ms"),
    "masked": lambda t, x: phasefit.phase(np.ma.masked_array(np.where(t == 5, 1e9, x), t == 5), time=t),
    "keyword": lambda t, x: phasefit.phase(signal=x, time=1000 * t, time_unit="ms"),
    "matrix": lambda t, x: phasefit.phase(np.column_stack([t * 0, x]), signal=2, time=t),
    "time column": lambda t, x: phasefit.phase(pd.DataFrame({"Time (ms)": 1000 * t, "V": x})),
    "named column": lambda t, x: phasefit.phase({"V": x, "clock (min)": t / 60}, time="clock (min)"),
    "index": lambda t, x: phasefit.phase(pd.Series(x, index=t, name="V")),
    "durations": lambda t, x: phasefit.phase(pd.DataFrame({"V": x}, index=pd.to_timedelta(t, unit="s"))),
    "dates": lambda t, x: phasefit.phase(pd.DataFrame({
        "when": pd.Timestamp("2024-03-31", tz="Europe/Paris") + pd.to_timedelta(t, unit="s"), "V": x})),
    "nullable": lambda t, x: phasefit.phase(pd.Series(x, dtype="Float64").mask(t == 5), rate=100),
    "events": lambda t, x: phasefit.phase(events=np.arange(40) / 2),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_period(layout, wave):
    assert LAYOUTS[layout](*wave).period == pytest.approx(0.5, rel=1e-3)


@pytest.mark.parametrize("names", [["V (mV)"], ["t"], ["fs"], ["units"], ["V (mV)", "a/b, \"é\"", "=1+1", "t", "fs"]])
def test_names_and_units_come_back_as_they_went_in(names, wave):
    result = phasefit.rhythms(dict.fromkeys(names, wave[1]), time=wave[0])

    assert list(result.rhythms) == list(result.table("rhythms")["channel"]) == [name.removesuffix(" (mV)") for name in names]
    assert result.data["oscillators"][0]["unit"] == ("mV" if "mV" in names[0] else "")


def test_a_plate_may_have_more_wells_than_rows(wave):
    time, signal = wave[0][:300:5], wave[1][:300:5]

    periods = [rhythm.period.value for rhythm in phasefit.rhythms(np.tile(signal, (70, 1)).T, time=time).rhythms.values()]

    assert periods == pytest.approx([0.5] * 70, rel=0.01)


@pytest.mark.parametrize("arguments, message", [
    (dict(data=np.ones(50)), "no times"),
    (dict(data=np.ones(50), time=np.arange(49)), "equally long"),
    (dict(data=np.ones(50), time=np.arange(50), rate=1), "not both"),
    (dict(data=np.ones((5, 5, 5)), rate=1), "one vector"),
    (dict(data=np.ones(50) * 1j, rate=1), "complex"),
    (dict(data={"V": ["a", "b"]}, rate=1), "must be numbers"),
    (dict(data={"V": np.ones(50)}, time="clock"), "no column 'clock'"),
    (dict(data="a.csv", signal=np.ones(50)), "Beside a file"),
    (dict(data="missing.csv"), "missing.csv"),
    (dict(events={"../a": [1, 2]}), "cannot name"),
])
def test_bad_input_is_refused_with_its_cause(arguments, message):
    with pytest.raises(phasefit.InputError, match=message):
        phasefit.phase(**arguments)
