"""The command line of `scripts/coq-check`."""

import argparse
import fcntl
import os
import resource
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from .verdict import CHECKER, Failure, Verdict, judge

PROOFS = CHECKER.parent.parent
# From the best verdict to the worst.
EXIT_CODES = {"PROVED YES": 0, "PROVED NO": 0, "OUTSIDE": 3, "REJECTED": 1}
MEMORY_BYTES = 4 << 30


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="coq-check",
        description="Rechecks certificates of simply typed systems, by a check proved in Coq.",
        epilog="Exit code: 0 for PROVED YES and PROVED NO, 1 for REJECTED, 3 for OUTSIDE, "
        "2 if a file or a program is missing.",
    )
    parser.add_argument("certificates", metavar="CERT", type=Path, nargs="+")
    parser.add_argument("--print", action="store_true", help="show the system that was checked")
    parser.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=int,
        default=300,
        help="the time limit for one certificate, or 0 for none (default: %(default)s)",
    )
    arguments = parser.parse_args()
    if not 0 <= arguments.timeout < 2**31:
        parser.error("--timeout is out of range")
    return arguments


def find_sizecert() -> str:
    """The program that turns a certificate's bytes into JSON."""
    program = locate_sizecert()
    version = subprocess.run([program, "--version"], input=b"", capture_output=True, check=False)
    if not version.stdout.startswith(b"sizecert "):
        raise Failure(f"{program} is not sizecert: set SIZECERT to the path of that program")
    return program


def locate_sizecert() -> str:
    if named := os.environ.get("SIZECERT"):
        if found := shutil.which(named):
            return found
        raise Failure(f"SIZECERT is {named}, which is no program")
    target = Path(os.environ.get("CARGO_TARGET_DIR", PROOFS.parent / "target"))
    built = [path for path in target.glob("*/sizecert") if path.is_file()]
    if built:
        return str(max(built, key=lambda path: path.stat().st_mtime))
    if installed := shutil.which("sizecert"):
        return installed
    raise Failure("sizecert is not found: run `cargo build`, or set SIZECERT to its path")


def build() -> None:
    """Brings the extracted check up to date, which takes a while the first time."""
    if missing := [tool for tool in ("make", "coqc", "ocamlfind") if not shutil.which(tool)]:
        raise Failure(f"{missing[0]} is not found: install make, coq, ocaml-nox and ocaml-findlib")
    with (PROOFS / "Makefile").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not CHECKER.exists():
            print("coq-check: building the proofs, which takes about a minute", file=sys.stderr)
        make = subprocess.run(["make", "-s", "-j2"], cwd=PROOFS, stdout=sys.stderr, check=False)
    if make.returncode != 0:
        raise Failure("the proofs do not build: they need Coq 8.16, and to write in proofs/")


def judge_within(seconds: int, sizecert: str, path: Path) -> Verdict:
    """Sharing lets a short certificate describe terms that are huge as trees."""

    def expire(*_: object) -> None:
        raise subprocess.TimeoutExpired("coq-check", seconds)

    signal.signal(signal.SIGALRM, expire)
    signal.alarm(seconds)
    try:
        return judge(sizecert, path)
    except subprocess.TimeoutExpired:
        return Verdict("OUTSIDE", f"a certificate whose check takes more than {seconds} s")
    except (MemoryError, RecursionError):
        return Verdict("OUTSIDE", "a certificate whose terms are too large as trees")
    finally:
        signal.alarm(0)


def limit_memory() -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    if soft == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, hard))


def judge_all(paths: list[Path], seconds: int) -> list[Verdict]:
    # A mistyped name is reported before any time is spent.
    for path in paths:
        if path.is_dir() or not path.exists():
            raise Failure(f"{path}: {'is a directory' if path.is_dir() else 'no such file'}")
    sizecert = find_sizecert()
    build()
    limit_memory()
    return [judge_within(seconds, sizecert, path) for path in paths]


def main() -> int:
    arguments = options()
    sys.setrecursionlimit(10_000)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    paths = arguments.certificates
    try:
        verdicts = judge_all(paths, arguments.timeout)
    except (Failure, OSError) as failure:
        print(f"coq-check: {failure}", file=sys.stderr)
        return 2
    # A reader such as `head -1` may leave early.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    worst = max((verdict.word for verdict in verdicts), key=list(EXIT_CODES).index)
    print(worst)
    for path, verdict in zip(paths, verdicts):
        print(verdict.reason if len(paths) == 1 else f"{path}: {verdict.word}: {verdict.reason}")
        if arguments.print and verdict.statement:
            print(f"\n{verdict.statement}", end="")
    return EXIT_CODES[worst]
