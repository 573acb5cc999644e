"""What the proofs of all rules share."""

from .layers import Layers
from .signature import Signature, Symbol
from .statement import Malformed, Statement
from .terms import erase, lengthen, spine
from .words import Json, Node


class Tables:
    def __init__(self, statement: Statement, proof: Json) -> None:
        self.statement = statement
        self.signature = Signature(statement, proof)
        self.layers = Layers(statement, self.signature, proof)
        self.accesses: Json = proof["accesses"]
        self.erased_rules = [(erase(left), erase(right)) for left, right in statement.rules]
        if len(proof["rules"]) != len(self.erased_rules):
            raise Malformed("there is not one proof for each rule")

    def saturated(self, index: int) -> tuple[Symbol, Node, Node]:
        """A rule's head, and its sides with as many arguments as that has inputs."""
        head, patterns = spine(self.erased_rules[index][0])
        if head[0] != "Sym":
            raise Malformed(f"rule {index}: no symbol heads its left side")
        symbol = self.signature.symbols[head[1]]
        return symbol, *lengthen(self.erased_rules[index], len(symbol.inputs) - len(patterns))
