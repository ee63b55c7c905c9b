import pathlib
import subprocess
import sys
import textwrap

import pandas as pd
import pytest

import tgcsa

ROOT = pathlib.Path(__file__).parents[2]


@pytest.fixture
def frame():
    starts = pd.to_datetime(["2024-03-30 23:30", "2024-03-31 09:00", "2024-03-31 09:05", "2024-04-01 10:00"])
    return pd.DataFrame(
        {
            "caller": ["alice", "bob", "chen", "alice"],
            "callee": ["bob", "chen", "alice", "bob"],
            "start": starts,
            "end": starts + pd.to_timedelta([60, 120, 30, 600], unit="s"),
            "cost": [0.1, 0.2, None, 4.0],
            "kind": ["voice", None, "video", "voice"],
        }
    )


@pytest.fixture
def calls(frame, tmp_path):
    flags = {"source": "caller", "target": "callee", "keep": ["cost", "kind"], "zone": "Europe/Madrid"}
    with tgcsa.build(frame, tmp_path / "calls.tg", **flags) as index:
        yield index


@pytest.fixture
def run(tmp_path):
    """Runs a script in an interpreter of its own, which must end well, and returns what it printed."""

    def run(script):
        (tmp_path / "script.py").write_text(textwrap.dedent(script))
        done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=180)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run
