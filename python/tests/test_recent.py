import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import tgcsa


@pytest.mark.parametrize("spacing", [1, 7, 10**15])
@pytest.mark.parametrize("memory", [None, 1])
def test_against_a_list(tmp_path, spacing, memory):
    random = np.random.default_rng(spacing)
    sources, targets = random.integers(12, size=(2, 300)) * spacing
    starts = random.integers(-20, 40, size=300)
    data = {"source": sources, "target": targets, "start": starts, "end": starts + 3}
    tgcsa.build(data, tmp_path / "t.tg", number_rows=True)
    index = tgcsa.open(tmp_path / "t.tg", memory=memory)
    vertices, times, k = random.choice(sources, 900), random.integers(-22, 44, size=900), 5
    got = index.recent(vertices, times, k=k)
    for i, (vertex, time) in enumerate(zip(vertices, times, strict=True)):
        rows = np.flatnonzero(((sources == vertex) | (targets == vertex)) & (starts < time))
        rows = rows[np.argsort(starts[rows], kind="stable")][-k:]
        padding = k - len(rows)
        assert got.rows[i].tolist() == [-1] * padding + list(rows)
        assert got.neighbours[i].tolist() == [-1] * padding + list(sources[rows] + targets[rows] - vertex)
        assert got.starts[i].tolist() == [0] * padding + list(starts[rows])
        assert got.ends[i].tolist() == [0] * padding + list(starts[rows] + 3)
    assert (got.mask == (got.rows >= 0)).all()
    for same in [times - 0.5, times.astype(">i2"), times.repeat(2)[::2], times.astype(str), list(times)]:
        assert (index.recent(vertices.astype(np.uint64), same, k).rows == got.rows).all()
    with pytest.raises(tgcsa.UnknownVertexError, match=str(13 * spacing)):
        index.recent([13 * spacing], [0])


def test_forms_of_vertices_and_times(calls):
    names, local = ["alice", "bob"], pd.Series(pd.to_datetime(["2024-03-31 09:05:01", "2024-03-31 09:00:00"]))
    aware = local.dt.tz_localize("Europe/Madrid")
    utc = np.array(["2024-03-31T07:05:01", "2024-03-31T07:00"], "datetime64[ns]")
    forms = [
        (names, local),
        (np.array(names), aware),
        (pd.Series(names, dtype="category"), utc),
        (pd.Index(names), pd.DatetimeIndex(aware)),
        (pl.Series(names), pl.from_pandas(aware)),
        (pl.Series(names, dtype=pl.Categorical), list(utc)),
        (pa.array(["x", *names])[1:], list(aware)),
        (tuple(names), ["2024-03-31T09:05:01", "2024-03-31T07:00Z"]),
    ]
    for vertices, times in forms:
        got = calls.recent(vertices, times, k=2)
        assert got.neighbours.tolist() == [["bob", "chen"], [None, "alice"]]
        assert got.starts[1].astype(str).tolist() == ["NaT", "2024-03-30T22:30:00"]
        assert got.rows is None
    assert list(calls.labels) == ["alice", "bob", "chen"]
    assert calls.recent([0, 1], utc, k=2, positions=True).neighbours.tolist() == [[1, 2], [-1, 0]]
    assert calls.recent([], []).neighbours.shape == (0, 10)


@pytest.mark.parametrize(
    ("vertices", "times", "keywords", "message"),
    [
        (["alice"], ["2024", "2025"], {}, "1 vertices and 2 times"),
        (["alice"], ["2024"], {"k": 0}, "at least 1"),
        (["alice"], ["2024"], {"k": 10**12}, "in batches"),
        (["alice"], [5], {}, "dates, not numbers"),
        (["alice"], [None], {}, "missing"),
        (["alice"], np.array(["NaT"], "datetime64[s]"), {}, "missing"),
        ([0], ["2024"], {}, "positions=True"),
        ([-1], ["2024"], {"positions": True}, "position -1"),
        (np.zeros((1, 1), int), ["2024"], {}, "one dimension"),
    ],
)
def test_refusals(calls, vertices, times, keywords, message):
    with pytest.raises(tgcsa.Error, match=message):
        calls.recent(vertices, times, **keywords)
