"""Gives each copy of a variable in a left side a name of its own, as inert types ask.

A right side then has the copy that its derivation cites.
"""

from collections.abc import Iterator
from copy import copy

from .derivations import trees
from .statement import Statement
from .tables import Tables
from .terms import occurrences, spine, substitute
from .walk import Walk
from .words import Json, Node, alternative


def repeats_variables(statement: Statement) -> bool:
    lists = [occurrences(left) for left, _ in statement.rules]
    return any(len(set(variables)) < len(variables) for variables in lists)


def separate_copies(statement: Statement, proof: Json) -> tuple[list[list[int]], Statement]:
    """For each rule the old name of each new variable, and the statement with the new rules."""
    general = copy(statement)
    renamings = [occurrences(left) for left, _ in statement.rules]
    general.rules = [
        (renamed(left, list(range(len(names)))), right)
        for (left, right), names in zip(statement.rules, renamings)
    ]
    tables = Tables(general, proof)
    general.rules = [
        (left, renamed(right, cited_copies(tables, index, proof["rules"][index])))
        for index, (left, right) in enumerate(general.rules)
    ]
    return renamings, general


def may_compare_copies(statement: Statement, proof: Json) -> bool:
    """Whether a proof might be right, and yet fail once the copies are separate."""
    if not (proof["inert"] and repeats_variables(statement)):
        return False
    steps = {alternative(step)[0] for step in proof["decreases"] + proof["accesses"]}
    exempts = any(sized["exempt"] for layer in proof["layers"] for sized in layer["symbols"])
    return exempts or bool(steps & {"Unify", "Subterm", "ReducePattern"})


def renamed(term: Node, names: list[int]) -> Node:
    """Gives the occurrences of free variables these names, from left to right."""
    pending = names[::-1]
    return substitute(term, lambda _: ("Var", pending.pop()))


def cited_copies(tables: Tables, index: int, proof: Json) -> list[int]:
    symbol, left, _ = tables.saturated(index)
    walk = Walk(tables, symbol, spine(left)[1], proof["arguments"])
    return [walk.occurring[occurrence] for occurrence in cited(trees(proof["steps"])[-1])]


def cited(tree: Node) -> Iterator[int]:
    match tree:
        case ("Variable", occurrence):
            yield occurrence
        case ("Apply" | "Lambda", first, second):
            yield from cited(first)
            yield from cited(second)
