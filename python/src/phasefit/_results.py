"""What each job returns. A result holds its files in memory, and writes none until it is saved."""

from __future__ import annotations

import csv
import html
import io
import json
import re
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _parts as parts
from ._errors import InputError, PhaseFitWarning, UnanswerableError
from ._inputs import Array, PathLike


def in_python_terms(message: str) -> str:
    """The command's options as keywords: `--time-unit` is `time_unit=`."""
    return re.sub(r"(?<![\w-])--([a-z][a-z-]*)", lambda flag: keyword_for(flag[1]) + "=", message)


def keyword_for(option: str) -> str:
    return "from_" if option == "from" else option.replace("-", "_")


class Result:
    """All that a job found. In Jupyter it shows its report."""

    def __init__(self, files: Mapping[str, bytes], summary: str = "") -> None:
        self._files = dict(files)
        self._summary = summary
        self.data: parts.Json = json.loads(files["result.json"])
        """The whole of result.json."""

    @property
    def html(self) -> str:
        """The report, as a page that needs no other file."""
        return self._files.get("report.html", b"").decode()

    @cached_property
    def warnings(self) -> list[PhaseFitWarning]:
        return [PhaseFitWarning(in_python_terms(each["message"]), each["code"]) for each in self.data["warnings"]]

    @cached_property
    def oscillators(self) -> list[parts.Oscillator]:
        return [parts.oscillator_of(each) for each in self.data["oscillators"]]

    @cached_property
    def responses(self) -> list[parts.Response]:
        return [parts.response_of(each) for each in self.data["responses"]]

    @cached_property
    def links(self) -> list[parts.Link]:
        """Every ordered pair, where couplings were fitted."""
        return [parts.link_of(each) for each in self.data.get("couplings", [])]

    @cached_property
    def rhythms(self) -> dict[str, parts.Rhythm]:
        """By channel, where the result has a table of rhythms."""
        periods = {each["name"]: each.get("period") for each in self.data["oscillators"]}
        channels = self.data.get("rhythms", {}).get("channels", [])
        return {each["name"]: parts.rhythm_of(each, parts.interval_of(periods[each["name"]])) for each in channels}

    @cached_property
    def windows(self) -> dict[str, Result | None]:
        """By name, where windows were compared; None for one that gave no answer."""
        return {each["name"]: each["result"] and type(self)({"result.json": json.dumps(each["result"]).encode()})
                for each in self.data.get("windows", [])}

    def link(self, *, source: str, target: str) -> parts.Link:
        for link in self.links:
            if (link.source, link.target) == (source, target):
                return link
        names = ", ".join(sorted({link.source for link in self.links})) or "none"
        raise InputError(f"There is no link from '{source}' to '{target}'. The coupled oscillators are: {names}.")

    def table(self, name: str) -> dict[str, NDArray[Any]]:
        """The columns of a table such as `phase` or `events`, ready for `pandas.DataFrame`."""
        if f"{name}.csv" not in self._files:
            tables = ", ".join(file[:-4] for file in self._files if file.endswith(".csv"))
            raise InputError(f"This result has no table '{name}'. It has: {tables}.")
        header, *rows = csv.reader(io.StringIO(self._files[f"{name}.csv"].decode(), newline=""))
        return {title: _column([row[i] for row in rows]) for i, title in enumerate(header)}

    def save(self, folder: PathLike) -> None:
        """Writes what the command would have, into a new or empty folder."""
        path = Path(folder)
        if path.exists() and (not path.is_dir() or any(path.iterdir())):
            raise InputError(f"'{path}' is in the way. Name a new or empty folder.")
        path.mkdir(parents=True, exist_ok=True)
        for name, content in self._files.items():
            (path / name).write_bytes(content)

    def __repr__(self) -> str:
        return self._summary or f"<PhaseFit result of {self.data['provenance']['command']}>"

    def _repr_html_(self) -> str | None:
        frame = '<iframe sandbox title="PhaseFit report" style="width: 100%; height: 720px; border: 0" srcdoc="{}"></iframe>'
        return frame.format(html.escape(self.html)) if self.html else None

    def _only(self, items: list[Any], what: str) -> Any:
        if len(items) == 1:
            return items[0]
        error = InputError if items else UnanswerableError
        raise error(f"This result has {len(items)} {what}, not one. Look in .{what}, or in .windows if you gave some.")


def _column(cells: list[str]) -> NDArray[Any]:
    try:
        return np.array([float(cell or "nan") for cell in cells])
    except ValueError:
        # A leading apostrophe is only there to keep a spreadsheet from taking the text for a formula.
        return np.array([re.sub(r"^'(?=[=+@-])", "", cell) for cell in cells])


class PhaseResult(Result):
    """The phase of one oscillator."""

    @property
    def oscillator(self) -> parts.Oscillator:
        only: parts.Oscillator = self._only(self.oscillators, "oscillators")
        return only

    @property
    def period(self) -> float:
        return self.oscillator.period

    @property
    def events(self) -> Array:
        """The times of phase 0."""
        return self.table("events")["time_s"]

    def phase_at(self, times: float | Array) -> Array:
        """The phase, which gains 2π a valid cycle and is NaN outside those."""
        table = self.table("phase")
        if len(set(table["trial"])) > 1:
            raise InputError("Each trial has a clock of its own. Take the phases from .table('phase').")
        return np.asarray(np.interp(times, table["time_s"], table["phase_rad"], left=np.nan, right=np.nan))


class ResponseResult(PhaseResult):
    """One oscillator's phase sensitivity."""

    @property
    def response(self) -> parts.Response:
        only: parts.Response = self._only(self.responses, "responses")
        return only

    @property
    def verdict(self) -> parts.Verdict:
        return self.response.verdict

    @property
    def z(self) -> parts.Curve:
        return self.response.z


class CouplingResult(Result):
    """Who drives whom: see `link` and `links`."""

    @property
    def detected(self) -> list[parts.Link]:
        return [link for link in self.links if link.verdict == "detected"]


class RhythmsResult(Result):
    """Every channel by itself: see `rhythms`, or `table("rhythms")`."""

    @property
    def refused(self) -> dict[str, str]:
        """By channel, why it has no rhythm."""
        return {each["name"]: in_python_terms(each["reason"]) for each in self.data.get("rhythms", {}).get("refused", [])}


class ReductionResult(Result):
    """A model's exact phase reduction, in its own units."""

    @property
    def period(self) -> float:
        return float(self.data["reduction"]["period"])

    @property
    def cycle(self) -> dict[str, parts.Curve]:
        """By variable."""
        return self._by_variable("cycle")

    @property
    def z(self) -> dict[str, parts.Curve]:
        """By variable."""
        return self._by_variable("z")

    @property
    def gamma(self) -> parts.Curve | None:
        gamma = self.data["reduction"]["gamma"]
        return parts.curve_of(gamma) if gamma else None

    def _by_variable(self, key: str) -> dict[str, parts.Curve]:
        return {each["name"]: parts.curve_of({"value": each[key], "lower": [], "upper": []})
                for each in self.data["reduction"]["variables"]}


class SimulationResult(Result):
    """A simulated recording, and the truth behind it."""

    @cached_property
    def recording(self) -> dict[str, NDArray[Any]]:
        """The time and the channels, as `analyze` takes them."""
        return self.table("recording")

    @property
    def z(self) -> parts.Curve | None:
        z = self.data["simulation"]["z"]
        return parts.curve_of(z) if z else None


class PredictionResult(Result):
    """What theory predicts, beside a simulation."""

    @property
    def quantities(self) -> dict[str, parts.Quantity]:
        return {name: parts.Quantity(parts.interval_of(each["predicted"]), parts.optional_interval(each["simulated"]))
                for name, each in self.data["prediction"]["quantities"].items()}
