"""A certificate's reworkings as the chain of Reworking.v."""

from .statement import Statement
from .words import Json, Node


def translate_chain(first: Statement, reworkings: Json) -> tuple[list[Node], Statement]:
    """The chain, and its last statement. The check finds the simulations itself."""
    chain: list[Node] = []
    last = first
    for reworking in reworkings:
        last = Statement(reworking["statement"])
        uncurry = reworking["translation"]["Uncurry"]
        pairs = [(last.symbols[f], last.symbols[g]) for f, g in uncurry["successors"]]
        successors = [(f, arity(last.signature[f]), g) for f, g in pairs]
        system = (last.signature, last.rules, last.higher_order)
        chain.append((last.symbols[uncurry["application"]], successors, system))
    return chain, last


def arity(ty: Node) -> int:
    return 0 if ty[0] == "Base" else 1 + arity(ty[2])
