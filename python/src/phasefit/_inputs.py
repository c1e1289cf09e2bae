"""Writes arrays and frames as files that the command reads."""

from __future__ import annotations

import os
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Array = NDArray[np.float64]
PathLike = Union[str, "os.PathLike[str]"]

# A file; one signal; a matrix with a column for each channel; or signals by name, as in a pandas frame.
Data = Union[PathLike, ArrayLike, Mapping[str, ArrayLike]]

TIME_NAME = re.compile(r"(t|time)([ _(\[].*)?", re.IGNORECASE)


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def numbers(values: Any, what: str) -> Array:
    """A vector in which NaN marks what is missing."""
    if np.iscomplexobj(values):
        raise InputError(f"The {what} is complex. Give its real part, or its angle.")
    try:
        if hasattr(values, "to_numpy"):
            values = values.astype(float).to_numpy()
        if hasattr(values, "filled"):
            values = values.astype(float).filled(np.nan)
        vector = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as cause:
        raise InputError(f"The {what} must be numbers: {cause}.") from None
    if vector.ndim == 0 or vector.size != max(vector.shape):
        raise InputError(f"The {what} must be one vector, but has the shape {vector.shape}.")
    return vector.ravel()


def is_clock(values: Any) -> bool:
    """Whether these are dates or durations."""
    return getattr(getattr(values, "dtype", None), "kind", "") in ("m", "M")


def seconds(values: Any, what: str) -> Array:
    """Dates count from the first."""
    if not is_clock(values):
        return numbers(values, what)
    clock = np.asarray(getattr(values, "values", values))
    return np.asarray((clock - clock[0] if clock.dtype.kind == "M" else clock) / np.timedelta64(1, "s"), dtype=float)


def name_and_unit(label: str) -> tuple[str, str]:
    """As in the heading of a table: `V (mV)`."""
    parts = re.fullmatch(r"(.+?)\s+[(\[]([^()\[\]]+)[)\]]", label)
    return (parts[1], parts[2]) if parts else (label, "")


class Recording:
    """Channels on one clock."""

    def __init__(self) -> None:
        self._columns: dict[str, Any] = {}
        self._index: Any = None

    def __bool__(self) -> bool:
        return bool(self._columns)

    def add(self, values: Any, role: str) -> str:
        """Adds one signal under its own name, or else its role's, and gives the channel's name."""
        label = getattr(values, "name", None)
        self._put(label if isinstance(label, str) and label not in self._columns else role, values)
        return name_and_unit(list(self._columns)[-1])[0]

    def add_all(self, data: Any) -> None:
        if isinstance(data, Mapping) or hasattr(data, "columns"):
            for label, values in data.items():
                self._put(str(label), values)
            return
        try:
            matrix = np.asanyarray(data)
        except ValueError:
            raise InputError("The channels differ in length. Give them on one clock.") from None
        if matrix.ndim != 2 or 1 in matrix.shape:
            self.add(data, "signal")
            return
        for number, column in enumerate(matrix.T, 1):
            self._put(f"Channel {number}", column)

    def write(self, path: Path, time: Any, has_rate: bool) -> None:
        """The time is a vector, or a column's name. Without it or a rate, a column named as time or a frame's index serves."""
        columns = dict(self._columns)
        if time is None and not has_rate:
            time = next((label for label, each in columns.items() if TIME_NAME.fullmatch(label) or is_clock(each)), self._index)
            if time is None:
                raise InputError("The data have no times. Give time=, the times in seconds, or rate=, the samples a second.")
        label = time if isinstance(time, str) else str(getattr(time, "name", ""))
        if isinstance(time, str):
            if time not in columns:
                raise InputError(f"There is no column '{time}' to take the time from. The columns are {', '.join(columns)}.")
            time = columns.pop(time)

        arrays = {label: numbers(values, f"channel '{label}'") for label, values in columns.items()}
        clock: dict[str, Array] = {}
        if time is not None:
            has_unit = not is_clock(time) and (TIME_NAME.fullmatch(label) or name_and_unit(label)[1])
            key = label if TIME_NAME.fullmatch(label) else f"time ({name_and_unit(label)[1]})"
            clock[key if has_unit else "time"] = seconds(time, "time")
        lengths = {label: len(values) for label, values in (clock | arrays).items()}
        if not arrays or len(set(lengths.values())) > 1:
            raise InputError(f"The time and at least one channel must be equally long, but the lengths are {lengths}.")

        # The command takes a matrix's longer side for time, so a plate with more wells than rows goes as single vectors.
        names, units = zip(*map(name_and_unit, arrays))
        stored: dict[str, Any] = dict(zip(names, arrays.values()))
        if len(arrays) < min(lengths.values()):
            stored = {"samples": np.column_stack(list(arrays.values())), "labels": np.array(names), "units": np.array(units)}
            if len(arrays) == 1:
                stored = {names[0]: stored["samples"].ravel(), "unit" if names[0] == "units" else "units": np.array(units)}
        _save(path, clock | stored)

    def _put(self, label: str, values: Any) -> None:
        if label in self._columns:
            raise InputError(f"Two channels are called '{label}'. Give each a name of its own.")
        self._columns[label] = values

        # A frame's default index only counts its rows.
        index = getattr(values, "index", None)
        if self._index is None and (is_clock(index) or getattr(getattr(index, "dtype", None), "kind", "") == "f"
                                    or TIME_NAME.fullmatch(str(getattr(index, "name", "")))):
            self._index = index


def _save(path: Path, arrays: Mapping[str, Any]) -> None:
    """As numpy.savez, but under any names, and without the date that would change the file's hash from call to call."""
    with zipfile.ZipFile(path, "w") as archive:
        for name, array in arrays.items():
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as member:
                np.save(member, array)


def write_times(path: Path, times: Any) -> None:
    """Event times, one a line. A second column holds the sizes of pulses."""
    if np.ndim(times) == 2 and np.shape(times)[1] == 2:
        rows = np.column_stack([numbers(column, "list of pulses") for column in np.asarray(times).T])
        np.savetxt(path, rows, fmt="%.17g", delimiter=",", header="time,size", comments="")
    else:
        np.savetxt(path, seconds(times, "list of times"), fmt="%.17g", header="time", comments="")
