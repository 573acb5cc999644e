"""A certificate's reworkings as those of Reworking.v. The check finds the simulations itself."""

from .copies import repeating_rules, separate_copies
from .statement import Malformed, Statement
from .termination import translate_termination
from .words import Json, Node, alternative


def translate_explicit(first: Statement, proof: Json) -> Node:
    """The evidence for `check_declared_yes`."""
    reworking, *later = proof["reworkings"]
    explicit = Statement(reworking["statement"])
    # Of several symbols for one type the certificate takes the last, and the check the first.
    appliers = [explicit.symbols[ap] for ap in reversed(reworking["translation"]["Explicit"])]
    annotated = [first.term(rule["left"]) for rule in first.written["rules"]]
    return (appliers, annotated, system(explicit), translate_chain(explicit, later, proof))


def translate_chain(first: Statement, reworkings: Json, proof: Json) -> Node:
    """The evidence for `check_yes`."""
    chain: list[Node] = []
    last = first
    for reworking in reworkings:
        last = Statement(reworking["statement"])
        kind, fields = alternative(reworking["translation"])
        if kind != "Uncurry":
            raise Malformed("explicit application is not the first reworking")
        pairs = [(last.symbols[f], last.symbols[g]) for f, g in fields["successors"]]
        successors = [(f, arity(last.signature[f]), g) for f, g in pairs]
        chain.append((kind, last.symbols[fields["application"]], successors, system(last)))
    if proof["inert"] and repeating_rules(last):
        renamings, last = separate_copies(last, proof)
        chain.append(("Generalize", renamings, system(last)))
    return (chain, translate_termination(last, proof))


def system(statement: Statement) -> Node:
    return (statement.signature, statement.rules, statement.higher_order)


def arity(ty: Node) -> int:
    return 0 if ty[0] == "Base" else 1 + arity(ty[2])
