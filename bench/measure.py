"""Runs the two commands as whole processes, and measures them."""

import argparse
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Binaries:
    checker: Path
    verifier: Path


@dataclass(frozen=True)
class Run:
    stdout: str
    seconds: float
    cpu_seconds: float
    # Never below this script's own, some 15 MiB, which Linux counts for the child too.
    peak_mib: float


def parser(description: str | None) -> argparse.ArgumentParser:
    """A command line with the flags that every benchmark has."""
    result = argparse.ArgumentParser(description=description)
    result.add_argument("--bin", type=Path, metavar="DIR", help="take the binaries from DIR, and build nothing")
    result.add_argument("--repeat", type=int, default=3, metavar="N", help="take the median of N runs (default 3)")
    return result


def binaries(folder: Path | None) -> Binaries:
    """Those in `folder`, or else a release build of this checkout."""
    if folder is None:
        subprocess.run(["cargo", "build", "--release", "--locked", "--bins"], cwd=ROOT, check=True)
        folder = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release"
    found = Binaries(folder.resolve() / "sizecert", folder.resolve() / "sizecert-verify")
    for binary in (found.checker, found.verifier):
        if not binary.is_file():
            sys.exit(f"there is no {binary}")
    return found


def run(command: Sequence[str | Path], expect: str) -> Run:
    """One run. A figure for a wrong result would mislead, so the output must start with `expect`."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        stdout = output.read().decode()
    if not stdout or not stdout.startswith(expect):
        words = " ".join(map(str, command))
        sys.exit(f"{words}\nexited with {process.returncode}, and not with {expect or 'output'}:\n{stdout[:2000]}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(stdout, seconds, usage.ru_utime + usage.ru_stime, peak_bytes / 2**20)


def median_run(command: Sequence[str | Path], expect: str, repeat: int, fresh: Path | None = None) -> Run:
    """The median of each figure. The file `fresh` is removed before each run."""
    runs = []
    for _ in range(max(repeat, 1)):
        if fresh is not None:
            fresh.unlink(missing_ok=True)
        runs.append(run(command, expect))
    return Run(
        runs[-1].stdout,
        statistics.median(each.seconds for each in runs),
        statistics.median(each.cpu_seconds for each in runs),
        statistics.median(each.peak_mib for each in runs),
    )


def print_table(heads: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """In Markdown."""
    for row in (heads, ["---"] * len(heads), *rows):
        print("| " + " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row) + " |")
    print()


def print_growth(small: dict[str, float], large: dict[str, float]) -> None:
    rows = [[name, small[name], large[name], f"{large[name] / max(small[name], 1e-9):.1f}"] for name in small]
    print_table(["", "Small", "Large", "Growth"], rows)


def print_machine() -> None:
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}\n")
