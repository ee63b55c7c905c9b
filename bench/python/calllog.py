"""Times loading, reopening and the main queries beside Raphtory, with each one's peak memory.

    python calllog.py calls.csv

The file has the columns caller, callee, start, end, kind and cost, with times in RFC 3339. Raphtory's graph holds
events, so both engines keep a call at its start, with its kind and cost. Loading includes saving. Each step runs in
a process of its own, and the answers must agree.
"""

import argparse
import csv
import datetime
import itertools
import multiprocessing
import random
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from timing import beside, print_header, print_row, seconds

HOUR, DAY, WEEK = datetime.timedelta(hours=1), datetime.timedelta(days=1), datetime.timedelta(days=7)


class Call(NamedTuple):
    caller: str
    callee: str
    start: datetime.datetime


Queries = dict[str, Callable[[Call], object]]


class Tgcsa:
    def __init__(self) -> None:
        import tgcsa

        self.tgcsa = tgcsa

    def load(self, log: Path, folder: Path) -> None:
        columns = {"source": "caller", "target": "callee", "time": "start", "keep": ["kind", "cost"]}
        self.tgcsa.build(log, folder / "calls.tg", **columns)

    def reopen(self, folder: Path) -> Queries:
        index = self.tgcsa.open(folder / "calls.tg")

        def top_callers(c: Call) -> object:
            return index.total("source", "edges", top=10, from_=c.start, to=c.start + WEEK)[1].to_pylist()

        return {
            "edge, a day": lambda c: index.edge(c.caller, c.callee, from_=c.start, to=c.start + DAY),
            "out, a week": lambda c: sorted(index.out(c.caller, from_=c.start, to=c.start + WEEK)),
            "in, a week": lambda c: sorted(index.in_(c.callee, from_=c.start, to=c.start + WEEK)),
            "all: list an hour's edges": lambda c: len(index.snapshot(from_=c.start, to=c.start + HOUR)),
            "all: count a day's calls": lambda c: index.count(from_=c.start, to=c.start + DAY),
            "all: top callers of a week": top_callers,
        }


class Raphtory:
    def __init__(self) -> None:
        import pyarrow.csv
        import raphtory

        self.graph, self.csv = raphtory.Graph, pyarrow.csv

    def load(self, log: Path, folder: Path) -> None:
        text = self.csv.ConvertOptions(column_types={"caller": "string", "callee": "string"})
        graph = self.graph()
        batches = self.csv.open_csv(log, convert_options=text)
        graph.load_edges(batches, time="start", src="caller", dst="callee", properties=["kind", "cost"])
        graph.save_to_file(str(folder / "calls.raphtory"))

    def reopen(self, folder: Path) -> Queries:
        graph = self.graph.load_from_file(str(folder / "calls.raphtory"))

        def window(c: Call, length: datetime.timedelta) -> Any:
            return graph.window(c.start, c.start + length)

        def top_callers(c: Call) -> object:
            return list(window(c, WEEK).nodes.out_degree().top_k(10).values())

        return {
            "edge, a day": lambda c: window(c, DAY).has_edge(c.caller, c.callee),
            "out, a week": lambda c: sorted(window(c, WEEK).node(c.caller).out_neighbours.name),
            "in, a week": lambda c: sorted(window(c, WEEK).node(c.callee).in_neighbours.name),
            "all: list an hour's edges": lambda c: len(window(c, HOUR).edges.id.collect()),
            "all: count a day's calls": lambda c: window(c, DAY).count_temporal_edges(),
            "all: top callers of a week": top_callers,
        }


def peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def load(kind: type[Tgcsa | Raphtory], log: Path, folder: Path) -> tuple[float, int]:
    engine = kind()
    return seconds(lambda: engine.load(log, folder), 1), peak_bytes()


def query(kind: type[Tgcsa | Raphtory], folder: Path, calls: list[Call], rounds: int) -> tuple[Any, Any, int]:
    engine, began = kind(), time.perf_counter()
    queries = engine.reopen(folder)
    queries["out, a week"](calls[0])
    times, answers = {"reopen, and one query": time.perf_counter() - began}, {}
    for name, ask in queries.items():
        # A round of small queries is over in milliseconds, so it takes more to outlast the noise.
        some, repeats = (calls[:3], rounds) if name.startswith("all") else (calls, 20 * rounds)
        answers[name] = list(map(ask, some))
        times[name] = seconds(lambda ask=ask, some=some: list(map(ask, some)), repeats) / len(some)
    return times, answers, peak_bytes()


def sample(log: Path, count: int) -> list[Call]:
    """Calls from all over the file, without holding it: a child's peak memory starts at its parent's."""
    with log.open() as file:
        step = max(1, sum(1 for _ in file) // count)
        file.seek(0)
        rows = csv.DictReader(itertools.islice(file, 0, None, step))
        calls = [Call(row["caller"], row["callee"], datetime.datetime.fromisoformat(row["start"])) for row in rows]
    random.Random(1).shuffle(calls)
    return calls


def without_ends(log: Path, folder: Path) -> Path:
    """A copy for both engines to read, since tgcsa would take the ends."""
    events = folder / "events.csv"
    with log.open() as source, events.open("w") as copy:
        for line in source:
            caller, callee, start, _, rest = line.split(",", 4)
            copy.write(f"{caller},{callee},{start},{rest}")
    return events


def apart(work: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(work, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("log", type=Path)
    parser.add_argument("--queries", type=int, default=1000, help="about vertices; those over the whole graph get 3")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    calls = sample(options.log, options.queries)
    with tempfile.TemporaryDirectory() as folder:
        events = without_ends(options.log, Path(folder))
        load_times, load_peaks = zip(*(apart(load, e, events, Path(folder)) for e in (Tgcsa, Raphtory)), strict=True)
        results = [apart(query, e, Path(folder), calls, options.rounds) for e in (Tgcsa, Raphtory)]
    times, answers, query_peaks = zip(*results, strict=True)
    for name in answers[0]:
        if answers[0][name] != answers[1][name]:
            raise SystemExit(f"the answers differ for {name!r}")
    print_header(["", "tgcsa / Raphtory"])
    print_row(["load and save", beside(*load_times)])
    for name in times[0]:
        print_row([name, beside(times[0][name], times[1][name])])
    for name, (ours, theirs) in [("loading", load_peaks), ("querying", query_peaks)]:
        print_row([f"peak memory, {name}", f"{ours >> 20} MiB / {theirs >> 20} MiB = {theirs / ours:.1f}x"])


if __name__ == "__main__":
    main()
