"""From recordings of oscillators to checked phase models: the sensitivity Z(θ) and the coupling Γ(φ).

    fit = phasefit.prc(voltage, stimulus, time=t)
    fit.verdict, fit.z.value, fit.z.lower, fit.z.upper

Each function runs the command of its name. Any option of that command is a keyword: `--time-unit h` is `time_unit="h"`.
"""

from ._errors import InputError, PhaseFitError, PhaseFitWarning, UnanswerableError
from ._jobs import analyze, coupling, load, phase, prc, predict, reduce, rhythms, simulate
from ._parts import Check, Curve, Entrainment, Interval, Link, Oscillator, Quantity, Response, Rhythm
from ._results import (
    CouplingResult, PhaseResult, PredictionResult, ReductionResult, ResponseResult, Result, RhythmsResult, SimulationResult)
from ._worker import close

__all__ = [
    "analyze", "close", "coupling", "load", "phase", "prc", "predict", "reduce", "rhythms", "simulate",
    "InputError", "PhaseFitError", "PhaseFitWarning", "UnanswerableError",
    "Check", "Curve", "Entrainment", "Interval", "Link", "Oscillator", "Quantity", "Response", "Rhythm",
    "CouplingResult", "PhaseResult", "PredictionResult", "ReductionResult", "ResponseResult", "Result", "RhythmsResult",
    "SimulationResult",
]
