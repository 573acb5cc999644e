#!/usr/bin/env python3
"""Measures an archive of a chain of Dedukti modules, each of which imports the last, at two lengths."""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import measure

# Ten times the modules may cost this many times as much.
ALLOWED_GROWTH = 15.0

BASE = """N : Type.
z : N.
s : N -> N.
L : Type.
nil : L.
cons : N -> L -> L.
def step : N -> N.
[x] step x --> s x.
"""

LINK = """#REQUIRE {last}.
def plus : m0.N -> m0.N -> m0.N.
[y] plus m0.z y --> y
[x, y] plus (m0.s x) y --> m0.s (plus x y).
def minus : m0.N -> m0.N -> m0.N.
[x] minus x m0.z --> x
[y] minus m0.z y --> m0.z
[x, y] minus (m0.s x) (m0.s y) --> minus x y.
def div : m0.N -> m0.N -> m0.N.
[y] div m0.z y --> m0.z
[x, y] div (m0.s x) y --> m0.s (div (minus x y) y).
def map : (m0.N -> m0.N) -> m0.L -> m0.L.
[f] map f m0.nil --> m0.nil
[f, x, l] map f (m0.cons x l) --> m0.cons (f x) (map f l).
def sum : m0.L -> m0.N.
[] sum m0.nil --> m0.z
[x, l] sum (m0.cons x l) --> plus x (sum l).
def step : m0.N -> m0.N.
[x] step x --> sum (map {last}.step (m0.cons (div x x) m0.nil)).
"""


def write_chain(root: Path, modules: int) -> None:
    shutil.rmtree(root, ignore_errors=True)
    root.mkdir()
    (root / "m0.dk").write_text(BASE)
    for number in range(1, modules):
        (root / f"m{number}.dk").write_text(LINK.format(last=f"m{number - 1}"))


def figures(binaries: measure.Binaries, root: Path, modules: int, repeat: int) -> dict[str, float]:
    archive: list[str | Path] = [binaries.checker, "archive", root]
    made = []
    for _ in range(max(repeat, 1)):
        write_chain(root, modules)
        made.append(measure.run(archive, "searched"))
    stored = sum(path.stat().st_size for path in root.iterdir() if path.suffix != ".dk")
    verified = measure.median_run([binaries.verifier, "--archive", root], "CERTIFIED YES", repeat)
    with (root / f"m{modules - 1}.dk").open("a") as last:
        last.write("def one : m0.N := m0.s m0.z.\n")
    edited = measure.run(archive, f"searched m{modules - 1}.dk")
    return {
        "Archive, CPU seconds": statistics.median(run.cpu_seconds for run in made),
        "Archive, MiB": statistics.median(run.peak_mib for run in made),
        "Certificates and manifest, kB": stored / 1000,
        "Verify, CPU seconds": verified.cpu_seconds,
        "Verify, MiB": verified.peak_mib,
        "Archive after an edit, CPU seconds": edited.cpu_seconds,
    }


def main() -> None:
    parser = measure.parser(__doc__)
    parser.add_argument("--modules", type=int, default=300, help="in the long chain (default 300)")
    arguments = parser.parse_args()
    if arguments.modules < 20:
        parser.error("the long chain needs 20 modules or more")
    binaries = measure.binaries(arguments.bin)
    measure.print_machine()
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder) / "chain"
        small = figures(binaries, root, arguments.modules // 10, arguments.repeat)
        large = figures(binaries, root, arguments.modules, arguments.repeat)
    print(f"{arguments.modules // 10} and {arguments.modules} modules\n")
    measure.print_growth(small, large)
    steep = [name for name in small if large[name] > ALLOWED_GROWTH * small[name]]
    if steep:
        sys.exit(f"more than {ALLOWED_GROWTH:.0f} times: {'; '.join(steep)}")


if __name__ == "__main__":
    main()
