"""Run as `python3 -m compare`, in `proofs`. Exits with 1 if there is a finding.

A finding is a certificate that `sizecert-verify` accepts, and that the proved check rejects or
gives the other verdict. Each accepted forgery is forged further, so that a run moves along the edge
of what the verifier accepts.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from coq_check.command import build, find_sizecert, judge_within
from coq_check.words import Json

from .forging import forge
from .formats import as_cac, as_xtc
from .systems import System

METHODS = ["sizes", "loop", "signed", "negative", "opaque", "explicit-application", "inert"]


class Comparison:
    def __init__(self, scratch: Path, findings: Path) -> None:
        self.sizecert = find_sizecert()
        self.verifier = Path(self.sizecert).with_name("sizecert-verify")
        self.certificate = scratch / "compared.cert"
        self.findings = findings
        self.counts: Counter[str] = Counter()

    def run(self, *arguments: object, text: str | None = None) -> subprocess.CompletedProcess[str]:
        command = list(map(str, arguments))
        return subprocess.run(command, input=text, text=True, capture_output=True, check=False)

    def export(self, certificate: Path) -> Json:
        return json.loads(self.run(self.sizecert, "export", certificate).stdout)

    def prove(self, source: str, methods: list[str]) -> Json:
        """A certificate for the source, or `None`."""
        options = ["--timeout", 1, "--only", ",".join(methods), "--json", "-o", self.certificate]
        proved = self.run(self.sizecert, "prove", "-", *options, text=source)
        self.counts["random systems"] += 1
        if proved.returncode not in (0, 1, 3):
            self.counts["random systems that sizecert refuses"] += 1
        if proved.returncode not in (0, 1):
            return None
        for method in json.loads(proved.stdout)["methods"]:
            self.counts[f"random systems with the method {method}"] += 1
        return self.export(self.certificate)

    def compare(self, kind: str, document: Json) -> bool:
        """Whether the verifier accepts it."""
        text = json.dumps(document)
        if self.run(self.sizecert, "import", "-", "-o", self.certificate, text=text).returncode:
            return False
        verified = self.run(self.verifier, self.certificate)
        if verified.returncode != 0:
            self.counts[f"{kind}: the verifier rejects"] += 1
            return False
        expected = verified.stdout.splitlines()[0].replace("CERTIFIED", "PROVED")
        verdict = judge_within(60, self.sizecert, self.certificate)
        outcome = f"OUTSIDE: {verdict.reason}" if verdict.word == "OUTSIDE" else verdict.word
        self.counts[f"{kind}: the verifier accepts, {outcome}"] += 1
        if verdict.word not in (expected, "OUTSIDE"):
            self.counts["findings"] += 1
            self.findings.mkdir(parents=True, exist_ok=True)
            kept = self.findings / f"{self.counts['findings']}.cert"
            kept.write_bytes(self.certificate.read_bytes())
            print(f"{kept}: {verdict.word}: {verdict.reason}", flush=True)
        return verdict.word == expected

    def explore(self, document: Json, forgeries: int, random: Random) -> None:
        if not self.compare("original", document):
            return
        for _ in range(forgeries):
            forged = forge(document, random)
            if forged != document and self.compare("forged", forged):
                document = forged


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m compare", description=__doc__)
    parser.add_argument("certificates", metavar="CERT", type=Path, nargs="*", help="more to forge")
    parser.add_argument("--systems", type=int, default=100, help="how many random systems")
    parser.add_argument("--forgeries", type=int, default=50, help="how many of each certificate")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--findings", metavar="DIR", type=Path, default=Path("build/findings"))
    arguments = parser.parse_args()
    random = Random(arguments.seed)
    build()
    with tempfile.TemporaryDirectory() as scratch:
        comparison = Comparison(Path(scratch), arguments.findings)
        for certificate in arguments.certificates:
            comparison.explore(comparison.export(certificate), arguments.forgeries, random)
        for _ in range(arguments.systems):
            source = random.choice([as_cac, as_xtc])(System(random))
            # Where subterms are allowed, the prover seldom needs explicit application.
            methods = METHODS + ["subterm"] * random.randint(0, 1)
            if document := comparison.prove(source, methods):
                comparison.explore(document, arguments.forgeries, random)
    for name, count in sorted(comparison.counts.items()):
        print(f"{count:8} {name}")
    return 1 if comparison.counts["findings"] else 0


sys.exit(main())
