"""A certificate's proof of termination as a `proof` of Proof.v, and its measures."""

from collections import Counter

from .closure import Closure
from .statement import Statement
from .tables import Tables
from .terms import spine
from .walk import Walk
from .words import Json, Node


def translate_termination(statement: Statement, proof: Json) -> Node:
    tables = Tables(statement, proof)
    signature, layers = tables.signature, tables.layers
    symbols = [layers.declaration(symbol) for symbol in signature.symbols]
    earlier: Counter[int] = Counter()
    rules = [translate_rule(tables, *rule, earlier) for rule in enumerate(proof["rules"])]
    measures = [translate_measure(tables, decrease) for decrease in proof["measures"]]
    measures += [translate_subterm(statement, decrease) for decrease in proof["subterms"]]
    founding = layers.components(lambda cell: cell[0] == proof["founding"])
    founded = (signature.ranks_with_negative_occurrences(), founding[0]) if founding else ([], 0)
    first_order = sorted(signature.first_order - signature.inert)
    sorts = (signature.ranks, founded, first_order, sorted(signature.inert))
    return (
        layers.transfinite,
        layers.components(layers.is_falling),
        sorts,
        symbols,
        rules,
        measures,
    )


def translate_rule(tables: Tables, index: int, proof: Json, earlier: Counter[int]) -> Node:
    """`earlier` counts the rules of each head so far."""
    symbol, left, right = tables.saturated(index)
    walk = Walk(tables, symbol, spine(left)[1], proof["arguments"])
    closure = Closure(walk, symbol.number, earlier[symbol.number], proof["steps"])
    earlier[symbol.number] += 1
    derivation = closure.derivation(closure.trees[-1])
    exempt = tables.layers.exempt(symbol.number, index)
    return (left, right, walk.steps, walk.kept(), derivation, exempt)


def translate_measure(tables: Tables, decrease: Json) -> list[Node]:
    measure: list[Node] = []
    for entry in decrease["measures"]:
        symbol = tables.statement.symbols[entry["symbol"]]
        sizes = [tables.layers.own_size(symbol, decrease["layer"], size) for size in entry["sizes"]]
        measure.append((symbol, "OfSizes", sizes))
    return measure


def translate_subterm(statement: Statement, decrease: Json) -> list[Node]:
    return [(statement.symbols[f], "OfArgument", place) for f, place in decrease["arguments"]]
