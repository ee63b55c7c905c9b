import contextlib
import datetime
import doctest
import re
import zoneinfo

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from conftest import ROOT

import tgcsa

MADRID = zoneinfo.ZoneInfo("Europe/Madrid")


def rows(table):
    return [tuple(row.values()) for row in table.to_pylist()]


def test_contacts(calls):
    table = calls.contacts()
    assert len(calls) == 4
    assert table.column_names == ["source", "target", "start", "end", "cost", "kind"]
    assert table["start"].type == pa.timestamp("s", "Europe/Madrid")
    assert table["start"][0].as_py() == datetime.datetime(2024, 3, 30, 22, 30, tzinfo=datetime.UTC)
    assert table["cost"].to_pylist() == [0.1, 4.0, 0.2, None]
    assert table["kind"].to_pylist() == ["voice", "voice", None, "video"]
    table.validate(full=True)
    assert calls.contacts(zone="Asia/Tokyo")["start"].type.tz == "Asia/Tokyo"
    assert calls.contacts(target="alice")["source"].to_pylist() == ["chen"]
    assert calls.contacts("alice", "bob", last=1)["cost"].to_pylist() == [4.0]
    assert calls.contacts(where=["cost>0.1", ("kind", "=", "voice")]).num_rows == 1
    assert calls.contacts(during=2020).column_names == table.column_names


def test_neighbours_and_edges(calls):
    assert calls.edge("alice", "bob") is True
    assert calls.edge("alice", "bob", during="2024-03-31") is False
    assert calls.out("alice") == ["bob"]
    assert calls.in_("alice", where="kind=video") == ["chen"]
    assert calls.vertices(from_="2024-04") == ["alice", "bob"]
    assert rows(calls.snapshot(during=datetime.date(2024, 3, 31))) == [("bob", "chen"), ("chen", "alice")]
    assert rows(calls.activated(at="2024-03-31T09:00")) == [("bob", "chen")]
    assert rows(calls.deactivated(at="2024-03-31T09:02")) == [("bob", "chen")]
    assert (calls.count(), calls.count("snapshot"), calls.count("out", "bob")) == (4, 3, 1)


@pytest.mark.parametrize(
    "time",
    [
        "2024-03-31 09:01",
        datetime.datetime(2024, 3, 31, 9, 1),
        datetime.datetime(2024, 3, 31, 9, 1, tzinfo=MADRID),
        pd.Timestamp("2024-03-31T07:01:00.000000001Z"),
        np.datetime64("2024-03-31T07:01"),
        pa.scalar(1711868460, pa.timestamp("s", "UTC")),
    ],
)
def test_forms_of_a_time(calls, time):
    assert calls.vertices(at=time) == ["bob", "chen"]


@pytest.mark.parametrize(
    "length", ["2m", 120, datetime.timedelta(minutes=2), pd.Timedelta("2min"), np.timedelta64(2, "m")]
)
def test_forms_of_a_length(calls, length):
    assert calls.contacts(where=("duration", "=", length))["source"].to_pylist() == ["bob"]


def test_totals_series_and_journeys(calls):
    assert rows(calls.total("source", ["contacts", "sum:cost"], top=2)) == [("alice", 2, 4.1), ("bob", 1, 0.2)]
    days = calls.series("day")
    assert days["contacts"].to_pylist() == [1, 2, 1]
    assert days["to"][1].value - days["from"][1].value == 23 * 3600
    assert calls.reach("alice", max_steps=1)["vertex"].to_pylist() == ["bob"]
    assert calls.reach("alice", backward=True).column_names == ["vertex", "departure"]
    assert calls.path("alice", "chen", trips=True)["target"].to_pylist() == ["bob", "chen"]
    assert calls.path("alice", "chen", from_="2024-04") is None


def test_motifs(calls):
    table = calls.motifs("12h").to_pandas().to_numpy()
    assert table.shape == (6, 6)
    assert (table[1, 3], table.sum()) == (1, 1)
    own = calls.motifs(datetime.timedelta(hours=12), per_vertex=True, memory="64MiB")
    assert (own.num_columns, own["m24"].to_pylist()) == (37, [1, 1, 1])


def test_networkx(calls, frame, tmp_path):
    graph = calls.to_networkx()
    assert type(graph) is nx.DiGraph
    assert sorted(graph.edges(data="contacts")) == [("alice", "bob", 2), ("bob", "chen", 1), ("chen", "alice", 1)]
    multi = calls.to_networkx(multigraph=True, where="source=alice")
    assert [cost for *_, cost in multi.edges(data="cost")] == [0.1, 4.0]
    undirected = tgcsa.build(frame.iloc[:, :4], tmp_path / "u.tg", undirected=True).to_networkx()
    assert (type(undirected), undirected["bob"]["alice"]["contacts"], undirected.size()) == (nx.Graph, 2, 3)


def test_exceptions(calls, tmp_path):
    with pytest.raises(tgcsa.UnknownVertexError, match="zed"):
        calls.out("zed")
    with pytest.raises(tgcsa.UsageError, match="price"):
        calls.contacts(where="price>1")
    with pytest.raises(tgcsa.UsageError, match="frm"):
        calls.contacts(frm="2024")
    with pytest.raises(tgcsa.UsageError, match="yesterday"):
        calls.snapshot(at="yesterday")
    with pytest.raises(FileNotFoundError):
        tgcsa.open(tmp_path / "absent.tg")
    with pytest.raises(tgcsa.FormatError):
        tgcsa.open(__file__)


def follow(page, folder):
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL))
    with contextlib.chdir(folder):
        test = doctest.DocTestParser().get_doctest(examples, {}, page, None, 0)
        return doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)


@pytest.mark.filterwarnings("ignore::tgcsa.Notice")
def test_the_recipe_for_sampling(tmp_path):
    recipes = (ROOT / "docs" / "recipes.md").read_text()
    for name, rows in re.findall(r"cat > (\S+) <<END\n(.*?)END\n", recipes, re.DOTALL):
        (tmp_path / name).write_text(rows)
    options = {"keep": ["kind", "cost"], "number_rows": True, "zone": "Europe/Madrid"}
    with tgcsa.build(tmp_path / "calls.csv", tmp_path / "calls.tg", **options) as index:
        index.append(tmp_path / "today.csv")
        index.delete(where="end<=2024-01-10")
        index.delete(where="vertex=eli")
    assert follow("recipes.md", tmp_path) == (0, 6)


def test_the_examples_of_the_manual(tmp_path):
    (tmp_path / "testdata").symlink_to(ROOT / "testdata")
    result = follow("python.md", tmp_path)
    assert result.attempted > 10
    assert result.failed == 0
