"""Gives each copy of a variable in a left side a name of its own, as inert types ask.

A right side then has the copy that its derivation cites.
"""

from collections.abc import Iterator
from copy import copy

from .derivations import trees
from .statement import Statement
from .tables import Tables
from .terms import Rule, occurrences, spine, substitute
from .walk import Walk
from .words import Json, Node, alternative


def repeating_rules(statement: Statement) -> set[int]:
    lists = [occurrences(left) for left, _ in statement.rules]
    return {rule for rule, variables in enumerate(lists) if len(set(variables)) < len(variables)}


def separate_copies(statement: Statement, proof: Json) -> tuple[list[list[int]], Statement]:
    """For each rule the old name of each new variable, and the statement with the new rules."""
    general = copy(statement)
    renamings = [occurrences(left) for left, _ in statement.rules]
    general.rules = list(map(with_first_copies, statement.rules))
    tables = Tables(general, proof)
    general.rules = [
        (left, renamed(right, cited_copies(tables, index, proof["rules"][index])))
        for index, (left, right) in enumerate(general.rules)
    ]
    return renamings, general


def may_compare_copies(first: Statement, proof: Json) -> bool:
    """Whether a proof might be right, and yet fail once the copies are separate."""
    reworkings = proof["reworkings"]
    repeating = repeating_rules(Statement(reworkings[-1]["statement"]) if reworkings else first)
    if not (proof["inert"] and repeating):
        return False
    accesses = map(alternative, proof["accesses"])
    reduces_by = [
        alternative(step[0]["by"])[1] for kind, step in accesses if kind == "ReducePattern"
    ]
    exempts = any(sized["exempt"] for layer in proof["layers"] for sized in layer["symbols"])
    compares = any("Measure" not in decrease for decrease in proof["decreases"])
    return exempts or compares or not repeating.isdisjoint(reduces_by)


def with_first_copies(rule: Rule) -> Rule:
    left, right = rule
    names = occurrences(left)
    firsts = [names.index(name) for name in occurrences(right)]
    return renamed(left, list(range(len(names)))), renamed(right, firsts)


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
