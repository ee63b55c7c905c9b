"""Times the counting of motifs beside Raphtory, and checks that the counts agree where no times are tied.

    python motifs.py CollegeMsg.txt.gz email-Eu-core-temporal.txt.gz sx-mathoverflow.txt.gz

Each file has rows of source, target and time, separated by blanks. Both use all cores.
"""

import argparse
import itertools
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import tgcsa
from raphtory import Graph
from raphtory.algorithms import global_temporal_three_node_motif

from timing import beside, print_header, print_row, seconds

ROWS = ["cb", "bc", "ca", "ac", "ba", "ab"]
COLUMNS = ["ab", "ba", "ac", "ca", "bc", "cb"]


def raphtory_cells() -> list[tuple[int, int]]:
    """The row and column of each of Raphtory's 40 counts, from the order that its manual gives."""
    motifs = [
        ["i" + leaf if outgoing else leaf + "i" for leaf, outgoing in zip(leaves, directions, strict=True)]
        for leaves in ["jjk", "jkj", "jkk", "jjj"]
        for directions in itertools.product([False, True], repeat=3)
    ]
    triangles = ["kj ik", "kj ki", "jk ik", "jk ki", "ki jk", "ki kj", "ik jk", "ik kj"]
    motifs += [["ij", *rest.split()] for rest in triangles]
    cells = []
    for first, second, third in motifs:
        names = str.maketrans(dict.fromkeys("ijk", "c") | {first[0]: "a", first[1]: "b"})
        cells.append((ROWS.index(second.translate(names)), COLUMNS.index(third.translate(names))))
    return cells


def read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, sep=" ", names=["source", "target", "time"], engine="pyarrow")


def graph_of(frame: pd.DataFrame) -> Graph:
    graph = Graph()
    graph.load_edges(frame, time="time", src="source", dst="target")
    return graph


def check_agreement(path: Path, deltas: list[int], folder: Path) -> None:
    untied = read(path).drop_duplicates("time")
    graph = graph_of(untied)
    with tgcsa.build(untied, folder / "untied.tg", force=True) as index:
        for delta in deltas:
            theirs = np.zeros((6, 6), dtype=np.int64)
            # A motif on two vertices appears twice in the list, with the same count.
            for cell, count in zip(raphtory_cells(), global_temporal_three_node_motif(graph, delta), strict=True):
                theirs[cell] = count
            ours = index.motifs(delta).to_pandas().to_numpy()
            if not np.array_equal(ours, theirs):
                raise SystemExit(f"{path.name}, delta {delta}: tgcsa counts\n{ours}\nand Raphtory\n{theirs}")


def compare(path: Path, delta: int, rounds: int, folder: Path) -> None:
    index, graph = tgcsa.build(path, folder / "saved.tg", force=True), graph_of(read(path))
    saved = tempfile.mkdtemp(dir=folder)
    graph.save_to_file(saved)
    ways = [
        (lambda: index, lambda: graph),
        (lambda: tgcsa.open(folder / "saved.tg"), lambda: Graph.load_from_file(saved)),
        (lambda: tgcsa.build(path, folder / "new.tg", force=True), lambda: graph_of(read(path))),
    ]
    cells = [
        beside(
            seconds(lambda get=ours: get().motifs(delta), rounds),
            seconds(lambda get=theirs: global_temporal_three_node_motif(get(), delta), rounds),
        )
        for ours, theirs in ways
    ]
    print_row([path.name, delta, *cells])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--deltas", nargs="+", type=int, default=[3600, 86400])
    parser.add_argument("--rounds", type=int, default=5, help="0 only checks the counts")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for path in options.files:
            check_agreement(path, options.deltas, Path(folder))
        print("With the first row of each time, all 36 counts agree.")
        if options.rounds:
            print_header(["tgcsa / Raphtory", "delta", "loaded", "from its own saved file", "from the text"])
            for path, delta in itertools.product(options.files, options.deltas):
                compare(path, delta, options.rounds, Path(folder))


if __name__ == "__main__":
    main()
