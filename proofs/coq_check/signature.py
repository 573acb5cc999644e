"""Roles and slots. A type with slots is `("Slot", sort, slot)` or `("To", domain, codomain)`."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from .statement import Statement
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


class Signature:
    def __init__(self, statement: Statement, roles: Json) -> None:
        ranks = [roles[index]["Type"]["rank"] for index in statement.sorts]
        order = {rank: place for place, rank in enumerate(sorted(set(ranks)))}
        self.ranks = [order[rank] for rank in ranks]
        self.symbols = [
            declare(number, statement.signature[number], roles[index])
            for index, number in statement.symbols.items()
        ]
        self.first_order = set(statement.sorts.values())
        while spoiled := set(self.higher_order_sorts()):
            self.first_order -= spoiled

    def is_first_order(self, ty: Node) -> bool:
        return ty[0] == "Slot" and ty[1] in self.first_order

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
    return Symbol(number, inputs, rest[1], rest[2], is_constructor, accessible)


def with_slots(ty: Node, counter: Iterator[int]) -> Node:
    if ty[0] == "Base":
        return ("Slot", ty[1], next(counter))
    return ("To", with_slots(ty[1], counter), with_slots(ty[2], counter))


def moved(ty: Node, base: int) -> Node:
    if ty[0] == "Slot":
        return ("Slot", ty[1], base + ty[2])
    return ("To", moved(ty[1], base), moved(ty[2], base))


def slots(ty: Node, positive: bool = True) -> Iterator[tuple[int, bool]]:
    """Each slot from left to right, and whether it is positive."""
    if ty[0] == "Slot":
        yield ty[2], positive
    else:
        yield from slots(ty[1], not positive)
        yield from slots(ty[2], positive)
