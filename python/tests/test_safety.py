"""Nothing that a caller does may crash or hang the interpreter."""

import concurrent.futures
import contextlib
import datetime
import decimal
import os
import pickle
import threading
import warnings

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import tgcsa

ODD_VALUES = [
    *(None, True, -1, 0, 2**63, -(10**40), 1e308, float("nan"), float("inf"), 1j, decimal.Decimal("1e999999")),
    *("", "\0", "\ud800", "=", "$'", "9" * 5000, b"\xff", object(), [], [[]], [None], {}, ("a", "=", None), ["alice"]),
    *(datetime.datetime.max, datetime.timedelta.min, pd.NaT, np.datetime64("NaT"), np.timedelta64(1, "Y")),
    *(
        np.array([1.5]),
        np.array([2**64 - 1], np.uint64),
        np.array(3),
        np.zeros(1, "V3"),
        pa.array([[1]]),
        pd.DataFrame(),
    ),
    *(np.array([2**62], "datetime64[s]"), np.array([-(2**62)], "datetime64[D]"), np.ma.masked_all(1, int)),
]


def test_odd_arguments_give_answers_or_exceptions(calls, tmp_path):
    asks = [
        lambda x: calls.out(x),
        lambda x: calls.edge("alice", "bob", at=x),
        lambda x: calls.contacts(first=x, from_=x),
        lambda x: calls.contacts(last=x),
        lambda x: calls.contacts(where=x),
        lambda x: calls.contacts(where=("cost", "<", x)),
        lambda x: calls.count(x, zone=x),
        lambda x: calls.total(x),
        lambda x: calls.total("vertex", top=x, memory=x),
        lambda x: calls.series(x, during="2024-03-31"),
        lambda x: calls.reach("alice", max_steps=x),
        lambda x: calls.path("alice", "chen", max_wait=x),
        lambda x: calls.motifs(x),
        lambda x: calls.recent(x, ["2025"]),
        lambda x: calls.recent(x, x, positions=True),
        lambda x: calls.recent(["alice"], x),
        lambda x: calls.recent(["alice"], ["2025"], x),
        lambda x: calls.delete(where=x, dry_run=True),
        lambda x: tgcsa.open(x),
        lambda x: tgcsa.build(x, "odd.tg", force=True),
        lambda x: tgcsa.build({"source": x, "target": x, "time": x}, "odd.tg", force=True),
    ]
    with contextlib.chdir(tmp_path), warnings.catch_warnings(action="ignore"):
        for ask in asks:
            for value in ODD_VALUES:
                message = ""
                try:
                    ask(value)
                except Exception as error:
                    message = str(error)
                assert "runtime error" not in message, value  # a panic in the engine
    assert calls.out("alice") == ["bob"]


def test_use_after_close(calls, frame):
    table = calls.contacts()
    calls.close()
    calls.close()
    uses = [len, pickle.dumps, tgcsa.Index.contacts, tgcsa.Index.compact, lambda ix: ix.append(frame)]
    for use in [*uses, lambda ix: ix.recent([], [])]:
        with pytest.raises(tgcsa.ClosedError):
            use(calls)
    assert "closed" in repr(calls)
    assert table["source"][0].as_py() == "alice"


def test_threads_query_while_one_appends_and_closes(calls, frame):
    started = threading.Barrier(4)

    def ask():
        started.wait()
        while True:
            assert calls.contacts().num_rows in {4, 8}
            assert calls.recent(["chen"], ["2025"], 1).neighbours.tolist() == [["alice"]]

    with concurrent.futures.ThreadPoolExecutor(3) as pool:
        askers = [pool.submit(ask) for _ in range(3)]
        started.wait()
        try:
            calls.append(frame)
        finally:
            calls.close()
    assert all(isinstance(asker.exception(), tgcsa.ClosedError) for asker in askers)


ENDLESS = "index.series('1s', from_='2024', to='9000')"


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_and_close_stop_a_long_call(calls, run):
    # The timers are Python threads, so they also show that the GIL is free.
    script = f"""
        import os, signal, threading, tgcsa
        signal.signal(signal.SIGINT, signal.default_int_handler)
        index = tgcsa.open("calls.tg")
        try:
            threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
            {ENDLESS}
        except KeyboardInterrupt:
            print("interrupted", index.out("alice"))
        try:
            os.mkfifo("silent")
            threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
            tgcsa.build("silent", "never.tg")
        except KeyboardInterrupt:
            print("built", os.path.exists("never.tg"))
        try:
            threading.Timer(0.1, index.close).start()
            {ENDLESS}
        except tgcsa.ClosedError:
            print("closed")
        index = tgcsa.open("calls.tg")
        threading.Thread(target=lambda: {ENDLESS}, daemon=True).start()  # still running at exit
    """
    assert run(script) == "interrupted ['bob']\nbuilt False\nclosed\n"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_fork_and_spawn(calls, run):
    script = """
        import multiprocessing, os, sys, tgcsa

        def in_fork(work):
            if os.fork() == 0:
                work()
                sys.exit()
            assert os.wait()[1] == 0

        def after_use():
            global table
            for use in [index.contacts, lambda: index.out("bob"), lambda: tgcsa.open("calls.tg")]:
                try:
                    use()
                except tgcsa.ForkError:
                    print("refused")
            print(table.num_rows)
            del table
            index.close()

        if __name__ == "__main__":
            in_fork(lambda: print(tgcsa.open("calls.tg").out("alice")))
            index = tgcsa.open("calls.tg")
            table = index.contacts()
            in_fork(after_use)
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                print(pool.apply(index.out, ["bob"]), index.out("chen"))
    """
    assert run(script) == "['bob']\nrefused\nrefused\nrefused\n4\n['chen'] ['alice']\n"


@pytest.mark.parametrize(("before", "after"), [("enable", "disable"), ("disable", "enable"), ("enable", "is_enabled")])
def test_damage_is_an_exception_whatever_faulthandler_does(tmp_path, run, before, after):
    random = np.random.default_rng(1)
    data = dict(zip(["source", "target", "time"], random.integers(5000, size=(3, 60_000)), strict=True))
    tgcsa.build(data, tmp_path / "good.tg").close()
    damaged = bytearray((tmp_path / "good.tg").read_bytes())
    damaged[len(damaged) // 2] ^= 1
    (tmp_path / "bad.tg").write_bytes(damaged)
    script = f"""
        import faulthandler
        faulthandler.{before}()
        import tgcsa
        good = tgcsa.open("good.tg")
        faulthandler.{after}()
        print(good.contacts().num_rows)
        try:
            tgcsa.open("bad.tg").contacts()
        except tgcsa.DamagedError:
            print("damaged")
    """
    assert run(script) == "60000\ndamaged\n"
