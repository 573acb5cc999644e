#!/usr/bin/env python3
"""Shows how the time and memory to read a generated Dedukti library grow with its size."""

import tempfile
from pathlib import Path

import generate
import measure


def figures(binaries: measure.Binaries, megabytes: float, repeat: int, prove: bool) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        source, empty = Path(folder, "library.dk"), Path(folder, "empty.cert")
        rules = generate.write_library(source, size=int(megabytes * 1e6))
        empty.touch()
        # The verifier reads the whole source before it looks at a certificate, and this one is no work.
        read = measure.median_run([binaries.verifier, empty, "--source", source], "REJECTED\nnot a certificate", repeat)
        result = {
            "Source, MB": source.stat().st_size / 1e6,
            "Rules": rules,
            "Read, s": read.seconds,
            "Read, CPU s": read.cpu_seconds,
            "Read, peak MiB": read.peak_mib,
        }
        if prove:
            proved = measure.median_run([binaries.checker, "prove", source, "--timeout", "600"], "YES", repeat)
            result |= {"Prove, s": proved.seconds, "Prove, peak MiB": proved.peak_mib}
        return result


def main() -> None:
    parser = measure.parser(__doc__)
    parser.add_argument("--megabytes", type=float, nargs=2, default=[1, 10], metavar=("SMALL", "LARGE"))
    parser.add_argument("--prove", action="store_true", help="also prove both libraries")
    arguments = parser.parse_args()
    binaries = measure.binaries(arguments.bin)
    measure.print_machine()
    small, large = (figures(binaries, size, arguments.repeat, arguments.prove) for size in arguments.megabytes)
    measure.print_growth(small, large)


if __name__ == "__main__":
    main()
