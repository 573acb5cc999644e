"""The verdict on one certificate. A PROVED comes only from the extracted check."""

import json
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .copies import may_compare_copies
from .features import covered_part
from .loops import translate_loop
from .reworking import translate_chain, translate_explicit
from .statement import Malformed, Outside, Statement
from .words import Json, Node, words

CHECKER = Path(__file__).resolve().parent.parent / "build" / "checker"


class Failure(Exception):
    """No verdict can be given: a file or a program is missing, or a program has failed."""


@dataclass
class Verdict:
    word: str
    reason: str
    statement: str = ""


def judge(sizecert: str, path: Path) -> Verdict:
    try:
        contents = path.read_bytes()
    except OSError as error:
        raise Failure(f"{path}: {error.strerror}") from error
    export = subprocess.run(
        [sizecert, "export", "-"], input=contents, capture_output=True, check=False
    )
    if export.returncode != 0:
        complaint = " ".join(export.stderr.decode(errors="replace").split())
        if export.returncode not in (1, 2):
            raise Failure(f"{sizecert} export ended with {export.returncode}: {complaint}")
        return Verdict("REJECTED", complaint.removeprefix('"-": '))
    return judge_exported(json.loads(export.stdout))


def judge_exported(document: Json) -> Verdict:
    try:
        statement = Statement(document["certificate"]["statement"])
        kind, proof = covered_part(document["certificate"]["proof"])
        problem = translate(statement, kind, proof)
    except Outside as feature:
        return Verdict("OUTSIDE", str(feature))
    except Malformed as fault:
        return Verdict("REJECTED", str(fault))
    except (LookupError, TypeError, ValueError) as fault:
        return Verdict("REJECTED", f"the parts of the certificate do not fit together: {fault!r}")
    verdict = run_checker(problem)
    fails_at_rule = verdict.word == "REJECTED" and verdict.reason.startswith("rule ")
    if fails_at_rule and may_compare_copies(statement, proof):
        return Verdict(
            "OUTSIDE", "inert types, in a proof that may compare the copies of a variable"
        )
    return verdict


def translate(statement: Statement, kind: str, proof: Json) -> Node:
    # A guarded rule may fire, so YES must cover it. It may not, so a loop cannot use it.
    system = statement.encoded(with_guarded=kind != "Loops")
    if kind == "Loops":
        return (system, kind, translate_loop(statement, proof))
    if kind == "Terminates":
        return (system, kind, translate_chain(statement, proof["reworkings"], proof))
    return (system, kind, statement.declarations(), translate_explicit(statement, proof))


def run_checker(problem: Node) -> Verdict:
    def deepen_stack() -> None:
        _, most = resource.getrlimit(resource.RLIMIT_STACK)
        resource.setrlimit(resource.RLIMIT_STACK, (most, most))

    text = " ".join(words(problem))
    run = subprocess.run(
        [CHECKER], input=text, text=True, capture_output=True, check=False, preexec_fn=deepen_stack
    )
    if (
        "Out_of_memory" in run.stderr
        or "out of memory" in run.stderr
        or "Stack_overflow" in run.stderr
    ):
        raise MemoryError
    if run.returncode != 0:
        raise Failure(f"{CHECKER} ended with {run.returncode}: {run.stderr.strip()}")
    return Verdict(*run.stdout.split("\n", 2))
