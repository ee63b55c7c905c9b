import datetime
import decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import tgcsa


def test_every_kind_of_input_gives_the_same_contacts(frame, calls, tmp_path):
    frame.to_csv(tmp_path / "calls.csv", index=False)
    frame[:2].to_parquet(tmp_path / "1.parquet")
    frame[2:].to_parquet(tmp_path / "2.parquet")
    table = pa.Table.from_pandas(frame)
    inputs = [
        tmp_path / "calls.csv",
        [str(tmp_path / "1.parquet"), tmp_path / "2.parquet"],
        table,
        table.to_reader(max_chunksize=1),
        table.to_pydict(),
        pl.from_arrow(table),
        pl.from_arrow(table).with_columns(pl.col("caller").cast(pl.Categorical)),
        frame.astype({"caller": "category"}).iloc[[2, 0, 3, 1]],
        frame.set_index("start"),
    ]
    for data in inputs:
        index = tgcsa.build(data, tmp_path / "again.tg", keep="cost,kind", zone="Europe/Madrid", force=True)
        assert index.contacts() == calls.contacts()


def test_a_table_larger_than_one_feed(tmp_path):
    n = 200_000
    table = pa.table({"source": np.arange(n) % 999, "target": np.arange(n) % 1000, "time": np.arange(n)})
    contacts = tgcsa.build(table, tmp_path / "large.tg").contacts().sort_by("start")
    assert contacts["source"].cast(pa.int64()) == table["source"]
    assert contacts["start"] == table["time"]


@pytest.mark.parametrize(
    ("times", "flags", "kind"),
    [
        ([-3, 7], {}, pa.int64()),
        ([20, 40], {"granularity": 20}, pa.int64()),
        ([0.1, 1289241911.72836], {}, pa.float64()),
        ([datetime.date(1969, 12, 30), datetime.date(2024, 3, 31)], {"zone": "Asia/Tokyo"}, pa.date32()),
        (pd.to_datetime(["2024-01-01T00:00:00.25Z", "2024-01-02T00:00:00.5Z"]), {}, pa.timestamp("ms", "UTC")),
        (pd.to_datetime([1, 17 * 10**17 + 1], utc=True), {"zone": "UTC+2"}, pa.timestamp("ns", "+02:00")),
    ],
)
@pytest.mark.filterwarnings("ignore:times were rounded")
def test_times_come_back_as_they_went_in(tmp_path, times, flags, kind):
    index = tgcsa.build({"source": ["a", "b"], "target": ["b", "c"], "time": times}, tmp_path / "t.tg", **flags)
    starts = index.contacts()["start"]
    assert starts.type == kind
    assert starts.to_pylist() == list(times)
    assert index.lifetime[0] == times[0]
    assert index.out("b", at=times[1]) == ["c"]
    # A contact is not before its own start, in any form that the start comes in.
    for form in [times, starts, starts.to_numpy(), starts.to_pylist()]:
        assert index.recent(["b", "b"], form, k=2).neighbours.tolist() == [[None, None], [None, "a"]]


def test_open_ends_and_awkward_labels(tmp_path):
    labels = [b'quote " and \\', b"\xff\xfe", "é=1\n".encode()]
    data = {"source": labels, "target": labels[1:] + labels[:1], "start": [1, 2, 3], "end": [5, None, 6]}
    index = tgcsa.build(data, tmp_path / "t.tg")
    assert sorted(label.encode("utf-8", "surrogateescape") for label in index.vertices()) == sorted(labels)
    for label in index.labels:
        assert index.count(where=("vertex", "=", label)) == 2
    assert index.contacts(b"\xff\xfe").to_pylist() == [
        {"source": b"\xff\xfe", "target": "é=1\n", "start": 2, "end": None}
    ]


def test_sums_beyond_64_bits_stay_exact(tmp_path):
    data = {"source": ["a"] * 21, "target": ["b"] * 21, "time": range(21), "size": [-(10**18) + 1] * 21}
    index = tgcsa.build(data, tmp_path / "t.tg", keep="size")
    assert index.total(of="sum:size")[0].to_pylist() == [decimal.Decimal(21 * (1 - 10**18))]
    assert index.contacts()["size"].type == pa.int64()


def test_flags_and_notices(tmp_path):
    (tmp_path / "t.csv").write_text("source,target,1\na,b,2\nb,c,soon\n")
    with pytest.warns(tgcsa.Notice, match="bad rows skipped: 1") as notices:
        index = tgcsa.build(tmp_path / "t.csv", tmp_path / "t.tg", header=False, skip_bad=True)
    assert notices[0].filename == __file__
    assert index.vertices() == ["a", "b", "source", "target"]
    data = {"source": ["a"], "target": ["b"], "time": [1], 'cost, "net"': [2]}
    assert tgcsa.build(data, tmp_path / "u.tg", keep=['cost, "net"']).columns == ['cost, "net"']
    with pytest.raises(tgcsa.UsageError, match="both an input and the output"):
        tgcsa.build(tmp_path / "t.csv", tmp_path / "t.csv", force=True)


def test_a_failed_build_leaves_no_file(frame, calls, tmp_path):
    def failing():
        yield from pa.Table.from_pandas(frame).to_batches()
        raise RuntimeError("the source broke")

    path = tmp_path / "t.tg"
    with pytest.raises(Exception, match="the source broke"):
        tgcsa.build(pa.RecordBatchReader.from_batches(pa.Schema.from_pandas(frame), failing()), path)
    with pytest.raises(tgcsa.Error, match="nobody"):
        tgcsa.build(frame.sample(300_000, replace=True), path, source="nobody")
    with pytest.raises(tgcsa.UsageError, match="colour"):
        tgcsa.build(frame, path, colour="red")
    with pytest.raises(FileNotFoundError):
        tgcsa.build(tmp_path / "absent.csv", path)
    with pytest.raises(FileExistsError):
        tgcsa.build(frame, calls.filename)
    assert not path.exists()


def test_append_compact_and_delete(frame, calls):
    before = tgcsa.open(calls.filename)
    assert calls.append(frame.assign(caller="dana")) == 4
    calls.compact()
    assert (len(calls), len(before)) == (8, 4)
    assert calls.out("dana") == ["alice", "bob", "chen"]
    with pytest.raises(tgcsa.UsageError):
        calls.delete(where=[], to=None)
    assert calls.delete(where="vertex=dana", dry_run=True) == 4
    assert len(calls) == 8
    assert calls.delete(where="vertex=dana") == 4
    assert calls.contacts() == before.contacts()
    assert calls.delete(from_="2024") == 4
    assert (len(calls), calls.lifetime, calls.contacts().num_rows) == (0, None, 0)


def test_a_dry_run_shows_the_first_contacts_and_writes_nothing(tmp_path):
    data = {"source": range(50), "target": range(1, 51), "time": range(50)}
    first = tgcsa.build(data, tmp_path / "never.tg", dry_run=True, temp_dir=tmp_path)
    assert first["start"].to_pylist() == list(range(10))
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(tgcsa.UsageError, match="path"):
        tgcsa.build(data)


def test_bad_rows_go_to_a_file_of_their_own(tmp_path):
    log, rejects = tmp_path / "log.csv", tmp_path / "bad.csv"
    log.write_text("source,target,time\na,b,1\nb,c,soon\nc,a,3\n")
    with pytest.raises(tgcsa.UsageError, match="write over"):
        tgcsa.build(log, tmp_path / "log.tg", skip_bad=True, rejects=log)
    with pytest.warns(tgcsa.Notice, match="skipped"):
        assert len(tgcsa.build(log, tmp_path / "log.tg", skip_bad=True, rejects=rejects)) == 2
    assert "b,c,soon" in rejects.read_text()
