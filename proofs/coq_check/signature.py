"""Roles and slots. A type with slots is `("Slot", sort, slot)` or `("To", domain, codomain)`."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, count

from .statement import Statement
from .terms import spine
from .words import Json, Node, alternative


@dataclass
class Symbol:
    """Its slots are numbered from 0, and the result has the last."""

    number: int
    inputs: list[Node]
    target: int
    result_slot: int
    is_constructor: bool
    accessible: list[bool]
    # For each input, whether it asks for no more than a strongly normalizing term.
    opaque: list[bool]


class Signature:
    def __init__(self, statement: Statement, proof: Json) -> None:
        roles = proof["roles"]
        self.has_opaque: bool = proof["opaque"]
        self.inert = {statement.sorts[index] for index in proof["inert"]}
        # A sort that no symbol builds, so that it holds all strongly normalizing terms.
        self.top = len(statement.sorts)
        defined = {spine(left)[0] for left, _ in statement.rules}
        ranks = [roles[index]["Type"]["rank"] for index in statement.sorts]
        order = {rank: place for place, rank in enumerate(sorted(set(ranks)))}
        self.ranks = [order[rank] for rank in ranks]
        self.symbols = [
            declare(number, statement.signature[number], roles[index])
            for index, number in statement.symbols.items()
        ]
        for symbol in self.symbols:
            if self.has_opaque and ("Sym", symbol.number) not in defined:
                inputs = zip(symbol.inputs, symbol.accessible)
                symbol.opaque = [not (accessible or self.is_inert(ty)) for ty, accessible in inputs]
        self.first_order = {*statement.sorts.values(), self.top}
        while spoiled := set(self.higher_order_sorts()):
            self.first_order -= spoiled

    def is_inert(self, ty: Node) -> bool:
        return ty[0] == "Slot" and ty[1] in self.inert

    def is_first_order(self, ty: Node) -> bool:
        return ty[0] == "Slot" and ty[1] in self.first_order

    def ranks_with_negative_occurrences(self) -> list[int]:
        found = {
            self.ranks[symbol.target]
            for symbol in self.symbols
            for ty in compress(symbol.inputs, symbol.accessible)
            for (_, sort, _), positive in leaves(ty)
            if not positive and self.ranks[sort] == self.ranks[symbol.target]
        }
        return sorted(found)

    def higher_order_sorts(self) -> Iterator[int]:
        for symbol in self.symbols:
            for ty, accessible in zip(symbol.inputs, symbol.accessible):
                if symbol.target in self.first_order and accessible and not self.is_first_order(ty):
                    yield symbol.target


def declare(number: int, ty: Node, role: Json) -> Symbol:
    rest = with_slots(ty, count())
    inputs = []
    while rest[0] == "To":
        inputs.append(rest[1])
        rest = rest[2]
    kind, fields = alternative(role)
    is_constructor = kind == "Constructor"
    accessible = fields["accessible"] if is_constructor else [False] * len(inputs)
    return Symbol(
        number, inputs, rest[1], rest[2], is_constructor, accessible, [False] * len(inputs)
    )


def with_slots(ty: Node, counter: Iterator[int]) -> Node:
    if ty[0] == "Base":
        return ("Slot", ty[1], next(counter))
    return ("To", with_slots(ty[1], counter), with_slots(ty[2], counter))


def moved(ty: Node, base: int) -> Node:
    if ty[0] == "Slot":
        return ("Slot", ty[1], base + ty[2])
    return ("To", moved(ty[1], base), moved(ty[2], base))


def leaves(ty: Node, positive: bool = True) -> Iterator[tuple[Node, bool]]:
    """Each `Slot` from left to right, and whether it is positive."""
    if ty[0] == "Slot":
        yield ty, positive
    else:
        yield from leaves(ty[1], not positive)
        yield from leaves(ty[2], positive)


def slots(ty: Node) -> list[tuple[int, bool]]:
    return [(slot, positive) for (_, _, slot), positive in leaves(ty)]
