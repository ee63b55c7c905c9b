"""Calls into the Go library, whose side of this is engine/main.go.

ctypes releases the GIL for each of its functions. None of them waits long, so
Python can run its signal handlers in between.
"""

from __future__ import annotations

import ctypes
import functools
import io
import itertools
import json
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from ._errors import BY_KIND, ForkError, UsageError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_ROOM = 2048  # for a reply that comes back at once
_Room = ctypes.c_char * _ROOM

_owner: int | None = None  # the process in which the Go runtime started
_numbers = itertools.count(1)
# The arrays of running calls, which must outlive them even if a second Ctrl-C cuts the clean-up short.
_lent: dict[int, Sequence[pa.Buffer]] = {}
# The function for _quick.py. It is None where the library must not run, as asking for the process's id is slow.
ask_quickly: Callable[..., int] | None = None


def _forget_library() -> None:
    global ask_quickly
    ask_quickly = None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_library)


@functools.cache
def _load() -> ctypes.CDLL:
    global ask_quickly
    suffix = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
    library = ctypes.CDLL(str(Path(__file__).with_name(f"libtgcsa.{suffix}")))
    number, pointer = ctypes.c_int64, ctypes.c_void_p
    signatures: list[tuple[Any, Any, list[Any]]] = [
        (library.tgcsa_start, number, [number, ctypes.c_char_p, number, pointer, number, pointer, number]),
        (library.tgcsa_feed, number, [number, pointer, number]),
        (library.tgcsa_wait, number, [number]),
        (library.tgcsa_take, None, [number, number, pointer, number]),
        (library.tgcsa_end, None, [number]),
    ]
    for function, result, arguments in signatures:
        function.restype, function.argtypes = result, arguments
    ask_quickly = library.tgcsa_ask  # declaring its arguments would slow it
    return library


def forked() -> bool:
    """Whether the Go runtime's threads were left behind in a parent process."""
    return _owner is not None and _owner != os.getpid()


def _library() -> ctypes.CDLL:
    """Loads the library on first use, so that a process may import the package and then fork."""
    global _owner
    if _owner is None:
        _owner = os.getpid()
    elif forked():
        raise ForkError(
            "tgcsa cannot run in a fork of a process that has used it: start workers with "
            'multiprocessing.get_context("spawn"), or for a DataLoader multiprocessing_context="spawn"'
        )
    return _load()


def new_handle() -> str:
    """A name for an index that is about to be opened."""
    return str(next(_numbers))


def call(
    words: list[str],
    arrays: Sequence[pa.Buffer] = (),
    write: Callable[[io.RawIOBase], None] | None = None,
) -> Any:
    """Runs a call, and returns its reply or its table. Write, if given, supplies its input."""
    library = _library()
    text = "\0".join(words).encode("utf-8", "surrogateescape")
    if text.count(0) != len(words) - 1:
        raise UsageError("an argument holds a zero byte")
    number, room, places = next(_numbers), _Room(), None
    if arrays:
        _lent[number] = arrays
        places = (ctypes.c_int64 * (2 * len(arrays)))(*[x for array in arrays for x in (array.address, array.size)])
    size = -1
    try:
        size = library.tgcsa_start(number, text, len(text), places, len(arrays), room, _ROOM)
        if size >= 0:
            return _parse(room.value)
        if write is not None:
            _feed(number, write)
        return _collect(number)
    finally:
        if size < 0 and not forked():
            library.tgcsa_end(number)
        _lent.pop(number, None)


def _parse(text: bytes) -> Any:
    reply = json.loads(text.decode("utf-8", "surrogateescape"))
    if type(reply) is dict and "error" in reply:
        raise BY_KIND[reply["error"]](reply["message"])
    return reply


class _UnwantedError(Exception):
    """The call has stopped reading its input. Its reply says why."""


class _Input(io.RawIOBase):
    def __init__(self, number: int) -> None:
        self._number = number

    def writable(self) -> bool:
        return True

    def write(self, data: ReadableBuffer, /) -> int:
        buffer, done = pa.py_buffer(data), 0
        while done < buffer.size:
            taken = _library().tgcsa_feed(self._number, buffer.address + done, buffer.size - done)
            if taken < 0:
                raise _UnwantedError
            done += taken
        return done


def _feed(number: int, write: Callable[[io.RawIOBase], None]) -> None:
    try:
        write(_Input(number))
    except _UnwantedError:
        return
    _library().tgcsa_feed(number, None, 0)


def _collect(number: int) -> Any:
    size = -1
    while size < 0:
        size = _library().tgcsa_wait(number)
    reply = _parse(_take(number, -1, size).to_pybytes())
    if type(reply) is not dict or "rows" not in reply:
        return reply
    parts = itertools.count()
    arrays = []
    for column in reply["columns"]:
        valid, *values = (_take(number, next(parts), size) for size in column["sizes"])
        kind = _arrow_type(column["kind"], reply["zone"])
        array = pa.Array.from_buffers(kind, reply["rows"], [valid if valid.size else None, *values])
        arrays.append(array.cast(pa.int32()).cast(pa.date32()) if column["kind"] == "D" else array)
    return pa.Table.from_arrays(arrays, names=[column["name"] for column in reply["columns"]])


def _take(number: int, part: int, size: int) -> pa.Buffer:
    buffer = pa.allocate_buffer(size)
    if size:
        _library().tgcsa_take(number, part, buffer.address, size)
    return buffer


_ARROW_TYPES = {
    "int": pa.int64(),
    "D": pa.int64(),
    "float": pa.float64(),
    "wide": pa.decimal128(38, 0),
    "text": pa.large_string(),
    "bytes": pa.large_binary(),
}


def _arrow_type(kind: str, zone: str) -> pa.DataType:
    return _ARROW_TYPES[kind] if kind in _ARROW_TYPES else pa.timestamp(kind, zone)
