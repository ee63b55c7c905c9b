"""One opening of an index's file, and the calls that need more than words."""

from __future__ import annotations

import functools
import operator
import os
import warnings
import weakref
from collections.abc import Mapping
from typing import Any

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from . import _arrays, _engine
from ._errors import Notice, UsageError
from ._quick import Quick
from ._types import Recent
from ._words import words

_MOST_CELLS = 1 << 28  # of each array that recent returns: 9 GB in all


def _close(handle: str) -> None:
    if not _engine.forked():
        _engine.call(["close", handle])


class File:
    """The file as it was when opened. It closes once nothing refers to it."""

    def __init__(self, path: str, limits: Mapping[str, object]) -> None:
        self.handle = _engine.new_handle()
        self.close = weakref.finalize(self, _close, self.handle)
        self.close.atexit = False
        self.info: dict[str, Any] = self.ask("open", (path,), limits)
        self.quick = Quick(self.handle, dates=bool(self.info["zone"]))

    def ask(self, verb: str, arguments: tuple[object, ...], keywords: Mapping[str, object]) -> Any:
        return _engine.call(words(verb, self.handle, arguments, keywords))

    @functools.cached_property
    def padded_labels(self) -> npt.NDArray[np.object_]:
        """The labels and then None, which position -1 picks."""
        labels = np.array([*self.ask("labels", (), {}), None], dtype=object)
        labels.flags.writeable = False
        return labels

    def recent(self, vertices: Any, times: Any, k: int, positions: bool) -> Recent:
        k = operator.index(k)
        who, when = _arrays.column_of(vertices, "vertices"), _arrays.column_of(times, "times")
        if who.length != when.length:
            raise UsageError(f"there are {who.length} vertices and {when.length} times")
        if k < 1:
            raise UsageError(f"k must be at least 1, not {k}")
        if max(who.length, 1) * k > _MOST_CELLS:
            raise UsageError(f"{who.length} vertices with k={k} are more than {_MOST_CELLS} cells: ask in batches")
        if who.length and who.form != "int" and (positions or who.form != "text"):
            raise TypeError(
                "positions are whole numbers" if positions else "the vertices must be whole numbers or text"
            )
        shape = (who.length, k)
        neighbours, starts, ends = np.empty(shape, np.int64), np.empty(shape, np.int64), np.empty(shape, np.int64)
        rows = np.empty(shape, np.int64) if self.info["numbered"] else None
        mask = np.empty(shape, np.bool_)
        answers = [_arrays.NOTHING if a is None else pa.py_buffer(a) for a in (neighbours, starts, ends, rows, mask)]
        form = "position" if positions and who.length else who.form
        call = ["recent", self.handle, f"={k}", f"={form}", f"={when.form}"]
        _engine.call(call, [who.values, who.data, when.values, when.data, *answers])
        unit = self.info["time"]
        dtype = {"int": "int64", "float": "float64"}.get(unit) or f"datetime64[{unit}]"
        labelled = self.padded_labels[neighbours] if form == "text" and who.length else neighbours
        return Recent(labelled, starts.view(dtype), ends.view(dtype), rows, mask)


def store(verb: str, data: Any, path: str, keywords: Mapping[str, object]) -> int:
    """Builds or appends, and returns the number of contacts added."""
    if isinstance(data, (str, bytes, os.PathLike)):
        data = [data]
    if isinstance(data, (list, tuple)):
        # The command's name for standard input is a file like any other here.
        files = [os.path.join(".", name) if name == "-" else name for name in map(os.fsdecode, data)]
        if not files:
            raise UsageError("name at least one file")
        reply = _engine.call(words(verb, "", (path, *files), keywords))
    else:
        write = functools.partial(_arrays.write_stream, _arrays.reader_of(data))
        reply = _engine.call(words(verb, "", (path, "-"), keywords), write=write)
    for notice in reply["notices"]:
        warnings.warn(notice, Notice, stacklevel=3)
    return int(reply["added"])
