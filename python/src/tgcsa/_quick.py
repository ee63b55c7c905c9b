"""The short way for a plain edge, out or in, whose other side is engine/quick.go.

It takes labels that are text or whole numbers, and times that a float holds exactly.
For anything else it declines, and the caller asks in words.
"""

from __future__ import annotations

import ctypes
import datetime
import math
import struct
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _engine

EDGE, OUT, IN = range(3)
_DECLINED = -1

_pack = struct.Struct("=qddd").pack
_LABELS = frozenset({str, int, np.str_, np.int64, np.int32})
_NUMBERS = frozenset({int, np.int64, np.int32})
_EXACT_NUMBERS, _EXACT_MICROSECONDS = 2**53, 2.0**32

_ROOM = 1 << 18
_Room = ctypes.c_char * _ROOM
_rooms: list[ctypes.Array[ctypes.c_char]] = []  # that no call is using


class Quick:
    """Asks one open index."""

    __slots__ = ("_dates", "_handle")

    def __init__(self, handle: str, dates: bool) -> None:
        self._handle, self._dates = handle, dates

    def edge(self, source: object, target: object, selection: Mapping[str, Any]) -> bool | None:
        if type(source) not in _LABELS or type(target) not in _LABELS:
            return None
        found = self._ask(EDGE, f"{self._handle}\0{source}\0{target}", selection, None, 0)
        return None if found == _DECLINED else found == 1

    def neighbours(self, op: int, vertex: object, selection: Mapping[str, Any]) -> list[str] | None:
        if type(vertex) not in _LABELS:
            return None
        try:
            room = _rooms.pop()
        except IndexError:
            room = _Room()
        size = self._ask(op, f"{self._handle}\0{vertex}", selection, room, _ROOM)
        text: bytes = room[: max(size - 1, 0)]  # type: ignore[assignment]
        _rooms.append(room)
        if size == _DECLINED:
            return None
        return text.decode("utf-8", "surrogateescape").split("\0") if size else []

    def _ask(self, op: int, words: str, selection: Mapping[str, Any], room: object, room_size: int) -> int:
        at = start = end = math.nan
        for keyword, time in selection.items():
            if not self._dates:
                if type(time) not in _NUMBERS or not -_EXACT_NUMBERS < time < _EXACT_NUMBERS:
                    return _DECLINED
            elif type(time) is datetime.datetime or _is_whole_microseconds(time):
                if time.tzinfo is None:
                    return _DECLINED
                time = time.timestamp()
                if not -_EXACT_MICROSECONDS < time < _EXACT_MICROSECONDS:
                    return _DECLINED
            else:
                return _DECLINED
            if keyword == "from_":
                start = time
            elif keyword == "to":
                end = time
            elif keyword == "at":
                at = time
            else:
                return _DECLINED
        text, ask = words.encode("utf-8", "surrogateescape"), _engine.ask_quickly
        return _DECLINED if ask is None else ask(_pack(op, at, start, end), text, len(text), room, room_size)


def _is_whole_microseconds(time: object) -> bool:
    """Whether it is a pandas Timestamp with no nanoseconds."""
    return isinstance(time, datetime.datetime) and getattr(time, "nanosecond", None) == 0
