"""The public functions, and Index."""

from __future__ import annotations

import os
import tempfile
from typing import TYPE_CHECKING, Any, Literal, Self, Unpack, cast, get_args, overload

import numpy as np
import numpy.typing as npt
import pyarrow as pa

from . import _engine
from ._errors import ClosedError, UsageError
from ._file import File, store
from ._quick import IN, OUT
from ._types import Budgeted, Input, Journeys, Label, Length, Names, Path, Range, Recent, Selection
from ._words import words

if TYPE_CHECKING:
    import networkx

Query = Literal["edge", "out", "in", "snapshot", "activated", "deactivated", "contacts", "vertices"]


@overload
def build(data: Input, path: Path, *, dry_run: Literal[False] = False, **flags: Any) -> Index: ...
@overload
def build(data: Input, path: Path | None = None, *, dry_run: Literal[True], **flags: Any) -> pa.Table: ...
def build(data: Input, path: Path | None = None, *, dry_run: bool = False, **flags: Any) -> Any:
    """Builds an index at path from files or a table, and opens it.

    The keywords are the flags of `tgcsa build`, such as source, target, start, end,
    keep, number_rows, zone, undirected and force. Its notices come as warnings.
    A dry run writes no index, and returns the first contacts as they would be stored.
    """
    if dry_run:
        with tempfile.TemporaryDirectory(dir=flags.get("temp_dir")) as folder:
            first = os.path.join(folder, "first.tg")
            store("build", data, first, {**flags, "dry_run": True})
            with Index(first) as index:
                return index.contacts()
    if path is None:
        raise UsageError("give the path of the index to write")
    store("build", data, os.fsdecode(path), flags)
    return Index(path)


def open(path: Path, *, memory: str | int | None = None, temp_dir: Path | None = None) -> Index:
    """Opens the index at path. Memory bounds the work of totals, motifs and recent."""
    return Index(path, memory=memory, temp_dir=temp_dir)


class Index:
    """An open index. Threads may share it, and pickling sends only its path.

    It shows the file as it was when opened, or last changed through this object.
    """

    def __init__(self, path: Path, *, memory: str | int | None = None, temp_dir: Path | None = None) -> None:
        self._path = os.path.abspath(os.fsdecode(path))
        self._limits = {"memory": memory, "temp_dir": temp_dir}
        self._opened: File | None = File(self._path, self._limits)

    @property
    def _file(self) -> File:
        file = self._opened
        if file is None:
            raise ClosedError("the index is already closed")
        return file

    def close(self) -> None:
        """Stops running queries and lets go of the file. Closing again does nothing."""
        file, self._opened = self._opened, None
        if file is not None:
            file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> tuple[str, dict[str, Any]]:
        self._check_open()
        return self._path, self._limits

    def __setstate__(self, state: tuple[str, dict[str, Any]]) -> None:
        self._path, self._limits = state
        self._opened = File(self._path, self._limits)

    def __repr__(self) -> str:
        return f"<tgcsa.Index {self._path!r}, {'closed' if self._opened is None else f'{len(self)} contacts'}>"

    def __len__(self) -> int:
        """The number of contacts."""
        return int(self._file.info["contacts"])

    @property
    def filename(self) -> str:
        """The file's absolute path."""
        return self._path

    @property
    def undirected(self) -> bool:
        """Whether (u, v) and (v, u) are one edge."""
        return bool(self._file.info["undirected"])

    @property
    def columns(self) -> list[str]:
        """The names of the kept columns."""
        return list(self._file.info["columns"])

    @property
    def zone(self) -> str | None:
        """The zone of the times, or None if they are numbers."""
        return self._file.info["zone"] or None

    @property
    def labels(self) -> npt.NDArray[np.object_]:
        """Every vertex's label, by position. Positions change when contacts are appended or deleted."""
        return self._file.padded_labels[:-1]

    @property
    def lifetime(self) -> tuple[Any, Any] | None:
        """The first start and the last end, or None if there are no contacts."""
        times = self._file.ask("lifetime", (), {})[0].to_pylist()
        return (times[0], times[1]) if times else None

    def edge(self, source: Label, target: Label, **selection: Unpack[Selection]) -> bool:
        """Whether a selected contact goes from source to target."""
        file = self._file
        found = file.quick.edge(source, target, selection)
        return cast("bool", file.ask("edge", (source, target), selection)) if found is None else found

    def out(self, source: Label, **selection: Unpack[Selection]) -> list[str]:
        """The distinct targets of the selected contacts from source."""
        file = self._file
        found = file.quick.neighbours(OUT, source, selection)
        return cast("list[str]", file.ask("out", (source,), selection)) if found is None else found

    def in_(self, target: Label, **selection: Unpack[Selection]) -> list[str]:
        """The distinct sources of the selected contacts to target."""
        file = self._file
        found = file.quick.neighbours(IN, target, selection)
        return cast("list[str]", file.ask("in", (target,), selection)) if found is None else found

    def vertices(self, **selection: Unpack[Selection]) -> list[str]:
        """The distinct ends of the selected contacts."""
        return cast("list[str]", self._file.ask("vertices", (), selection))

    def snapshot(self, **selection: Unpack[Selection]) -> pa.Table:
        """The distinct edges of the selected contacts: source, target."""
        return self._file.ask("snapshot", (), selection)

    def activated(self, **selection: Unpack[Selection]) -> pa.Table:
        """The distinct edges with a contact that starts in the window: source, target."""
        return self._file.ask("activated", (), selection)

    def deactivated(self, **selection: Unpack[Selection]) -> pa.Table:
        """The distinct edges with a contact that ends in the window: source, target."""
        return self._file.ask("deactivated", (), selection)

    def contacts(
        self,
        source: Label | None = None,
        target: Label | None = None,
        *,
        first: int | None = None,
        last: int | None = None,
        **selection: Unpack[Selection],
    ) -> pa.Table:
        """The selected contacts: source, target, start, end and the kept columns. An open end is null."""
        keywords = {"first": first, "last": last, **selection}
        if source is None and target is not None:
            return self._file.ask("contacts to", (target,), keywords)
        return self._file.ask("contacts", tuple(v for v in (source, target) if v is not None), keywords)

    def count(self, query: Query = "contacts", *vertices: Label, **selection: Unpack[Selection]) -> int:
        """The number of answers to a query, without listing them."""
        if query not in get_args(Query):
            raise UsageError(f"there is no query {query!r} to count")
        return cast("int", self._file.ask(query, vertices, {**selection, "count": True}))

    def total(
        self,
        by: Names | None = None,
        of: Names | None = None,
        *,
        step: Length | None = None,
        top: int | None = None,
        **selection: Unpack[Budgeted],
    ) -> pa.Table:
        """A row for each group of the selected contacts: its keys, then its measures."""
        return self._file.ask("total", (), {"by": by, "of": of, "step": step, "top": top, **selection})

    def series(self, step: Length, *, width: Length | None = None, **selection: Unpack[Range]) -> pa.Table:
        """A row for each window of time, with the size of its graph."""
        return self._file.ask("series", (), {"step": step, "width": width, **selection})

    def reach(self, source: Label, *, backward: bool = False, **rules: Unpack[Journeys]) -> pa.Table:
        """Whom journeys from source reach: vertex, arrival. Backward, who reaches it: vertex, departure."""
        return self._file.ask("reach", (source,), {"backward": backward, **rules})

    def path(
        self,
        source: Label,
        target: Label,
        *,
        best: Literal["earliest", "latest", "fastest", "shortest"] | None = None,
        **rules: Unpack[Journeys],
    ) -> pa.Table | None:
        """The steps of the best journey, or None if there is none: source, target, leave, arrive."""
        return self._file.ask("path", (source, target), {"best": best, **rules})

    def motifs(self, delta: Length, *, per_vertex: bool = False, **selection: Unpack[Budgeted]) -> pa.Table:
        """The 6 by 6 table of motif counts, or with per_vertex a row of 36 counts for each vertex."""
        return self._file.ask("motifs", (), {"delta": delta, "per_vertex": per_vertex, **selection})

    def recent(self, vertices: Any, times: Any, k: int = 10, *, positions: bool = False) -> Recent:
        """For each vertex, the k contacts at either end of it that started last, strictly before its time.

        Vertices and times are arrays, series, tensors or lists of one length. With
        positions, vertices and neighbours are places in `labels`, which is the
        fastest way for labels that are not numbers.
        """
        return self._file.recent(vertices, times, k, bool(positions))

    def to_networkx(self, *, multigraph: bool = False, **selection: Unpack[Selection]) -> networkx.Graph[str]:
        """The graph of the selected contacts. Each edge has their number as its attribute "contacts".

        A multigraph has an edge for each contact, with its start, end and kept columns.
        """
        import networkx

        graph: networkx.Graph[str]
        if multigraph:
            graph = networkx.MultiGraph() if self.undirected else networkx.MultiDiGraph()
            edges = self.contacts(**selection)
        else:
            graph = networkx.Graph() if self.undirected else networkx.DiGraph()
            edges = self.total(["source", "target"], **selection)
        attributes = edges.select(range(2, edges.num_columns)).to_pylist()
        graph.add_edges_from(zip(edges[0].to_pylist(), edges[1].to_pylist(), attributes, strict=True))
        return graph

    def append(self, data: Input, **flags: Any) -> int:
        """Adds the contacts of files or a table, and returns how many. The keywords are those of `tgcsa append`."""
        self._check_open()
        try:
            return store("append", data, self._path, {**self._limits, **flags})
        finally:
            self._reopen()

    def delete(self, *, dry_run: bool = False, **selection: Unpack[Budgeted]) -> int:
        """Removes the selected contacts from the file, and returns how many."""
        return int(self._change("delete", {"dry_run": dry_run, **selection}))

    def compact(self) -> None:
        """Merges the small segments that appends leave, which keeps queries fast."""
        self._change("compact", {})

    def _change(self, verb: str, keywords: dict[str, object]) -> Any:
        self._check_open()
        try:
            return _engine.call(words(verb, "", (self._path,), {**self._limits, **keywords}))
        finally:
            self._reopen()

    def _check_open(self) -> None:
        if self._opened is None:
            raise ClosedError("the index is already closed")

    def _reopen(self) -> None:
        """Follows a write even if that raised, as Ctrl-C may come just after it is stored.

        Queries on other threads keep the old file open until they end.
        """
        file = File(self._path, self._limits)
        if self._opened is not None:
            self._opened = file
