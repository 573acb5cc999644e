"""A certificate's sizes as expressions of Expressions.v."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

from .statement import Outside
from .words import Json, Node, alternative

INF: Node = ("Inf",)
# A multiple of an ordinal or of a falling size is written out as a sum.
GREATEST_SUMMED = 1000


def number(value: int) -> Node:
    return ("Number", f"{value:b}")


def as_variable(size: Json) -> int | None:
    match size:
        case {"Max": [[{"variables": [cell], "coefficient": 1}]]}:
            return int(cell)
    return None


def variables(sizes: Json) -> set[int]:
    found = set()
    for kind, fields in map(alternative, sizes):
        polynomials = fields[0] if kind == "Minus" else fields or []
        found |= {cell for sum_ in polynomials for term in sum_ for cell in term["variables"]}
    return found


@dataclass
class Arithmetic:
    transfinite: bool
    signed: bool

    def expression(self, size: Json, variable: Callable[[int], Node]) -> Node:
        kind, fields = alternative(size)
        if kind == "Infinity":
            return INF
        polynomials, less = fields if kind == "Minus" else (fields, 0)
        greatest = combine("Max", [self.polynomial(each, variable) for each in polynomials])
        if self.signed:
            self.require_integers("a signed layer")
        if not less:
            return greatest
        self.require_integers("subtraction")
        difference = ("Minus", greatest, f"{less:b}")
        return difference if self.signed else ("Max", difference, number(0))

    def polynomial(self, monomials: Json, variable: Callable[[int], Node]) -> Node:
        products = [
            self.product(monomial["coefficient"], list(map(variable, monomial["variables"])))
            for monomial in monomials
            if monomial["coefficient"]
        ]
        return combine("Sum", products)

    def product(self, coefficient: int, factors: list[Node]) -> Node:
        if len(factors) > 1:
            self.require_integers("a product of sizes")
        if coefficient > GREATEST_SUMMED:
            self.require_integers("a large coefficient")
        if not factors:
            return number(coefficient)
        if coefficient > GREATEST_SUMMED and self.signed:
            raise Outside("a large coefficient in a signed layer")
        if self.transfinite or self.signed or coefficient == 1:
            return combine("Sum", [combine("Product", factors)] * coefficient)
        return combine("Product", [number(coefficient), *factors])

    def require_integers(self, feature: str) -> None:
        if self.transfinite:
            raise Outside(f"{feature}, in a proof that also measures the values of functions")


def combine(operation: str, operands: list[Node]) -> Node:
    if not operands:
        return number(0)
    return reduce(lambda left, right: (operation, left, right), operands)
