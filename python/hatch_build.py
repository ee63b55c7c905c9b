"""Compiles the Go engine into the wheel. That needs Go, a C compiler, and the rest of the repository."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

HERE = Path(__file__).parent


def version() -> str:
    """The release's version, from TGCSA_VERSION or the latest tag, in the form that pip wants."""
    name = os.environ.get("TGCSA_VERSION", "")
    if not name and shutil.which("git"):
        name = subprocess.run(
            ["git", "describe", "--tags", "--always"], cwd=HERE, capture_output=True, text=True
        ).stdout
    release = re.match(r"v?(\d+(?:\.\d+)+)", name)
    rest = re.findall(r"[A-Za-z0-9]+", name[release.end() :] if release else name)
    return (release[1] if release else "0.0.0") + ("+" + ".".join(rest) if rest else "")


class EngineHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not shutil.which("go"):
            raise RuntimeError("building tgcsa needs Go (https://go.dev/dl) and a C compiler; a wheel needs neither")
        self.folder = Path(tempfile.mkdtemp())
        name = "libtgcsa." + {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
        # An editable install runs from the source, so the library goes there.
        library = HERE / "src" / "tgcsa" / name if version == "editable" else self.folder / name
        command = ["go", "build", "-buildmode=c-shared", "-buildvcs=false", "-ldflags=-s -w", "-o", str(library)]
        subprocess.run([*command, "./engine"], cwd=HERE, env={**os.environ, "CGO_ENABLED": "1"}, check=True)
        library.with_suffix(".h").unlink(missing_ok=True)
        if version != "editable":
            build_data["force_include"][str(library)] = f"tgcsa/{name}"
        if "TGCSA_NOTICES" in os.environ:
            build_data["force_include"][os.environ["TGCSA_NOTICES"]] = "tgcsa/NOTICES.txt"
        # The library is called through ctypes, so one wheel serves every version of Python.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self.folder)
