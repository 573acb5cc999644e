"""Certificates that are wrong in one way each, and the reason that each is rejected for."""

import tempfile
import unittest
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from coq_check.words import Json

from .programs import EXAMPLES, coq_check, exported, imported

CYCLE = "a call lies on a cycle"
NOT_KEPT = "not shown to keep its sized type"
NOT_ALLOWED = "its role or its sized type is not allowed"
NOT_SIMULATED = "the rules with explicit application do not simulate"
ZERO: Json = {"Max": [[]]}


def index_of(certificate: Json, name: str) -> int:
    return [symbol["name"] for symbol in certificate["statement"]["symbols"]].index(name)


def termination(certificate: Json) -> Json:
    return certificate["proof"]["Terminates"]


def reworked(certificate: Json) -> Json:
    return certificate["proof"]["Extended"]["reworkings"][0]["statement"]


def sized(certificate: Json, name: str) -> list[Json]:
    """The symbol's entry in each layer that lists it."""
    entries = [entry for layer in termination(certificate)["layers"] for entry in layer["symbols"]]
    return [entry for entry in entries if entry["symbol"] == index_of(certificate, name)]


class Forgeries(unittest.TestCase):
    @contextmanager
    def forged(self, example: str, reason: str) -> Iterator[Json]:
        """Gives a certificate to change, and then expects it to be rejected."""
        document = exported(EXAMPLES / f"{example}.cert")
        yield document["certificate"]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "forged.cert"
            self.assertTrue(imported(document, path))
            run = coq_check(path)
        self.assertEqual((run.stdout.splitlines()[0], run.returncode), ("REJECTED", 1))
        self.assertIn(reason, run.stdout)

    def test_no_measure(self) -> None:
        with self.forged("yes/division", CYCLE) as certificate:
            termination(certificate)["decreases"] = []

    def test_a_multiset_that_lacks_a_member(self) -> None:
        with self.forged("yes/rotation", CYCLE) as certificate:
            for measure in termination(certificate)["decreases"][0]["Measure"]["measures"]:
                del measure["sizes"][1:]

    def test_a_constructor_that_adds_nothing(self) -> None:
        with self.forged("yes/limits", CYCLE) as certificate:
            for entry in sized(certificate, "limit"):
                entry["sigma"] = [entry["sizes"][1]]

    def test_a_result_below_sigma(self) -> None:
        with self.forged("yes/division", NOT_ALLOWED) as certificate:
            for entry in sized(certificate, "s"):
                entry["sizes"][-1] = ZERO

    def test_an_infinite_sigma(self) -> None:
        with self.forged("yes/division", NOT_ALLOWED) as certificate:
            for entry in sized(certificate, "s"):
                entry["sizes"][-1] = "Infinity"
                entry["sigma"] = ["Infinity"]

    def test_a_negative_occurrence_of_the_same_rank(self) -> None:
        with self.forged("yes/limits", NOT_ALLOWED) as certificate:
            termination(certificate)["roles"][index_of(certificate, "tree")]["Type"]["rank"] = 0

    def test_a_function_from_an_inaccessible_argument(self) -> None:
        with self.forged("yes/limits", "is not computable") as certificate:
            role = termination(certificate)["roles"][index_of(certificate, "limit")]
            role["Constructor"]["accessible"] = [False]

    def test_a_result_size_that_a_rule_breaks(self) -> None:
        with self.forged("yes/division", NOT_KEPT) as certificate:
            for entry in sized(certificate, "minus"):
                entry["sizes"][-1] = ZERO

    def test_a_call_at_sizes_below_its_arguments(self) -> None:
        with self.forged("yes/division", NOT_KEPT) as certificate:
            for entry in sized(certificate, "div"):
                entry["rules"] = [[[cell, ZERO] for cell, _ in rule] for rule in entry["rules"]]

    def test_too_much_is_subtracted(self) -> None:
        with self.forged("yes/predecessor", NOT_KEPT) as certificate:
            for entry in sized(certificate, "p"):
                entry["sizes"][-1] = {"Minus": [entry["sizes"][0]["Max"], 2]}

    def test_a_product_that_is_too_small(self) -> None:
        with self.forged("yes/product", NOT_KEPT) as certificate:
            for entry in sized(certificate, "mul"):
                entry["sizes"][-1] = entry["sizes"][1]

    def test_a_rule_that_is_no_longer_exempt(self) -> None:
        with self.forged("yes/exempt", NOT_KEPT) as certificate:
            for entry in sized(certificate, "ap"):
                entry["exempt"] = []

    def test_a_size_from_an_exempt_rule(self) -> None:
        with self.forged("yes/exempt", NOT_KEPT) as certificate:
            for entry in sized(certificate, "ap"):
                entry["exempt"] = [0, 1, 2]

    def test_an_edge_that_unification_keeps(self) -> None:
        with self.forged("yes/unification", CYCLE) as certificate:
            terms = certificate["statement"]["terms"]
            terms[terms.index({"Symbol": index_of(certificate, "b")})] = {
                "Symbol": index_of(certificate, "a")
            }

    def test_a_derivation_of_another_right_side(self) -> None:
        with self.forged("yes/division", NOT_KEPT) as certificate:
            rule = certificate["statement"]["rules"][0]
            rule["right"] = rule["left"]

    def test_explicit_application_where_a_pattern_may_split_a_symbol(self) -> None:
        with self.forged("format-2/explicit", NOT_SIMULATED) as certificate:
            certificate["statement"]["symbols"][index_of(certificate, "node")]["arity"] = 0

    def test_explicit_application_for_a_rule_that_fires_at_any_types(self) -> None:
        with self.forged("format-2/explicit", NOT_SIMULATED) as certificate:
            certificate["statement"]["rules"][0]["firing"] = "Always"

    def test_explicit_application_under_higher_order_matching(self) -> None:
        with self.forged("format-2/explicit", NOT_SIMULATED) as certificate:
            certificate["statement"]["matching"] = "HigherOrder"

    def test_explicit_application_that_never_applies(self) -> None:
        with self.forged("format-2/explicit", NOT_SIMULATED) as certificate:
            reworked(certificate)["rules"].pop()
            certificate["proof"]["Extended"]["termination"]["rules"].pop()

    def test_an_inert_type_that_a_symbol_builds(self) -> None:
        with self.forged("format-2/inert", NOT_ALLOWED) as certificate:
            inert = certificate["proof"]["Extended"]["extensions"]["inert"]
            inert.append(index_of(certificate, "process"))

    def test_a_subterm_of_another_argument(self) -> None:
        with self.forged("format-2/subterm", CYCLE) as certificate:
            termination(certificate)["decreases"][-1]["Subterm"]["arguments"][0][1] = 1

    def test_a_subterm_of_a_flexible_pattern(self) -> None:
        with self.forged("format-2/subterm", CYCLE) as certificate:
            certificate["statement"]["matching"] = "HigherOrder"

    def test_a_loop_with_no_step(self) -> None:
        with self.forged("no/growing", "has no step") as certificate:
            certificate["proof"]["Loops"] |= {"reductions": [], "path": []}

    def test_a_loop_with_no_instance(self) -> None:
        with self.forged("no/growing", "holds no instance") as certificate:
            certificate["proof"]["Loops"]["path"] = []

    def test_a_loop_by_a_guarded_rule(self) -> None:
        with self.forged("no/growing", "no reduction") as certificate:
            certificate["statement"]["rules"][0]["firing"] = "Guarded"

    def test_a_loop_that_has_no_type(self) -> None:
        with self.forged("no/growing", "has no type") as certificate:
            symbols = certificate["statement"]["symbols"]
            symbols[index_of(certificate, "f")]["ty"] = symbols[index_of(certificate, "0")]["ty"]

    def test_a_loop_that_needs_higher_order_matching(self) -> None:
        with self.forged("no/flexible", "") as certificate:
            certificate["statement"]["matching"] = "Plain"

    def test_a_loop_below_an_arity(self) -> None:
        with self.forged("no/growing", "fewer arguments than its arity") as certificate:
            certificate["statement"]["symbols"][index_of(certificate, "f")]["arity"] = 2

    def test_a_loop_outside_a_first_order_system(self) -> None:
        with self.forged("no/self-application", "not first-order") as certificate:
            certificate["statement"]["calculus"] = "FirstOrder"
