"""Prints each spell that NetworkX finds in a GEXF file, with its edge's values, as JSON."""

import json
import sys

import networkx


def main(path: str) -> None:
    graph = networkx.read_gexf(path, relabel=True)
    for source, target, data in graph.edges(data=True):
        values = {name: value for name, value in data.items() if name not in ("id", "spells")}
        for first, last in data["spells"]:
            print(json.dumps([source, target, str(first), str(last), values], separators=(",", ":")))


main(sys.argv[1])
