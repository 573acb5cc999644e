"""Substitution, matching and single steps, as in the Coq development."""

from collections.abc import Callable

from .statement import IGNORED_DOMAIN, Malformed
from .words import Json, Node, alternative

Rule = tuple[Node, Node]


def substitute(term: Node, value: Callable[[int], Node], depth: int = 0) -> Node:
    match term:
        case ("Var", index) if index >= depth:
            return shift(value(index - depth), depth)
        case ("App", function, argument):
            return ("App", substitute(function, value, depth), substitute(argument, value, depth))
        case ("Lam", domain, body):
            return ("Lam", domain, substitute(body, value, depth + 1))
    return term


def shift(term: Node, by: int) -> Node:
    def moved(part: Node, depth: int) -> Node:
        match part:
            case ("Var", index) if index >= depth:
                if index + by < depth:
                    raise Malformed("a variable's value mentions a binder of its pattern")
                return ("Var", index + by)
            case ("App", function, argument):
                return ("App", moved(function, depth), moved(argument, depth))
            case ("Lam", domain, body):
                return ("Lam", domain, moved(body, depth + 1))
        return part

    return moved(term, 0) if by else term


def erase(term: Node) -> Node:
    match term:
        case ("App", function, argument):
            return ("App", erase(function), erase(argument))
        case ("Lam", _, body):
            return ("Lam", IGNORED_DOMAIN, erase(body))
    return term


def spine(term: Node) -> tuple[Node, list[Node]]:
    """The head, and the arguments."""
    arguments = []
    while term[0] == "App":
        arguments.append(term[2])
        term = term[1]
    return term, arguments[::-1]


def lengthen(term: Node, count: int) -> Node:
    for _ in range(count):
        term = ("App", shift(term, 1), ("Var", 0))
    return term


def match(pattern: Node, term: Node) -> tuple[Node, list[Node]]:
    """The pattern with the term's domains, and the values of its variables, if it matches."""
    values: dict[int, Node] = {}

    def fit(wanted: Node, found: Node, depth: int) -> Node:
        match wanted, found:
            case ("Var", index), _ if index >= depth:
                values.setdefault(index - depth, shift(found, -depth))
            case ("App", function, argument), ("App", left, right):
                return ("App", fit(function, left, depth), fit(argument, right, depth))
            case ("Lam", _, body), ("Lam", domain, inside):
                return ("Lam", domain, fit(body, inside, depth + 1))
        return wanted

    fitted = fit(pattern, term, 0)
    count = max(values, default=-1) + 1
    return fitted, [values.get(index, ("Var", index)) for index in range(count)]


def contract(term: Node, by: Json, rules: list[Rule]) -> tuple[Node, Node]:
    """A step at the root: its `reduction`, and the reduct."""
    match alternative(by), term:
        case ("Beta", _), ("App", ("Lam", _, body), argument):
            return ("Beta",), substitute(body, lambda n: ("Var", n - 1) if n else argument)
        case ("Rule", rule), _:
            left, right = rules[rule]
            fitted, values = match(left, term)
            return ("Rewrite", fitted, right, values), substitute(right, values.__getitem__)
    raise Malformed("a step has no redex")


def reduce(term: Node, path: list[str], by: Json, rules: list[Rule]) -> tuple[Node, Node]:
    """A step at the end of a path: its `reduction`, and the reduct."""
    if not path:
        return contract(term, by, rules)
    direction, place = descend(term, path[0])
    how, reduct = reduce(term[place], path[1:], by, rules)
    return ("In" + direction, how), (*term[:place], reduct, *term[place + 1 :])


def descend(term: Node, side: str) -> tuple[str, int]:
    """The `direction` of a child, and its place in the node."""
    match term[0], side:
        case "App", "Left":
            return "Function", 1
        case "App", "Right":
            return "Argument", 2
        case "Lam", "Right":
            return "Body", 2
    raise Malformed("a path leaves its term")
