#!/usr/bin/env python3
"""Removes each check of the kernel in turn, and lists the removals that fail no test.

A check is a `require`, or a statement that is there only to fail, such as `self.subtype(..)?;`.
A scratch copy is built once, with a switch at each. Arguments pick checks by number.
See docs/mutants.md.
"""

import itertools
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
SCRATCH = ROOT / "target" / "remove-checks" / "source"
# Apart from the real builds, which Cargo would take these for.
BUILD = SCRATCH.parent / "build"
SWITCH = """
pub(crate) fn removed(check: usize) -> bool {
    static REMOVED: std::sync::OnceLock<Option<usize>> = std::sync::OnceLock::new();
    *REMOVED.get_or_init(|| std::env::var("REMOVED_CHECK").ok()?.parse().ok()) == Some(check)
}
"""
REQUIRE = re.compile(r"(?<!fn )\brequire\(")
CHARGE = re.compile(r"\.(spend|look_up)\(")
CALL = re.compile(r"[;{}]\n(?: *//.*\n)* +(?!require\()(?=\w+\s*[.(])")


def end_of_check(text: str, start: int) -> int | None:
    """The end of the statement at `start`, if it is a chain of calls that ends in `?;`."""
    depth = 0
    for offset in range(start, len(text)):
        depth += (text[offset] in "([{") - (text[offset] in ")]}")
        if depth < 0 or depth == 0 and text[offset] in ";=,}":
            return offset + 1 if text.startswith("?;", offset - 1) else None
    return None


def add_switches(path: Path, checks: list[str]) -> None:
    text = path.read_text()
    edits: list[tuple[int, str]] = []

    def switch(offset: int) -> str:
        line = text.count("\n", 0, offset)
        checks.append(f"{path.parent.name}/{path.name}:{line + 1}: {text.splitlines()[line].strip()}")
        return f"crate::kernel::removed({len(checks) - 1})"

    for found in REQUIRE.finditer(text):
        edits.append((found.end(), f"{switch(found.start())} || "))
    for start in (found.end() for found in CALL.finditer(text)):
        end = end_of_check(text, start)
        if end and not CHARGE.search(text, start, end):
            edits += [(start, f"if !{switch(start)} {{ "), (end, " }")]
    for offset, insertion in sorted(edits, reverse=True):
        text = text[:offset] + insertion + text[offset:]
    path.write_text(text)


def build(checks: list[str]) -> str:
    shutil.rmtree(SCRATCH, ignore_errors=True)
    shutil.copytree(ROOT, SCRATCH, ignore=shutil.ignore_patterns("target", ".git", "mutants.out*"))
    kernel = SCRATCH / "verifier" / "src" / "kernel"
    for path in sorted(kernel.rglob("*.rs")):
        add_switches(path, checks)
    with (kernel / "mod.rs").open("a") as module:
        module.write(SWITCH)
    command = "cargo test --no-run -p sizecert-verifier --test kernel".split()
    command += ["--message-format=json-render-diagnostics", f"--target-dir={BUILD}"]
    output = subprocess.run(command, cwd=SCRATCH, check=True, stdout=subprocess.PIPE).stdout
    messages = map(json.loads, output.splitlines())
    return next(m["executable"] for m in messages if m.get("target", {}).get("kind") == ["test"])


def list_tests(executable: str) -> list[str]:
    """All but the search for forgeries, which is long and aims at no one check."""
    command = [executable, "--list", "--skip", "attack::"]
    output = subprocess.run(command, check=True, capture_output=True, text=True)
    return re.findall(r"^(\S+): test$", output.stdout, re.MULTILINE)


def tests_pass(executable: str, removed: int | None, tests: list[str]) -> bool:
    switches = {"REMOVED_CHECK": str(removed), "RUSTC_BOOTSTRAP": "1", "RUST_BACKTRACE": "0"}
    command = ["prlimit", "--cpu=5", f"--as={1 << 30}", "--core=0", executable, "--exact", *tests]
    command += ["-Zunstable-options", "--fail-fast", "--test-threads=1"]
    return subprocess.run(command, env=os.environ | switches, capture_output=True).returncode == 0


def survives(executable: str, removed: int | None, files: list[list[str]]) -> bool:
    """Moves the file that fails to the front, since it is likely to catch the next check too."""
    for index, tests in enumerate(files):
        if not tests_pass(executable, removed, tests):
            files.insert(0, files.pop(index))
            return False
    return True


def main() -> int:
    checks: list[str] = []
    executable = build(checks)
    by_file = itertools.groupby(list_tests(executable), lambda test: test.rpartition("::")[0])
    files = [list(tests) for _, tests in by_file]
    if not survives(executable, None, files):
        print("the tests fail with every check in place", file=sys.stderr)
        return 2
    numbers = [int(number) for number in sys.argv[1:]] or range(len(checks))
    survivors = [f"{n} {checks[n]}" for n in numbers if survives(executable, n, files)]
    caught = len(numbers) - len(survivors)
    print(*survivors, f"{caught} of {len(numbers)} removals caught", sep="\n")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())
