"""A certificate's statement as a `system` of Statement.v. Trusted."""

import json

from .words import Json, Node, alternative

IGNORED_DOMAIN: Node = ("Base", 0)
FIRINGS = {"Conditional": "conditional rules", "Equation": "rewriting modulo equations"}


class Outside(Exception):
    """The certificate uses a feature that the theorems do not cover."""


class Malformed(Exception):
    """The certificate breaks a rule of its format."""


class Statement:
    """Sorts and the other symbols are each numbered from 0, in the certificate's order."""

    def __init__(self, statement: Json) -> None:
        self.written = statement
        self.table = [alternative(term) for term in statement["terms"]]
        for index, (kind, parts) in enumerate(self.table):
            if kind in ("Apply", "Lambda", "Product") and max(parts) >= index:
                raise Malformed(f"term {index} refers to one that is not earlier")
        self.names = [symbol["name"] for symbol in statement["symbols"]]
        self.sorts: dict[int, int] = {}
        self.symbols: dict[int, int] = {}
        self.signature: list[Node] = []
        for index, symbol in enumerate(statement["symbols"]):
            if self.table[symbol["ty"]][0] == "Type":
                self.sorts[index] = len(self.sorts)
            else:
                self.signature.append(self.type(symbol["ty"]))
                self.symbols[index] = len(self.symbols)
        self.arities = [statement["symbols"][index]["arity"] for index in self.symbols]
        self.rules = [
            (self.term(rule["left"], is_left=True), self.term(rule["right"]))
            for rule in statement["rules"]
        ]
        self.firings = [alternative(rule["firing"])[0] for rule in statement["rules"]]
        if others := set(self.firings) - {"Always", "Guarded", "AtTypes"}:
            raise Outside(", ".join(sorted(FIRINGS.get(name, name) for name in others)))
        self.higher_order = {"Plain": False, "HigherOrder": True}[statement["matching"]]

    def type(self, index: int) -> Node:
        kind, parts = self.table[index]
        if kind == "Symbol" and parts in self.sorts:
            return ("Base", self.sorts[parts])
        if kind == "Product":
            return ("Arrow", self.type(parts[0]), self.type(parts[1]))
        raise Outside("an omitted type" if kind == "Hole" else "dependent or polymorphic types")

    def term(self, index: int, depth: int = 0, is_left: bool = False) -> Node:
        """A rule's variable `v` is the free variable `v`. No domain of a left side is matched."""
        kind, parts = self.table[index]
        if kind == "Symbol" and parts in self.symbols:
            return ("Sym", self.symbols[parts])
        if kind == "Variable":
            return ("Var", depth + parts)
        if kind == "Bound" and parts < depth:
            return ("Var", parts)
        if kind == "Apply":
            return ("App", self.term(parts[0], depth, is_left), self.term(parts[1], depth, is_left))
        if kind == "Lambda":
            domain = IGNORED_DOMAIN if is_left else self.type(parts[0])
            return ("Lam", domain, self.term(parts[1], depth + 1, is_left))
        if kind in ("Type", "Product") or kind == "Symbol" and parts in self.sorts:
            raise Outside("types in rules")
        raise Malformed(f"term {index} is out of scope")

    def declarations(self) -> Node:
        """The arities, and the types of each rule's variables. A rule that gives none has any."""
        firings = [alternative(rule["firing"]) for rule in self.written["rules"]]
        return (self.arities, [self.types(at) if kind == "AtTypes" else [] for kind, at in firings])

    def types(self, index: int) -> list[Node]:
        """The list that is written `Type T0 ... Tn`."""
        kind, parts = self.table[index]
        return [*self.types(parts[0]), self.type(parts[1])] if kind == "Apply" else []

    def encoded(self, with_guarded: bool) -> Node:
        """The system, and then the names of its sorts and of its symbols."""
        rules = [
            rule
            for rule, firing in zip(self.rules, self.firings)
            if with_guarded or firing == "Always"
        ]
        sorts = [printable(self.names[index]) for index in self.sorts]
        symbols = [printable(self.names[index]) for index in self.symbols]
        return (self.signature, rules, self.higher_order, sorts, symbols)


def printable(name: str) -> list[int]:
    """The bytes of a name, which is quoted unless it is a word."""
    is_word = name.isascii() and name.replace("_", "a").isalnum()
    return list((name if is_word else json.dumps(name)).encode())
