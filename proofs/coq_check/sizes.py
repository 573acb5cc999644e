"""A certificate's sizes as expressions of Expressions.v."""

from collections.abc import Callable
from functools import reduce

from .statement import Outside
from .words import Json, Node, alternative

INF: Node = ("Inf",)
# Among the ordinals a coefficient is written out as a sum.
GREATEST_TRANSFINITE_COEFFICIENT = 10_000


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


def expression(size: Json, variable: Callable[[int], Node], transfinite: bool) -> Node:
    kind, fields = alternative(size)
    if kind == "Infinity":
        return INF
    polynomials, less = fields if kind == "Minus" else (fields, 0)
    sums = []
    for polynomial in polynomials:
        monomials = [
            product(
                monomial["coefficient"], list(map(variable, monomial["variables"])), transfinite
            )
            for monomial in polynomial
            if monomial["coefficient"]
        ]
        sums.append(combine("Sum", monomials))
    greatest = combine("Max", sums)
    if less and transfinite:
        raise Outside("subtraction, in a proof that also measures the values of functions")
    return ("Minus", greatest, f"{less:b}") if less else greatest


def product(coefficient: int, factors: list[Node], transfinite: bool) -> Node:
    if transfinite and len(factors) > 1:
        raise Outside("products of sizes, in a proof that also measures the values of functions")
    if transfinite and coefficient > GREATEST_TRANSFINITE_COEFFICIENT:
        raise Outside("large coefficients, in a proof that also measures the values of functions")
    if not factors:
        return number(coefficient)
    if transfinite or coefficient == 1:
        return combine("Sum", [combine("Product", factors)] * coefficient)
    return combine("Product", [number(coefficient), *factors])


def combine(operation: str, operands: list[Node]) -> Node:
    if not operands:
        return number(0)
    return reduce(lambda left, right: (operation, left, right), operands)
