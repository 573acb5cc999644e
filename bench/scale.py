#!/usr/bin/env python3
"""Shows how proving, verifying and the certificate grow with the number of rules in a generated library."""

import tempfile
from pathlib import Path

import generate
import measure


def figures(binaries: measure.Binaries, rules: int, repeat: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        source, certificate = Path(folder, "library.cac"), Path(folder, "library.cert")
        written = generate.write_library(source, rules=rules)
        prove: list[str | Path] = [binaries.checker, "prove", source, "-o", certificate, "--timeout", "600"]
        proved = measure.median_run(prove, "YES", repeat, fresh=certificate)
        verified = measure.median_run([binaries.verifier, certificate, "--source", source], "CERTIFIED YES", repeat)
        return {
            "Rules": written,
            "Prove, s": proved.seconds,
            "Prove, CPU s": proved.cpu_seconds,
            "Prove, peak MiB": proved.peak_mib,
            "Verify, s": verified.seconds,
            "Verify, CPU s": verified.cpu_seconds,
            "Verify, peak MiB": verified.peak_mib,
            "Certificate, MB": certificate.stat().st_size / 1e6,
        }


def main() -> None:
    parser = measure.parser(__doc__)
    parser.add_argument("--rules", type=int, nargs=2, default=[5000, 50000], metavar=("SMALL", "LARGE"))
    arguments = parser.parse_args()
    binaries = measure.binaries(arguments.bin)
    measure.print_machine()
    small, large = (figures(binaries, rules, arguments.repeat) for rules in arguments.rules)
    measure.print_growth(small, large)


if __name__ == "__main__":
    main()
