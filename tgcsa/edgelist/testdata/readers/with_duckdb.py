"""Prints the types and then the rows that DuckDB finds in a Parquet file."""

import sys

import duckdb


def main(path: str) -> None:
    database = duckdb.connect(config={"autoinstall_known_extensions": "false"})
    database.execute("set timezone = 'UTC'")
    table = database.read_parquet(path)
    print(*table.types, sep="|")
    for row in table.project("columns(*)::varchar").fetchall():
        print(*row, sep="|")


main(sys.argv[1])
