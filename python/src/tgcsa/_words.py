"""Turns arguments and keywords into the words of the command, which the engine parses."""

from __future__ import annotations

import datetime
import decimal
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from ._errors import UsageError

# The flags that read a list as CSV does. For any flag, a list's items are given one at a time.
_QUOTED_LISTS = frozenset({"keep", "missing", "bipartite"})
# For these, False means more than leaving them out.
_OPPOSITES = {"header": "no-header", "comments": "no-comments"}


def words(verb: str, handle: str, arguments: Iterable[object], keywords: Mapping[str, object]) -> list[str]:
    """The words of a call. A keyword that is None or False is left out."""
    result = [verb, handle]
    for argument in arguments:
        result.append("=" + text(argument))
    for keyword, value in keywords.items():
        if value is None:
            continue
        if value is False or value is np.False_:
            if keyword in _OPPOSITES:
                result.append(f"{_OPPOSITES[keyword]}=true")
            continue
        name = keyword.rstrip("_").replace("_", "-")
        if not name or "=" in name:
            raise UsageError(f"there is no keyword {keyword!r}")
        if not isinstance(value, (list, tuple)):
            result.append(f"{name}={text(value)}")
        elif name == "where":
            result.extend(f"where={_test(test)}" for test in ([value] if _is_triple(value) else value))
        elif name in _QUOTED_LISTS:
            result.extend(name + '="' + text(item).replace('"', '""') + '"' for item in value)
        else:
            result.extend(f"{name}={text(item)}" for item in value)
    return result


def _is_triple(test: Any) -> bool:
    return len(test) == 3 and isinstance(test[1], str) and test[1] in {"=", "!=", "<", "<=", ">", ">="}


def _test(test: object) -> str:
    """A test as text. The value of a triple is quoted, so that it may hold anything."""
    if isinstance(test, str):
        return test
    if not isinstance(test, (list, tuple)) or not _is_triple(test):
        raise UsageError(f"a test is a string such as 'cost>=2' or a triple such as ('cost', '>=', 2), not {test!r}")
    name, comparison, value = test
    escaped = "".join(f"\\x{byte:02x}" for byte in text(value).encode("utf-8", "surrogateescape"))
    return f"{text(name)}{comparison}$'{escaped}'"


def text(value: object) -> str:
    """A label, time, length, path or switch as the command would be given it."""
    if type(value) is str:
        return value
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (datetime.timedelta, np.timedelta64)):  # NumPy counts the latter as an integer
        return _length(value)
    if isinstance(value, (int, numbers.Integral)):
        return str(int(value))
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, timezone="UTC"))
    if isinstance(value, (float, np.floating)):
        return np.format_float_positional(value, trim="-")
    if isinstance(value, decimal.Decimal):
        return format(value, "f") if abs(value.adjusted()) < 100 else str(value)
    if isinstance(value, bytes):
        return value.decode("utf-8", "surrogateescape")
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, datetime.tzinfo):
        return str(value)
    if isinstance(value, pa.Scalar):
        return text(value.as_py())
    raise TypeError(f"tgcsa cannot use a {type(value).__name__} here: give text, a number, a time or a length of time")


def _length(value: datetime.timedelta | np.timedelta64) -> str:
    if isinstance(value, datetime.timedelta):
        # A pandas Timedelta has nanoseconds too.
        nanos = value // datetime.timedelta(microseconds=1) * 1000 + getattr(value, "nanoseconds", 0)
    elif np.isnat(value) or np.datetime_data(value.dtype)[0] in {"Y", "M", "generic"}:
        raise UsageError(f"{value!r} is no fixed length of time")
    else:
        nanos = int(value.astype("timedelta64[ns]").astype(np.int64))
    seconds, rest = divmod(abs(nanos), 10**9)
    return f"{'-' if nanos < 0 else ''}{seconds}.{rest:09d}".rstrip("0").rstrip(".") + "s"
