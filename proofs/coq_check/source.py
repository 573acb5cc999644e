"""Keeps a loop within the terms and steps that its source has.

The theorem for NO is about all simply typed terms. A source may have fewer: no abstraction, no
part of a declared application, and only some types for a rule's variables. These tests are not
proved, and can only refuse.
"""

from .reduction import at_root, is_flexible
from .statement import Malformed, Statement
from .terms import free, spine, subterms
from .words import Node


class Source:
    def __init__(self, statement: Statement) -> None:
        self.calculus = statement.written["calculus"]
        self.has_one_sort = len(statement.sorts) == 1
        self.higher_order = statement.higher_order
        self.arities = statement.arities

    def check_terms(self, types: list[Node], start: Node, values: list[Node]) -> None:
        for term in [start, *values]:
            self.check_arities(term)
        if self.calculus == "FirstOrder":
            has_abstraction = any(part[0] == "Lam" for part, _ in subterms(start))
            if has_abstraction or any(ty[0] == "Arrow" for ty in types):
                raise Malformed("the loop is not first-order, and its system is")

    def check_arities(self, term: Node) -> None:
        pending = [term]
        while pending:
            head, arguments = spine(pending.pop())
            if head[0] == "Sym" and len(arguments) < self.arities[head[1]]:
                raise Malformed("the loop gives a symbol fewer arguments than its arity")
            pending += [*arguments, head[2]] if head[0] == "Lam" else arguments

    def check_step(self, how: Node) -> None:
        match at_root(how):
            case ("Rewrite", left, right, values):
                is_unsorted = self.calculus == "FirstOrder" and self.has_one_sort
                if free(right) - free(left) and not is_unsorted:
                    raise Malformed("a right side has a variable that its left side lacks")
                for value in values:
                    self.check_arities(value)
                if not all(self.surely_matches(*place) for place in subterms(left)):
                    raise Malformed("the loop splits an application that its source might not")

    def surely_matches(self, pattern: Node, depth: int) -> bool:
        def is_rigid(part: Node) -> bool:
            head, _ = spine(part)
            return bool(head[0] == "Sym" or head[0] == "Var" and head[1] < depth)

        if pattern[0] != "App" or is_rigid(pattern[1]):
            return True
        if self.higher_order:
            return is_flexible(pattern, depth)
        return is_rigid(pattern[2]) or self.calculus == "Constructions"
