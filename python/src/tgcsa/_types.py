"""The types of arguments. Each keyword is the command's flag of that name."""

from __future__ import annotations

import datetime
import decimal
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias, TypedDict

import numpy as np
import numpy.typing as npt

Path: TypeAlias = str | os.PathLike[str]
Label: TypeAlias = str | int | bytes | np.integer[Any]
Number: TypeAlias = int | float | decimal.Decimal | np.integer[Any] | np.floating[Any]
Time: TypeAlias = str | Number | datetime.date | np.datetime64
Length: TypeAlias = str | Number | datetime.timedelta | np.timedelta64
Test: TypeAlias = str | tuple[str, Literal["=", "!=", "<", "<=", ">", ">="], Label | Time | Length]
Names: TypeAlias = str | Sequence[str]


class ArrowStream(Protocol):
    """A table of pandas, Polars, pyarrow, DuckDB or any library that exports Arrow."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


Input: TypeAlias = Path | Sequence[Path] | ArrowStream | Mapping[str, Any]


class Range(TypedDict, total=False):
    """The keywords that choose a span of time and test the contacts."""

    from_: Time | None
    to: Time | None
    during: str | int | datetime.date | None
    where: Test | Sequence[Test] | None
    zone: str | datetime.tzinfo | None
    tz: str | datetime.tzinfo | None
    time_format: str | None
    time_unit: Literal["s", "ms", "us", "ns"] | None


class Selection(Range, total=False):
    """The keywords that choose contacts."""

    at: Time | None
    throughout: bool


class Budgeted(Selection, total=False):
    """A selection, and the room for work that may need the disk."""

    memory: str | int | None
    temp_dir: Path | None


class Journeys(Range, total=False):
    """The keywords that say which journeys count."""

    hop: Length | None
    trips: bool
    end_inclusive: bool
    max_steps: int | None
    min_wait: Length | None
    max_wait: Length | None


class Recent(NamedTuple):
    """Arrays with a row of k cells for each vertex: any padding, then its contacts, oldest first."""

    neighbours: npt.NDArray[Any]
    """The other ends, in the form that the vertices were given in. Padding is -1, or None among strings."""
    starts: npt.NDArray[Any]
    """Numbers, padded with 0, or datetime64 in UTC, padded with NaT."""
    ends: npt.NDArray[Any]
    """Likewise. An open end is the largest int64, infinity or NaT."""
    rows: npt.NDArray[np.int64] | None
    """Each contact's place in the input, padded with -1; None unless built with number_rows=True."""
    mask: npt.NDArray[np.bool_]
    """True where a cell holds a contact."""
