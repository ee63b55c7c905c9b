"""Hands tables and arrays to the engine without a loop over their rows."""

from __future__ import annotations

import io
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from ._errors import UsageError

_BATCH_ROWS = 1 << 16
NOTHING = pa.py_buffer(b"")


def reader_of(table: Any) -> pa.RecordBatchReader:
    """The batches of a pandas, Polars or Arrow table, or of a mapping of columns."""
    if isinstance(table, Mapping):
        table = pa.table(dict(table))
    elif type(table).__module__.partition(".")[0] == "pandas" and hasattr(table, "columns"):
        # An index counts as a column only if it has a name.
        table = pa.Table.from_pandas(table, preserve_index=any(table.index.names) or False)
    if not hasattr(table, "__arrow_c_stream__"):
        raise TypeError(
            f"give a path, a list of paths, or a pandas, Polars or Arrow table, not a {type(table).__name__}"
        )
    return pa.RecordBatchReader.from_stream(table)


def write_stream(reader: pa.RecordBatchReader, sink: io.RawIOBase) -> None:
    """Writes the batches as an Arrow IPC stream, which has its end only if all went well."""
    writer = pa.ipc.new_stream(sink, reader.schema)
    for batch in reader:
        for start in range(0, batch.num_rows, _BATCH_ROWS):
            writer.write_batch(batch.slice(start, _BATCH_ROWS))
    writer.close()


class Column(NamedTuple):
    """Values as the engine takes them: 64 bits each, or for "text" offsets into data."""

    form: str  # "int", "float", "text", or a timestamp's unit
    length: int
    values: pa.Buffer
    data: pa.Buffer = NOTHING


def column_of(values: Any, what: str) -> Column:
    """Reads an array, a series or a list of labels or of times."""
    if isinstance(values, np.ndarray):
        return _from_numpy(values, what)
    if isinstance(values, (str, bytes, Mapping)) or not hasattr(values, "__len__"):
        raise TypeError(f"the {what} must be an array or a list, not a {type(values).__name__}")
    if hasattr(values, "__dlpack__") and not isinstance(values, pa.Array):  # a tensor
        return _from_numpy(np.asarray(values), what)
    if isinstance(values, (list, tuple)) and values and isinstance(values[0], np.datetime64):
        return _from_numpy(np.array(values), what)
    if hasattr(values, "__arrow_c_stream__"):
        return _from_arrow(pa.chunked_array(values).combine_chunks(), what)
    return _from_arrow(pa.array(values), what)


def _from_numpy(array: np.ndarray[Any, Any], what: str) -> Column:
    if array.ndim != 1:
        raise UsageError(f"the {what} must have one dimension, not {array.ndim}")
    if type(array) is not np.ndarray and np.ma.is_masked(array):
        raise UsageError(f"one of the {what} is missing")
    kind = array.dtype.kind
    if kind == "i" or (kind == "u" and array.max(initial=0) < 2**63):
        return _fixed("int", array, "int64")
    if kind == "f":
        return _fixed("float", array, "float64")
    if kind != "M":
        return _from_arrow(pa.array(np.asarray(array, dtype=object)), what)
    if np.isnat(array).any():
        raise UsageError(f"one of the {what} is missing")
    unit = np.datetime_data(array.dtype)[0]
    if unit in {"Y", "M", "W", "D"}:
        return _from_arrow(pa.array(array.astype("datetime64[D]")), what)
    unit = {"h": "s", "m": "s"}.get(unit, unit if unit in {"s", "ms", "us"} else "ns")
    return _fixed(unit, array.astype(f"datetime64[{unit}]", copy=False).view(np.int64), "int64")


def _fixed(form: str, array: np.ndarray[Any, Any], dtype: str) -> Column:
    array = np.ascontiguousarray(array, dtype)
    return Column(form, len(array), pa.py_buffer(array))


def _from_arrow(array: pa.Array, what: str) -> Column:
    if isinstance(array, pa.ChunkedArray):
        array = array.combine_chunks()
    if pa.types.is_dictionary(array.type):
        # Arrow cannot pick from the string views that Polars makes.
        words = array.dictionary
        array = (words.cast(pa.large_string()) if pa.types.is_string_view(words.type) else words).take(array.indices)
    kind = array.type
    if array.null_count:
        raise UsageError(f"one of the {what} is missing")
    if len(array) == 0:
        return Column("text", 0, pa.py_buffer(bytes(8)))
    if pa.types.is_integer(kind):
        return _fixed("int", array.cast(pa.int64()).to_numpy(), "int64")
    if pa.types.is_floating(kind):
        return _fixed("float", array.to_numpy(), "float64")
    if pa.types.is_timestamp(kind) and kind.tz:
        return _fixed(kind.unit, array.cast(pa.int64()).to_numpy(), "int64")
    if pa.types.is_timestamp(kind) or pa.types.is_date(kind) or pa.types.is_decimal(kind):
        array = array.cast(pa.large_string())  # which the engine reads in the index's zone
    elif not any(word in str(kind) for word in ("string", "binary")) or pa.types.is_nested(kind):
        raise TypeError(f"the {what} cannot be of type {kind}")
    array = array.cast(pa.large_binary())
    _, offsets, data = array.buffers()
    bounds = np.frombuffer(offsets, np.int64, len(array) + 1, 8 * array.offset)
    return _fixed("text", bounds, "int64")._replace(length=len(array), data=data or NOTHING)
