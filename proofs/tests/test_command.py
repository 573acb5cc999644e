"""The verdicts, exit codes and output of `scripts/coq-check`."""

import sys
import tempfile
import unittest
from pathlib import Path

from .programs import EXAMPLES, SIZECERT, coq_check, exported, imported, sizecert

VERDICTS = {"yes": ("PROVED YES", 0), "no": ("PROVED NO", 0), "outside": ("OUTSIDE", 3)}


class Command(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.scratch = Path(folder.name) / "scratch.cert"

    def assert_verdict(self, certificate: Path, verdict: str, code: int) -> str:
        run = coq_check(certificate)
        first, reason = run.stdout.splitlines()
        self.assertEqual((first, run.returncode), (verdict, code), reason)
        return reason

    def test_kept_and_new_certificates_get_the_verdict_of_their_folder(self) -> None:
        for folder, expected in VERDICTS.items():
            sources = sorted((EXAMPLES / folder).glob("*.cac"))
            self.assertTrue(sources)
            for source in sources:
                with self.subTest(source=source):
                    self.assert_verdict(source.with_suffix(".cert"), *expected)
                    self.assertIn(sizecert("prove", source, "-o", self.scratch).returncode, (0, 1))
                    self.assert_verdict(self.scratch, *expected)

    def test_outside_names_the_feature(self) -> None:
        reason = self.assert_verdict(EXAMPLES / "outside/polymorphic.cert", "OUTSIDE", 3)
        self.assertEqual(reason, "dependent or polymorphic types")

    def test_print_shows_the_system_that_was_checked(self) -> None:
        _, statement = coq_check("--print", EXAMPLES / "yes/limits.cert").stdout.split("\n\n")
        expected = [
            "matching plain",
            "sort index",
            "sort tree",
            "symbol leaf : tree",
            "symbol limit : (index -> tree) -> tree",
            "symbol graft : tree -> tree -> tree",
            "rule graft leaf $0 --> $0",
            "rule graft (limit $0) $1 --> limit (\\#0 : index, graft ($0 #0) $1)",
        ]
        self.assertEqual(statement.splitlines(), expected)

    def test_several_certificates_give_the_worst_verdict_and_then_each(self) -> None:
        names = ["yes/division", "outside/polymorphic", "no/growing"]
        run = coq_check(*(EXAMPLES / f"{name}.cert" for name in names))
        first, *each = run.stdout.splitlines()
        self.assertEqual((first, run.returncode), ("OUTSIDE", 3))
        self.assertEqual(
            [line.split(": ")[1] for line in each], ["PROVED YES", "OUTSIDE", "PROVED NO"]
        )

    def test_a_damaged_file_is_rejected(self) -> None:
        whole = (EXAMPLES / "yes/division.cert").read_bytes()
        for damaged in (b"", whole[:-1], whole[:40] + bytes([whole[40] ^ 1]) + whole[41:]):
            self.scratch.write_bytes(damaged)
            self.assert_verdict(self.scratch, "REJECTED", 1)

    def test_a_missing_file_is_named(self) -> None:
        run = coq_check(self.scratch)
        self.assertEqual((run.stdout, run.returncode), ("", 2))
        self.assertIn(str(self.scratch), run.stderr)

    def test_a_source_is_no_certificate(self) -> None:
        reason = self.assert_verdict(EXAMPLES / "yes/division.cac", "REJECTED", 1)
        self.assertTrue(reason.startswith("not a certificate"), reason)

    def test_a_missing_or_wrong_program_gives_no_verdict(self) -> None:
        faults = [
            ({"SIZECERT": str(self.scratch)}, "is no program"),
            ({"SIZECERT": sys.executable}, "is not sizecert"),
            ({"SIZECERT": SIZECERT, "PATH": str(self.scratch.parent)}, "install make, coq"),
        ]
        for variables, complaint in faults:
            with self.subTest(complaint=complaint):
                run = coq_check(EXAMPLES / "yes/division.cert", **variables)
                self.assertEqual((run.stdout, run.returncode), ("", 2))
                self.assertIn(complaint, run.stderr)

    def test_a_statement_that_is_huge_as_a_tree_is_outside(self) -> None:
        document = exported(EXAMPLES / "no/growing.cert")
        statement = document["certificate"]["statement"]
        terms = statement["terms"]
        for _ in range(80):
            terms.append({"Apply": [len(terms) - 1, len(terms) - 1]})
        statement["rules"][0]["right"] = len(terms) - 1
        self.assertTrue(imported(document, self.scratch))
        run = coq_check("--timeout", 1, self.scratch)
        self.assertEqual((run.stdout.splitlines()[0], run.returncode), ("OUTSIDE", 3))
