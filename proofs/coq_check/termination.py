"""A certificate's proof of termination as a `proof` of Proof.v, and its measures."""

from collections import Counter

from .closure import Closure
from .layers import Layers
from .signature import Signature
from .statement import Malformed, Statement
from .terms import erase, lengthen, spine
from .walk import Tables, Walk
from .words import Json, Node


def translate_termination(statement: Statement, proof: Json) -> Node:
    signature = Signature(statement, proof["roles"], proof["opaque"])
    layers = Layers(statement, signature, proof)
    erased = [(erase(left), erase(right)) for left, right in statement.rules]
    tables = Tables(statement, signature, layers, proof["accesses"], erased)
    symbols = [layers.declaration(symbol) for symbol in signature.symbols]
    if len(proof["rules"]) != len(erased):
        raise Malformed("there is not one proof for each rule")
    earlier: Counter[int] = Counter()
    rules = [translate_rule(tables, *rule, earlier) for rule in enumerate(proof["rules"])]
    measures = [translate_measure(tables, decrease) for decrease in proof["measures"]]
    founding = layers.components(lambda cell: cell[0] == proof["founding"])
    founded = (signature.ranks_with_negative_occurrences(), founding[0]) if founding else ([], 0)
    sorts = (signature.ranks, founded, sorted(signature.first_order))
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
    head, patterns = spine(tables.erased_rules[index][0])
    if head[0] != "Sym":
        raise Malformed(f"rule {index}: no symbol heads its left side")
    symbol = tables.signature.symbols[head[1]]
    missing = len(symbol.inputs) - len(patterns)
    left, right = lengthen(tables.erased_rules[index], missing)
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
        measure.append((symbol, sizes))
    return measure
