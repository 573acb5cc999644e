#!/usr/bin/env python3
"""Times this checker beside an earlier one, in turns, on the problems that the earlier one proves."""

import statistics
import subprocess
import tempfile
from pathlib import Path

import generate
import measure

Pair = tuple[float, float]


def proves(checker: Path, problem: Path, timeout: str) -> bool:
    command: list[str | Path] = [checker, "prove", problem, "--timeout", timeout]
    return subprocess.run(command, capture_output=True, check=False).stdout.startswith(b"YES")


def in_turns(programs: tuple[Path, Path], arguments: list[str | Path], expect: str, repeat: int) -> Pair:
    """The median seconds of each. The fastest would be whichever met a quiet moment of a shared machine."""
    turns = [[measure.run([program, *arguments], expect) for program in programs] for _ in range(max(repeat, 1))]
    earlier, this = (statistics.median(run.seconds for run in runs) for runs in zip(*turns, strict=True))
    return earlier, this


def row(name: str, earlier: float, this: float) -> list[object]:
    return [name, earlier, this, this / earlier]


def proving(checkers: tuple[Path, Path], problems: list[Path], timeout: str, repeat: int) -> list[list[object]]:
    proved = [problem for problem in problems if proves(checkers[0], problem, timeout)]
    runs = [in_turns(checkers, ["prove", problem, "--timeout", timeout], "YES", repeat) for problem in proved]
    if not runs:
        return []
    earlier, this = zip(*runs, strict=True)
    return [
        row("The median YES, ms", 1000 * statistics.median(earlier), 1000 * statistics.median(this)),
        row(f"All {len(proved)}, s", sum(earlier), sum(this)),
    ]


def verifying(earlier: measure.Binaries, this: measure.Binaries, rules: int, repeat: int) -> list[object]:
    with tempfile.TemporaryDirectory() as folder:
        source, certificate = Path(folder, "library.cac"), Path(folder, "library.cert")
        generate.write_library(source, rules=rules)
        measure.run([earlier.checker, "prove", source, "-o", certificate, "--timeout", "600"], "YES")
        verifiers = (earlier.verifier, this.verifier)
        old, new = in_turns(verifiers, [certificate, "--source", source], "CERTIFIED YES", repeat)
    return row(f"Verifying {rules} rules, s", old, new)


def main() -> None:
    parser = measure.parser(__doc__)
    parser.add_argument("earlier", type=Path, metavar="DIR", help="the folder of the earlier binaries")
    parser.add_argument("problems", type=Path, nargs="*", metavar="FILE")
    parser.add_argument("--timeout", default="20", metavar="SECONDS", help="for each problem (default 20)")
    parser.add_argument("--rules", type=int, default=50000, metavar="N", help="of the library to verify")
    arguments = parser.parse_args()
    earlier, this = measure.binaries(arguments.earlier), measure.binaries(arguments.bin)
    measure.print_machine()
    rows = proving((earlier.checker, this.checker), arguments.problems, arguments.timeout, arguments.repeat)
    rows.append(verifying(earlier, this, arguments.rules, arguments.repeat))
    measure.print_table(["Whole process", "Earlier", "This", "Ratio"], rows)


if __name__ == "__main__":
    main()
