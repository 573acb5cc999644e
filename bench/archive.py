#!/usr/bin/env python3
"""Times making, keeping and rechecking an archive of many small sources that share one import."""

import itertools
import json
import sys
import tempfile
from pathlib import Path

import generate
import measure

GROUPS_IN_A_SOURCE = 2
SOURCES_IN_A_FOLDER = 50


def write_sources(root: Path, count: int) -> None:
    (root / "prelude.cac").write_text(generate.as_cac(generate.PRELUDE))
    for number in range(1, count):
        path = root / f"part{number // SOURCES_IN_A_FOLDER}" / f"source{number}.cac"
        path.parent.mkdir(exist_ok=True)
        groups = itertools.islice(generate.groups(seed=number), 1, 1 + GROUPS_IN_A_SOURCE)
        path.write_text('import "../prelude.cac";\n\n' + "".join(map(generate.as_cac, groups)))


def main() -> None:
    parser = measure.parser(__doc__)
    parser.add_argument("--sources", type=int, default=1000)
    arguments = parser.parse_args()
    binaries = measure.binaries(arguments.bin)
    measure.print_machine()
    with tempfile.TemporaryDirectory() as folder:
        write_sources(Path(folder), arguments.sources)
        archive: list[str | Path] = [binaries.checker, "archive", folder, "--json"]
        first = measure.run(archive, "{")
        second = measure.median_run(archive, "{", arguments.repeat)
        recheck = measure.median_run([binaries.verifier, "--archive", folder], "CERTIFIED YES", arguments.repeat)
    searches = [json.loads(run.stdout)["searched"] for run in (first, second)]
    rows = [
        ["sizecert archive, first run", searches[0], first.seconds, first.cpu_seconds],
        ["sizecert archive, second run", searches[1], second.seconds, second.cpu_seconds],
        ["sizecert-verify --archive", "", recheck.seconds, recheck.cpu_seconds],
    ]
    measure.print_table([f"{arguments.sources} sources", "Searches", "Seconds", "CPU seconds"], rows)
    if searches[1] != 0:
        sys.exit("the second run searched again")


if __name__ == "__main__":
    main()
