"""What the benchmarks of the Python package share."""

import statistics
import time
from collections.abc import Callable, Sequence


def seconds(work: Callable[[], object], rounds: int) -> float:
    """The median time of the work."""
    times = []
    for _ in range(rounds):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def beside(ours: float, theirs: float) -> str:
    """Two times, and how many times as fast the first is."""
    return f"{_short(ours)} / {_short(theirs)} = {theirs / ours:.1f}x"


def _short(seconds: float) -> str:
    for scale, unit in [(1, "s"), (1e-3, "ms")]:
        if seconds >= scale:
            return f"{seconds / scale:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def print_row(cells: Sequence[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(cells: Sequence[str]) -> None:
    print_row(cells)
    print("|" + "---|" * len(cells))
