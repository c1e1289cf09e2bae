"""The pieces of a result. Times are in seconds and phases in radians."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from ._inputs import Array

Json = dict[str, Any]
Verdict = Literal["detected", "none", "unidentifiable"]


class Interval(NamedTuple):
    """An estimate with its 95% interval."""

    value: float
    lower: float
    upper: float


@dataclass(frozen=True, eq=False)
class Curve:
    """A function of phase with its pointwise 95% band, which is NaN where there is none. Call it to interpolate."""

    value: Array = field(repr=False)
    lower: Array = field(repr=False)
    upper: Array = field(repr=False)

    @property
    def phase(self) -> Array:
        return np.linspace(0, 2 * np.pi, len(self.value), endpoint=False)

    def __call__(self, phase: float | Array) -> Array:
        return np.asarray(np.interp(phase, self.phase, self.value, period=2 * np.pi))


@dataclass(frozen=True)
class Check:
    """One test of a fit against the data."""

    name: str
    outcome: Literal["passed", "doubtful", "skipped"]
    summary: str


@dataclass(frozen=True, eq=False)
class Oscillator:
    """`origin` says in words where phase 0 lies. Event times have no waveform."""

    name: str
    period: float
    period_interval: Interval | None
    cycles: int
    method: str
    origin: str
    waveform: Curve | None = field(repr=False)


@dataclass(frozen=True, eq=False)
class Response:
    """Z(θ) in rad per (stimulus unit · s), which is NaN where the verdict is `unidentifiable`."""

    oscillator: str
    stimulus: str
    verdict: Verdict
    reason: str = field(repr=False)
    z: Curve = field(repr=False)
    checks: list[Check] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Link:
    """Γ(φ) in rad/s, which is NaN where the verdict is `unidentifiable`. The ratio is the target's turns to the source's."""

    source: str
    target: str
    verdict: Verdict
    reason: str = field(repr=False)
    ratio: tuple[int, int]
    gamma: Curve = field(repr=False)
    strength: Interval | None


@dataclass(frozen=True)
class Entrainment:
    """The ratio is the channel's turns to the drive's, and the phase is the drive's at the channel's peaks."""

    verdict: Verdict
    ratio: tuple[int, int]
    phase: float | None


@dataclass(frozen=True)
class Rhythm:
    """One channel's rhythm. Noise shows as clear a one with a chance of about 10 to the minus `evidence`."""

    name: str
    period: Interval
    amplitude: float
    damping: Interval | None
    first_peak: float
    lead: float | None
    evidence: float
    entrainment: Entrainment | None


@dataclass(frozen=True)
class Quantity:
    """A prediction, and the same from a simulation where there was one."""

    predicted: Interval
    simulated: Interval | None


def interval_of(json: Json) -> Interval:
    return Interval(*(np.nan if json[key] is None else json[key] for key in Interval._fields))


def optional_interval(json: Json | None) -> Interval | None:
    return None if json is None else interval_of(json)


def curve_of(json: Json, verdict: str = "detected") -> Curve:
    """The file holds zeros for a curve that could not be had, and those would pass for an answer."""
    missing = [np.nan] * len(json["value"])
    return Curve(*(np.array(missing if verdict == "unidentifiable" else json[key] or missing, dtype=float)
                   for key in ("value", "lower", "upper")))


def oscillator_of(json: Json) -> Oscillator:
    return Oscillator(json["name"], 2 * np.pi / json["omega"], optional_interval(json.get("period")), json["cycles"],
                      json["method"], json["origin"], curve_of(json["waveform"]) if json["waveform"] else None)


def response_of(json: Json) -> Response:
    checks = [Check(check["name"], check["outcome"], check["summary"]) for check in json["checks"]]
    return Response(json["oscillator"], json["stimulus"], json["verdict"], json["reason"],
                    curve_of(json["z"], json["verdict"]), checks)


def link_of(json: Json) -> Link:
    return Link(json["source"], json["target"], json["verdict"], json["reason"], (json["targetTurns"], json["sourceTurns"]),
                curve_of(json["gamma"], json["verdict"]), optional_interval(json["strength"]))


def rhythm_of(json: Json, period: Interval) -> Rhythm:
    locking = json["entrainment"]
    entrainment = locking and Entrainment(locking["verdict"], (locking["channelTurns"], locking["driveTurns"]), locking["phase"])
    return Rhythm(json["name"], period, json["amplitude"], optional_interval(json["damping"]), json["firstPeak"], json["lead"],
                  json["evidence"], entrainment)
