#!/usr/bin/env python3
"""Counts the certified answers in a folder of problems, such as a category of the Termination Problem
Database or a Dedukti library, and times the whole processes that prove and verify each."""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import measure

VERDICTS = ("YES", "NO", "MAYBE", "ERROR")


def print_counts(results: dict[str, Any]) -> None:
    families = [*results["families"].items(), ("**Total**", results["total"])]
    rows = [[name, sum(counts.values()), *(counts[each] for each in VERDICTS)] for name, counts in families]
    measure.print_table(["Family", "Problems", *VERDICTS], rows)
    causes = sorted(results["causes"].items(), key=lambda cause: -cause[1])
    measure.print_table(["Cause of no answer", "Problems"], causes)
    print(f"Against the known answers: {', '.join(results['against_known']) or 'none'}")
    print(f"The whole batch took {results['seconds']:.0f} s.\n")


def print_times(problems: list[dict[str, Any]], checks: dict[str, measure.Run]) -> None:
    rows = []
    for verdict in ("YES", "NO"):
        answered = [problem for problem in problems if problem["verdict"] == verdict]
        if answered:
            figures = {
                "prove, ms": [1000 * problem["seconds"] for problem in answered],
                "prove, CPU ms": [1000 * problem["cpu_seconds"] for problem in answered],
                "verify, ms": [1000 * checks[problem["name"]].seconds for problem in answered],
                "certificate, kB": [problem["certificate_bytes"] / 1000 for problem in answered],
            }
            rows += [[f"{verdict}: {name}", statistics.median(each), max(each)] for name, each in figures.items()]
    measure.print_table(["Whole process", "Median", "Greatest"], rows)


def main() -> int:
    parser = measure.parser(__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--timeout", default="20", metavar="SECONDS", help="for each problem (default 20)")
    parser.add_argument("--jobs", metavar="N", help="problems at once (default: one for each core)")
    parser.add_argument("--known", metavar="TSV", help="fail on an answer against this table")
    parser.add_argument("-I", dest="include", action="append", default=[], metavar="DIR", help="look for imports here")
    parser.add_argument("--save", type=Path, metavar="JSON", help="keep the output of sizecert batch --json")
    arguments = parser.parse_args()
    binaries = measure.binaries(arguments.bin)
    measure.print_machine()

    include = [f"--include={folder}" for folder in arguments.include]
    given = {"timeout": arguments.timeout, "jobs": arguments.jobs, "known": arguments.known}
    flags = [f"--{flag}={value}" for flag, value in given.items() if value is not None]
    with tempfile.TemporaryDirectory() as certificates:
        command: list[str | Path] = [binaries.checker, "batch", arguments.folder, "--json", "--certs", certificates]
        batch = subprocess.run([*command, *flags, *include], stdout=subprocess.PIPE, check=False)
        if not batch.stdout:
            return batch.returncode
        if arguments.save is not None:
            arguments.save.write_bytes(batch.stdout)
        results = json.loads(batch.stdout)
        checks = {
            problem["name"]: measure.median_run(
                [binaries.verifier, f"{certificates}/{problem['name']}.cert", f"--source={problem['path']}", *include],
                f"CERTIFIED {problem['verdict']}",
                arguments.repeat,
            )
            for problem in results["problems"]
            if problem["verdict"] in ("YES", "NO")
        }
    print_counts(results)
    print_times(results["problems"], checks)
    return batch.returncode


if __name__ == "__main__":
    sys.exit(main())
