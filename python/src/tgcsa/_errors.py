"""The exceptions, and the warning."""


class Error(Exception):
    """Something that tgcsa refused or could not do, such as reading a bad row."""


class UsageError(Error, ValueError):
    """An argument is wrong, or does not suit the index."""


class UnknownVertexError(Error, LookupError):
    """The index has no vertex with that label."""


class ClosedError(Error, ValueError):
    """The index was used after it was closed."""


class FormatError(Error):
    """The file is no index, or a later release wrote it."""


class DamagedError(Error):
    """The file was cut short or changed."""


class LockedError(Error):
    """Another writer is changing the file."""


class ForkError(Error, RuntimeError):
    """The process was forked from one that had already used tgcsa."""


class Notice(UserWarning):
    """What the command would print about an input that it read all the same."""


BY_KIND: dict[str, type[Exception]] = {
    "usage": UsageError,
    "vertex": UnknownVertexError,
    "closed": ClosedError,
    "format": FormatError,
    "damaged": DamagedError,
    "locked": LockedError,
    "memory": MemoryError,
    "missing": FileNotFoundError,
    "exists": FileExistsError,
    "permission": PermissionError,
    "system": OSError,
    "other": Error,
}
