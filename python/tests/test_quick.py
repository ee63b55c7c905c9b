"""Plain edge, out and in take a short way, which must answer as the words do."""

import datetime
import random

import numpy as np
import pandas as pd
import pytest

import tgcsa
from tgcsa import _engine

LABELS = ["7", "-3", "a b", "é", "\udcff", "x\0y", "long" * 9000]
NOON = datetime.datetime(1969, 12, 31, 12, tzinfo=datetime.timezone(datetime.timedelta(hours=-3)))


def outcome(ask, *labels, **times):
    try:
        return ask(*labels, **times)
    except tgcsa.Error as error:
        return type(error)


@pytest.mark.filterwarnings("ignore::tgcsa.Notice")
@pytest.mark.parametrize(
    ("unit", "flags"),
    [
        (1, {}),
        (2**47 + 1, {}),
        (1, {"granularity": 7, "undirected": True}),
        (datetime.timedelta(microseconds=1), {}),
        (datetime.timedelta(milliseconds=333), {"granularity": "1s"}),
        (datetime.timedelta(hours=5), {"granularity": "1d", "zone": "Asia/Tokyo"}),
        (datetime.timedelta(days=999, microseconds=1), {}),
    ],
)
def test_the_short_way_agrees_with_words(tmp_path, monkeypatch, unit, flags):
    rng = random.Random(1)

    def time(steps):
        return steps * unit + (0 if isinstance(unit, int) else NOON)

    def label():
        return rng.choice(LABELS).encode("utf-8", "surrogateescape")

    starts = [rng.randrange(-20, 80) for _ in range(100)]
    data = {"source": [label() for _ in starts], "target": [label() for _ in starts], "start": list(map(time, starts))}
    data["end"] = [time(start + rng.randrange(1, 5)) for start in starts]
    index = tgcsa.build(data, tmp_path / "quick.tg", **flags)
    questions = []
    for _ in range(500):
        form = rng.choice([int, np.int64] if isinstance(unit, int) else [lambda t: t, pd.Timestamp])
        keywords = rng.choice([[], ["at"], ["from_"], ["to"], ["from_", "to"], ["from_", "to"], ["at", "to"]])
        u, v = rng.choices([*LABELS, 7, -3, "nobody", ""], k=2)
        ask, labels = rng.choice([(index.edge, (u, v)), (index.out, (u,)), (index.in_, (v,))])
        questions.append((ask, labels, {keyword: form(time(rng.randrange(-22, 85))) for keyword in keywords}))

    in_words, call = [], _engine.call
    monkeypatch.setattr(_engine, "call", lambda words: in_words.append(words) or call(words))
    quick = [outcome(ask, *labels, **times) for ask, labels, times in questions]
    assert len(in_words) < len(questions) - 40
    monkeypatch.setattr(_engine, "ask_quickly", None)
    assert quick == [outcome(ask, *labels, **times) for ask, labels, times in questions]


def test_an_answer_too_large_for_the_short_way(tmp_path):
    targets = [f"vertex {i:06}" for i in range(30_000)]
    index = tgcsa.build({"source": ["hub"] * len(targets), "target": targets, "time": range(30_000)}, tmp_path / "t.tg")
    assert index.out("hub") == targets
    assert index.out("hub", to=15_000) == targets[:15_000]
