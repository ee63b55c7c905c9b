"""A temporal graph in one small file, queried in place.

    index = tgcsa.build(frame, "calls.tg", source="caller", target="callee", keep=["cost"])
    index.out("alice", during="2024-01")
    index.total(by="source", of="sum:cost", top=10).to_pandas()

Keywords are the flags of the tgcsa command, with _ for - and from_ for --from.
"""

from ._errors import (
    ClosedError,
    DamagedError,
    Error,
    ForkError,
    FormatError,
    LockedError,
    Notice,
    UnknownVertexError,
    UsageError,
)
from ._index import Index, build, open
from ._types import Recent

__all__ = [
    "ClosedError",
    "DamagedError",
    "Error",
    "ForkError",
    "FormatError",
    "Index",
    "LockedError",
    "Notice",
    "Recent",
    "UnknownVertexError",
    "UsageError",
    "build",
    "open",
]
