#!/usr/bin/env python3
"""Tries the mutants of cargo-mutants, and some finer ones, in one build.

Each function of a scratch copy holds a body for each of its mutants, behind a switch. A mutant
meets only the tests that call its function. The argument, a regex, picks mutants by name.
See docs/mutants.md.
"""

import hashlib
import json
import os
import re
import subprocess
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]
SCRATCH = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve() / "switched"
LISTED, SOURCE = SCRATCH / "listed", SCRATCH / "source"
TESTS = ["-p", "sizecert-verifier", "--test=kernel", "-p", "sizecert-certs", "--test=encoding"]
# The first aims at no one check. The second has too small a stack for a function with many bodies.
SKIPPED = ["--skip", "attack::", "--skip", "nothing_recurses_on_depth"]
SWITCH = """
/// The mutant to run. If none is chosen, reports each function that is called.
pub fn mutant(function: usize) -> usize {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    static CHOSEN: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    static CALLED: [AtomicBool; 4096] = [const { AtomicBool::new(false) }; 4096];
    let chosen = *CHOSEN.get_or_init(|| std::env::var("MUTANT").unwrap().parse().unwrap());
    if chosen == 0 && !CALLED[function].swap(true, Relaxed) {
        eprintln!("called {function}");
    }
    chosen
}
"""
VARIANT = r"\b\w+::\w+(?:\([^()]*\))?"
# What is done, the text that it is done to, and the new text.
EDITS = [
    ("make <= strict", r" <= ", " < "),
    ("make >= strict", r" >= ", " > "),
    ("any for all", r"\.all\(", ".any("),
    ("all for any", r"\.any\(", ".all("),
    ("let None pass", r"\.is_some_and\(", ".is_none_or("),
    ("let None fail", r"\.is_none_or\(", ".is_some_and("),
    ("keep everything", r"\.(?:filter|retain|take_while)\(\|[^|]*\| ", r"\g<0>true || "),
    ("always take the branch", r"\bif (?!let |.*=>)", "if true || "),
    ("never take the branch", r"\bif (?!let |.*=>)", "if false && "),
    ("leave out the first pattern", rf"(?<!\| ){VARIANT} \| ", ""),
    ("leave out a later pattern", rf" \| {VARIANT}", ""),
]


@dataclass(frozen=True)
class Mutant:
    """Puts `text` for the characters `span` of a file, inside the braces `body`."""

    name: str
    file: str
    body: tuple[int, int] | None
    span: tuple[int, int]
    text: str


@dataclass(frozen=True)
class Test:
    executable: str
    name: str
    seconds: float = 60


def write(path: Path, content: bytes) -> None:
    """Leaves an equal file alone, so that Cargo does not build it again."""
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def copy_project(to: Path, changed: dict[str, str]) -> None:
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for file in subprocess.check_output(command, cwd=ROOT, text=True).split("\0"):
        if (ROOT / file).is_file():
            write(
                to / file, changed[file].encode() if file in changed else (ROOT / file).read_bytes()
            )


def offsets(text: str, span: dict[str, dict[str, int]]) -> tuple[int, int]:
    lines = text.splitlines(keepends=True)
    start, end = (
        sum(map(len, lines[: place["line"] - 1])) + place["column"] - 1
        for place in (span["start"], span["end"])
    )
    return start, end


def read_mutant(listed: dict[str, Any]) -> Mutant:
    text = (ROOT / listed["file"]).read_text()
    body = None
    # Neither a constant nor a function that returns `impl Trait` can have several bodies.
    if listed["function"] and "impl " not in listed["function"]["return_type"]:
        start, end = offsets(text, listed["function"]["span"])
        body = text.index("{\n", text.index("fn ", start)), end
    name = listed["name"].replace("NEW", "new")
    return Mutant(name, listed["file"], body, offsets(text, listed["span"]), listed["replacement"])


def end_of_operand(text: str, start: int) -> int:
    depth = 0
    for offset in range(start, len(text)):
        ends = text.startswith(("&& ", "|| ", "=>", ",", ";", "{", ")", "]", "}"), offset)
        if depth == 0 and ends:
            return offset
        depth += (text[offset] in "([{") - (text[offset] in ")]}")
    return len(text)


def without_operands(mutants: list[Mutant]) -> Iterator[Mutant]:
    """`a || b` for `a && b` fails a test even if only one of the two is ever false."""
    follows_operand = set()
    for mutant in mutants:
        found = re.match(r"(\S+) replace (&&|\|\|) with \S+( in .*)", mutant.name)
        if not found:
            continue
        place, operator, function = found.groups()
        text, (start, end) = (ROOT / mutant.file).read_text(), mutant.span
        if (mutant.file, start, operator) not in follows_operand:
            name = f"{place} leave out the left of {operator}{function}"
            yield replace(mutant, name=name, text="&& false ||")
        last = end_of_operand(text, end)
        follows_operand.add((mutant.file, last, operator))
        rest = (
            f"&& (true || {text[end:last]})"
            if operator == "&&"
            else f"|| false && {text[end:last]}"
        )
        name = f"{place} leave out the right of {operator}{function}"
        yield replace(mutant, name=name, span=(start, last), text=rest)


def edited(file: str, body: tuple[int, int]) -> Iterator[Mutant]:
    text = (ROOT / file).read_text()
    function = re.findall(r"\bfn (\w+)", text[: body[0]])[-1]
    for name, pattern, new in EDITS:
        for found in re.compile(pattern).finditer(text, *body):
            lines = text[: found.start()].split("\n")
            if "//" not in lines[-1]:
                place = f"{file}:{len(lines)}:{len(lines[-1]) + 1}:"
                name_in_full = f"{place} {name} in {function}"
                yield Mutant(name_in_full, file, body, found.span(), found.expand(new))


def list_mutants() -> list[Mutant]:
    # cargo-mutants passes over a function that is named `new`, and some of those hold checks.
    sources = (path for path in (ROOT / "verifier" / "src").rglob("*.rs"))
    renamed = {
        str(it.relative_to(ROOT)): it.read_text().replace("fn new(", "fn NEW(") for it in sources
    }
    copy_project(LISTED, renamed)
    listed = json.loads(
        subprocess.check_output(["cargo", "mutants", "--list", "--json"], cwd=LISTED)
    )
    mutants = sorted(map(read_mutant, listed), key=lambda it: (it.file, it.span))
    finer = list(without_operands(mutants))
    for file, body in sorted({(it.file, it.body) for it in mutants if it.body}):
        finer += edited(file, body)
    return sorted(mutants + finer, key=lambda it: (it.file, it.span))


class Switches:
    """The scratch copy. Mutants are numbered from 1, and functions from 0."""

    def __init__(self, mutants: list[Mutant]) -> None:
        self.numbers = {mutant: number for number, mutant in enumerate(mutants, 1)}
        bodies = sorted({(it.file, it.body) for it in mutants if it.body})
        self.functions = {body: number for number, body in enumerate(bodies)}
        self.viable = [mutant for mutant in mutants if mutant.body]

    def function(self, mutant: Mutant) -> int:
        assert mutant.body
        return self.functions[mutant.file, mutant.body]

    def switched(self, file: str) -> str:
        text = (ROOT / file).read_text()
        crate = "crate" if file.startswith("certs") else "sizecert_certs"
        arms: dict[tuple[int, int], str] = defaultdict(str)
        for it in self.viable:
            if it.file == file and it.body:
                body = text[it.body[0] : it.span[0]] + it.text + text[it.span[1] : it.body[1]]
                arms[it.body] += f"\n/* mutant */ {self.numbers[it]} => return {body},"
        for (start, end), bodies in sorted(arms.items(), reverse=True):
            switch = f"match {crate}::mutant({self.functions[file, (start, end)]})"
            text = f"{text[: start + 1]}{switch} {{{bodies}\n/* mutant */ _ => {{}} }}{text[start + 1 :]}"
        return text

    def sources(self) -> dict[str, str]:
        changed = {file: self.switched(file) for file in sorted({it[0] for it in self.functions})}
        return changed | {"certs/src/lib.rs": self.switched("certs/src/lib.rs") + SWITCH}

    def build(self) -> list[str]:
        """Drops the mutants that do not compile, and remembers them. Gives the tests' executables."""
        digest = hashlib.sha256(json.dumps(self.sources()).encode()).hexdigest()
        remembered = SCRATCH / f"unviable-{digest}.json"
        unviable = set(json.loads(remembered.read_text()) if remembered.exists() else [])
        while True:
            self.viable = [it for it in self.viable if self.numbers[it] not in unviable]
            copy_project(SOURCE, self.sources())
            messages = build_tests()
            if not (found := errors(messages)):
                built = (it for it in messages if it.get("executable"))
                return [it["executable"] for it in built if it["target"]["kind"] == ["test"]]
            if not (blamed := {number for error in found for number in blame(error)}):
                sys.exit("".join(error["rendered"] for error in found))
            unviable |= blamed
            remembered.write_text(json.dumps(sorted(unviable)))


def build_tests() -> list[dict[str, Any]]:
    command = ["cargo", "test", "--no-run", *TESTS, "--message-format=json"]
    command.append(f"--target-dir={SCRATCH / 'build'}")
    output = subprocess.run(command, cwd=SOURCE, stdout=subprocess.PIPE, check=False)
    messages = [json.loads(line) for line in output.stdout.splitlines()]
    if not errors(messages):
        output.check_returncode()
    return messages


def errors(messages: list[dict[str, Any]]) -> list[dict[str, Any]]:
    said = (it["message"] for it in messages if it["reason"] == "compiler-message")
    return [message for message in said if message["level"] == "error"]


def blame(error: dict[str, Any]) -> Iterator[int]:
    """The mutants in whose bodies an error lies."""
    for span in (span for span in error["spans"] if span["is_primary"]):
        while span["expansion"]:
            span = span["expansion"]["span"]
        before = (SOURCE / span["file_name"]).read_bytes()[: span["byte_start"]]
        arm = before.rpartition(b"/* mutant */ ")[2].partition(b" ")[0]
        if arm.isdigit():
            yield int(arm)


def run(test: Test, mutant: int) -> subprocess.CompletedProcess[str]:
    limits = ["prlimit", f"--cpu={2 + int(5 * test.seconds)}", f"--as={3 << 29}", "--core=0"]
    command = [*limits, test.executable, "--exact", test.name, "--nocapture", "--test-threads=1"]
    env = os.environ | {"MUTANT": str(mutant), "RUST_BACKTRACE": "0"}
    return subprocess.run(
        command, env=env, check=False, capture_output=True, text=True, errors="replace"
    )


def trace(executables: list[str]) -> dict[int, list[Test]]:
    """For each function, the tests that call it."""
    callers = defaultdict(list)
    for executable in executables:
        listed = subprocess.check_output([executable, "--list", *SKIPPED], text=True)
        for name in re.findall(r"^(\S+): test$", listed, re.MULTILINE):
            start = time.monotonic()
            output = run(Test(executable, name), 0)
            if output.returncode:
                sys.exit(f"{name} fails with no mutant")
            test = Test(executable, name, time.monotonic() - start)
            for function in re.findall(r"called (\d+)$", output.stderr, re.MULTILINE):
                callers[int(function)].append(test)
    return callers


def catcher(mutant: int, tests: list[Test], catches: Counter[Test]) -> Test | None:
    """Tries first the tests that are short, or have caught mutants in the same file."""
    for test in sorted(tests, key=lambda test: test.seconds / (1 + 20 * catches[test])):
        if run(test, mutant).returncode:
            catches[test] += 1
            return test
    return None


def main() -> int:
    mutants = list_mutants()
    switches = Switches(mutants)
    callers = trace(switches.build())
    catches: dict[str, Counter[Test]] = defaultdict(Counter)
    outcomes: Counter[str] = Counter()
    for mutant in mutants:
        if not re.search(sys.argv[1] if sys.argv[1:] else "", mutant.name):
            continue
        if mutant in switches.viable:
            tests = callers[switches.function(mutant)]
            found = catcher(switches.numbers[mutant], tests, catches[mutant.file])
            outcome = "caught" if found else "missed"
        else:
            outcome = "unviable" if mutant.body else "untried"
        outcomes[outcome] += 1
        print(outcome, mutant.name, flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in sorted(outcomes.items())))
    return 1 if outcomes["missed"] else 0


if __name__ == "__main__":
    sys.exit(main())
