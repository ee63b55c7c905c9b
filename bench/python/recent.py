"""Times Index.recent beside a NumPy sampler of the usual kind, and checks that both give the same neighbours.

    python recent.py sx-mathoverflow.txt.gz

The file has rows of source, target and time, separated by blanks.
"""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import numpy.typing as npt
import tgcsa

from timing import beside, print_header, print_row, seconds

Ints = npt.NDArray[np.int64]


class NumpySampler:
    """Arrays for each vertex, in time order, and one searchsorted for each question."""

    def __init__(self, sources: Ints, targets: Ints, times: Ints) -> None:
        rows, no_loop = np.arange(len(times)), sources != targets
        ends, others = np.r_[sources, targets[no_loop]], np.r_[targets, sources[no_loop]]
        times, rows = np.r_[times, times[no_loop]], np.r_[rows, rows[no_loop]]
        order = np.lexsort((rows, times, ends))
        bounds = np.searchsorted(ends[order], np.arange(1, ends.max() + 1))
        self.others, self.times, self.rows = (np.split(values[order], bounds) for values in (others, times, rows))

    def recent(self, vertices: Ints, times: Ints, k: int) -> tuple[Ints, Ints, Ints]:
        shape = (len(vertices), k)
        others, starts, rows = np.full(shape, -1), np.zeros(shape, np.int64), np.full(shape, -1)
        for i, (vertex, time) in enumerate(zip(vertices.tolist(), times.tolist(), strict=True)):
            to = self.times[vertex].searchsorted(time)
            found = min(to, k)
            if found:
                others[i, k - found :] = self.others[vertex][to - found : to]
                starts[i, k - found :] = self.times[vertex][to - found : to]
                rows[i, k - found :] = self.rows[vertex][to - found : to]
        return others, starts, rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("-k", type=int, default=10)
    parser.add_argument("--events", type=int, default=100_000, help="each asks about both ends and a random vertex")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    sources, targets, times = np.loadtxt(options.file, dtype=np.int64, unpack=True)
    random = np.random.default_rng(1)
    events = random.integers(len(times), size=options.events)
    strangers = random.choice(np.union1d(sources, targets), size=options.events)
    vertices, before = np.column_stack([sources[events], targets[events], strangers]).ravel(), times[events].repeat(3)

    def per_vertex(recent: Callable[[Ints, Ints, int], object], batch: int, rounds: int) -> float:
        def one_pass() -> None:
            for at in range(0, len(vertices), batch):
                recent(vertices[at : at + batch], before[at : at + batch], options.k)

        return seconds(one_pass, rounds) / len(vertices)

    with tempfile.TemporaryDirectory() as folder:
        index = tgcsa.build(options.file, Path(folder, "recent.tg"), number_rows=True)
        sampler = NumpySampler(sources, targets, times)
        first_pass = per_vertex(index.recent, 600, 1)
        ours, theirs = index.recent(vertices, before, options.k), sampler.recent(vertices, before, options.k)
        if not all(map(np.array_equal, (ours.neighbours, ours.starts, ours.rows), theirs)):
            raise SystemExit("the samplers give different neighbours")
        print(f"Both give the same neighbours, times and rows for {len(vertices)} vertices.")
        print_header(["vertices a call", "time a vertex, tgcsa / NumPy"])
        print_row(["600, first pass", beside(first_pass, per_vertex(sampler.recent, 600, 1))])
        for batch in [600, 6000, len(vertices)]:
            print_row([batch, beside(*(per_vertex(s.recent, batch, options.rounds) for s in (index, sampler)))])
        index.close()


if __name__ == "__main__":
    main()
