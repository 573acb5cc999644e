"""Substitution and the parts of terms, as in the Coq development."""

from collections.abc import Callable, Iterator

from .statement import IGNORED_DOMAIN, Malformed
from .words import Node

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


def subterms(term: Node, depth: int = 0) -> Iterator[tuple[Node, int]]:
    """Each subterm from left to right, with the number of binders above it."""
    pending = [(term, depth)]
    while pending:
        part, above = pending.pop()
        yield part, above
        if part[0] == "App":
            pending += [(part[2], above), (part[1], above)]
        elif part[0] == "Lam":
            pending.append((part[2], above + 1))


def occurrences(term: Node) -> list[int]:
    """The free variables from left to right, each as often as it occurs."""
    return [part[1] - at for part, at in subterms(term) if part[0] == "Var" and part[1] >= at]


def free(term: Node) -> set[int]:
    return set(occurrences(term))


def lengthen(rule: Rule, count: int) -> Rule:
    """Applies both sides to variables that the left side lacks."""
    left, right = rule
    first = max(free(left), default=-1) + 1
    for index in range(first, first + count):
        left, right = ("App", left, ("Var", index)), ("App", right, ("Var", index))
    return left, right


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
