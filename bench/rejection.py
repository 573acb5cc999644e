#!/usr/bin/env python3
"""Measures the time and memory that sizecert-verify takes to reject hostile certificates.

Each is tried as it is, and padded to 4 MB. The exit code is 1 if any takes more than 5 s or 1 GiB.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import measure
from hostile import KINDS
from hostile.forge import LIMIT

TARGET_SECONDS = 5
TARGET_MIB = 1024
# A run that is this far past the target is stopped.
STOP_FACTOR = 2


@dataclass(frozen=True)
class Rejection:
    # None if the verifier did not live to give one.
    reason: str | None
    cpu_seconds: float
    peak_mib: float

    def meets_target(self) -> bool:
        return self.reason is not None and self.cpu_seconds <= TARGET_SECONDS and self.peak_mib <= TARGET_MIB


def write(kind: str, folder: Path) -> list[Path]:
    """The certificate, then its padded copy unless there is little room. Any source is `KIND.cac`."""
    forge = KINDS[kind]()
    plain = forge.encode()
    assert len(plain) <= LIMIT, f"{kind} has {len(plain)} bytes"
    contents = {folder / f"{kind}.cert": plain}
    if len(plain) < 0.9 * LIMIT:
        # The length of the padded list takes up to four more bytes.
        contents[folder / f"{kind}.padded.cert"] = forge.encode(LIMIT - len(plain) - 4)
    for path, content in contents.items():
        path.write_bytes(content)
    if forge.source is not None:
        (folder / f"{kind}.cac").write_text(forge.source)
    return list(contents)


def set_limits() -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (STOP_FACTOR * TARGET_SECONDS,) * 2)
    resource.setrlimit(resource.RLIMIT_AS, (STOP_FACTOR * TARGET_MIB * 2**20,) * 2)


def reject(verifier: Path, certificate: Path, source: Path) -> Rejection:
    command: list[str | Path] = [verifier, certificate]
    if source.exists():
        command += ["--source", source]
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, preexec_fn=set_limits)  # noqa: PLW1509
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        lines = output.read().decode().splitlines()
    if process.returncode >= 0 and lines[:1] != ["REJECTED"]:
        sys.exit(f"{certificate} is not rejected: exit code {process.returncode}, {lines[:2]}")
    reason = lines[1].rsplit(": ", 1)[-1] if process.returncode >= 0 else None
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Rejection(reason, usage.ru_utime + usage.ru_stime, peak_bytes / 2**20)


def find_verifier(folder: Path | None) -> Path:
    """That in `folder`, or else a release build of this checkout."""
    if folder is None:
        subprocess.run(
            ["cargo", "build", "--release", "--locked", "-p", "sizecert-verifier"], cwd=measure.ROOT, check=True
        )
        folder = measure.ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release"
    verifier = folder.resolve() / "sizecert-verify"
    if not verifier.is_file():
        sys.exit(f"there is no {verifier}")
    return verifier


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help="try only these: " + ", ".join(KINDS))
    parser.add_argument("--bin", type=Path, metavar="DIR", help="take the verifier from DIR, and build nothing")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the certificates in DIR")
    arguments = parser.parse_args()
    for kind in arguments.kinds:
        if kind not in KINDS:
            parser.error(f"there is no kind {kind}")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    verifier = find_verifier(arguments.bin)
    results: list[tuple[str, int, Rejection]] = []
    # Linux counts this process's memory for its children too, so another one makes the certificates.
    with tempfile.TemporaryDirectory() as temporary, ProcessPoolExecutor(1) as maker:
        folder = arguments.keep or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        for kind in arguments.kinds or KINDS:
            for path in maker.submit(write, kind, folder).result():
                results.append((path.stem, path.stat().st_size, reject(verifier, path, folder / f"{kind}.cac")))

    measure.print_machine()
    rows = [
        [name, size, run.cpu_seconds, round(run.peak_mib), (run.reason or "STOPPED")[:40]]
        for name, size, run in results
    ]
    measure.print_table(["Certificate", "Bytes", "CPU s", "MiB", "Reason"], rows)
    misses = [name for name, _, run in results if not run.meets_target()]
    slowest = max(run.cpu_seconds for _, _, run in results)
    largest = max(run.peak_mib for _, _, run in results)
    print(f"{len(results)} certificates, at most {slowest:.2f} s and {largest:.0f} MiB")
    print(f"Past {TARGET_SECONDS} s or {TARGET_MIB} MiB: {', '.join(misses) or 'none'}")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
