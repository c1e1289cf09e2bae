"""One function for each command."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, Union

from numpy.typing import ArrayLike

from ._call import Call, read_files
from ._errors import InputError
from ._inputs import Data, PathLike
from ._results import (
    CouplingResult, PhaseResult, PredictionResult, ReductionResult, ResponseResult, Result, RhythmsResult, SimulationResult)

# A channel's samples, or its name.
Channel = Union[ArrayLike, str, None]

# Times in seconds, or a file of them.
Times = Union[ArrayLike, PathLike, None]


def analyze(data: Data | None = None, *, time: Channel = None, rate: float | None = None, **options: Any) -> Result:
    """Picks the channels and the analyses that suit a recording, and runs them.

    `data` is a file, a pandas frame, a mapping of names to arrays, a matrix with a column for each channel, or one array.
    `time` is in seconds, or names a column; `rate`, in samples a second, serves in its place.
    """
    options["rate"] = rate
    with Call("analyze") as call:
        call.add_recording(data, time, options)
        return call.run(Result, options)


def phase(data: Data | None = None, *, time: Channel = None, rate: float | None = None, signal: Channel = None,
          events: Times = None, **options: Any) -> PhaseResult:
    """Finds one oscillator's phase, period and mean waveform, from its signal or from the times of its events."""
    options.update(rate=rate, signal=signal, events=events)
    with Call("phase") as call:
        call.add_recording(data, time, options)
        return call.run(PhaseResult, options)


def rhythms(data: Data, *, time: Channel = None, rate: float | None = None, drive: Channel = None,
            drive_period: float | str | None = None, **options: Any) -> RhythmsResult:
    """Gives every channel's period, amplitude, damping and phase, and whether a periodic drive entrains it."""
    options.update(rate=rate, drive=drive, drive_period=drive_period)
    with Call("rhythms") as call:
        call.add_recording(data, time, options)
        return call.run(RhythmsResult, options)


def prc(data: Data | None = None, stimulus: Channel = None, *, time: Channel = None, rate: float | None = None,
        signal: Channel = None, events: Times = None, stimulus_times: Times = None, **options: Any) -> ResponseResult:
    """Fits and checks the phase sensitivity Z(θ).

        prc(voltage, current, time=t)
        prc("recording.csv", signal="V", stimulus="I")
        prc(events=spikes, stimulus_times=pulses)
    """
    options.update(rate=rate, signal=signal, stimulus=stimulus, events=events, stimulus_times=stimulus_times)
    with Call("prc") as call:
        call.add_recording(data, time, options)
        return call.run(ResponseResult, options)


def coupling(data: Data | None = None, *, time: Channel = None, rate: float | None = None,
             events: Mapping[str, ArrayLike] | Times = None, **options: Any) -> CouplingResult:
    """Finds who drives whom, and fits the coupling functions Γ(φ). Trains of events are given by name."""
    options.update(rate=rate, events=events)
    with Call("coupling") as call:
        call.add_recording(data, time, options)
        return call.run(CouplingResult, options)


def reduce(model: PathLike, **options: Any) -> ReductionResult:
    """Gives the exact phase reduction of a built-in model, an .ode file, or the text of one: `reduce(name, set={"mu": 2})`."""
    with Call("reduce") as call:
        call.add_model(model)
        return call.run(ReductionResult, options)


def simulate(model: PathLike | Result, **options: Any) -> SimulationResult:
    """Runs a virtual experiment on a model or on an earlier fit."""
    with Call("simulate") as call:
        call.add_model(model)
        return call.run(SimulationResult, options)


def predict(question: Literal["forcing", "impulses", "noise", "pair"], model: PathLike | Result,
            **options: Any) -> PredictionResult:
    """Predicts what an input or a partner does to a model or to an earlier fit."""
    with Call("predict", question) as call:
        call.add_model(model)
        return call.run(PredictionResult, options)


def load(folder: PathLike) -> Result:
    """Opens the folder of a result that was saved, or that the command wrote."""
    kinds: dict[str, type[Result]] = {
        "phase": PhaseResult, "rhythms": RhythmsResult, "prc": ResponseResult, "coupling": CouplingResult,
        "reduce": ReductionResult, "simulate": SimulationResult, "predict": PredictionResult}
    try:
        files = read_files(Path(folder))
        data = Result(files).data
        version, command = data["formatVersion"], data["provenance"]["command"]
    except (OSError, ValueError, KeyError, AttributeError) as cause:
        raise InputError(f"'{folder}' holds no result of PhaseFit: {cause}. Name the folder that has result.json.") from None
    if version > 1:
        raise InputError(f"'{folder}' has format {version}, and only format 1 can be read. Update PhaseFit.")
    return kinds.get(command.partition(" ")[0], Result)(files)
