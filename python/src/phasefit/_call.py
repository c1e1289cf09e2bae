"""One call of the command: its temporary folder, its arguments, and what comes back."""

from __future__ import annotations

import os
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from . import _inputs, _worker
from ._errors import InputError, PhaseFitError, UnanswerableError
from ._results import Result, in_python_terms

Kind = TypeVar("Kind", bound=Result)

# The options that may be arrays in place of a channel's name, and in place of a file of times.
CHANNELS = ("signal", "second_signal", "stimulus", "drive")
LISTS = ("events", "stimulus_times")

# From a warning up to the user's line: `run`, then the job's function.
USERS_FRAME = 3


class Call:
    def __init__(self, *command: str) -> None:
        self._words = list(command)
        self._scratch = tempfile.TemporaryDirectory(prefix="phasefit-")
        self._folder = Path(self._scratch.name)

    def __enter__(self) -> Call:
        return self

    def __exit__(self, *_: object) -> None:
        self._scratch.cleanup()

    def add_recording(self, data: Any, time: Any, options: dict[str, Any]) -> None:
        """Arrays among the options are written too, and the options then name them."""
        recording = _inputs.Recording()
        if data is not None and not _inputs.is_path(data):
            recording.add_all(data)
        for role in CHANNELS:
            if _is_array(options.get(role)):
                options[role] = recording.add(options[role], role)
        for role in LISTS:
            options[role] = self._listed(options.get(role), role)

        if _inputs.is_path(data):
            if recording or time is not None:
                raise InputError("Beside a file, name the channels, and leave the time to the file. Or give arrays for all.")
            self._words.append(os.path.abspath(data))
        elif recording:
            has_rate = options.get("rate") is not None or options.get("interval") is not None
            if has_rate and time is not None:
                raise InputError("Give time= or rate=, not both.")
            recording.write(self._folder / "arrays.npz", time, has_rate)
            self._words.append(str(self._folder / "arrays.npz"))

    def add_model(self, model: _inputs.PathLike | Result) -> None:
        """A built-in name, a file, the text of equations, or an earlier result."""
        if isinstance(model, Result):
            model.save(self._folder / "fit")
            model = self._folder / "fit"
        elif isinstance(model, str) and "\n" in model:
            (self._folder / "equations.ode").write_text(model, encoding="utf-8")
            model = self._folder / "equations.ode"
        self._words.append(os.fspath(model))

    def run(self, kind: type[Kind], options: Mapping[str, Any]) -> Kind:
        out = Path(options.get("out") or self._folder / "out")
        for keyword, value in {**options, "out": out}.items():
            if value is not None and value is not False:
                self._words += ["--" + keyword.rstrip("_").replace("_", "-"), *([] if value is True else [_spelled(value)])]
        reply = _worker.run(self._words)
        if reply.exit_code != 0:
            message = reply.errors[max(0, reply.errors.find("error: ")):].removeprefix("error: ").partition("\nSee 'phasefit")[0]
            error = {2: InputError, 3: UnanswerableError}.get(reply.exit_code, PhaseFitError)
            raise error(in_python_terms(message.replace(f"{self._folder}{os.sep}", "").strip()))

        result = kind(read_files(out), in_python_terms(reply.output.rpartition("Report: ")[0].strip()))
        for warning in result.warnings:
            warnings.warn(warning, stacklevel=USERS_FRAME)
        return result

    def _listed(self, times: Any, role: str) -> Any:
        """Several trains of events come by name, which their files then carry."""
        if not isinstance(times, Mapping) and not _is_array(times):
            return times
        paths = []
        for name, train in times.items() if isinstance(times, Mapping) else [(role, times)]:
            if not str(name).strip() or any(mark in str(name) for mark in '/\\:*?"<>|,'):
                raise InputError(f"'{name}' cannot name a train of events. Leave out commas and what a file's name forbids.")
            paths.append(self._folder / f"{name}.csv")
            _inputs.write_times(paths[-1], train)
        return paths


def read_files(folder: Path) -> dict[str, bytes]:
    """A result's own files. It may be someone else's, so its list must not reach outside its folder."""
    files = {"result.json": (folder / "result.json").read_bytes()}
    for name in Result(files).data.get("files", []):
        if Path(name).name == name and (folder / name).is_file():
            files[name] = (folder / name).read_bytes()
    return files


def _is_array(value: Any) -> bool:
    """As opposed to a name, a number or a list of names."""
    if value is None or _inputs.is_path(value) or np.isscalar(value):
        return False
    return not (isinstance(value, (list, tuple)) and len(value) > 0 and all(map(_inputs.is_path, value)))


def _spelled(value: Any) -> str:
    """A mapping is NAME=VALUE,…, in which a pair is a window FROM..TO; any other collection is parted by commas."""
    if _inputs.is_path(value):
        return str(os.fspath(value))
    if isinstance(value, Mapping):
        return ",".join(f"{name}={'..'.join(map(_spelled, each)) if isinstance(each, tuple) else _spelled(each)}"
                        for name, each in value.items())
    if isinstance(value, Iterable):
        return ",".join(map(_spelled, value))
    return "" if value is None else str(value)
