"""A certificate under construction. It is never a right one: its last step always fails."""

import hashlib
from collections.abc import Callable, Sequence

from . import encoding as e
from .encoding import many, record

LIMIT = 4_000_000
TYPE, SYMBOL, BOUND, VARIABLE, APPLY, LAMBDA, PRODUCT = range(7)
NAT, ZERO, SUCCESSOR, PAIR, VECTOR = range(5)
# What every certificate starts with, as a source.
SIGNATURE = """symbol c0 : Type; symbol c1 : c0; symbol c2 : c0 -> c0; symbol c3 : c0 -> c0 -> c0;
symbol c4 : c0 -> Type;
"""


class Forge:
    """Starts with `nat`, `0`, `s`, `pair : nat -> nat -> nat` and `vector : nat -> Type`."""

    def __init__(self, constructors: bool = False) -> None:
        self.terms: list[tuple[int, ...]] = []
        self.ids: dict[tuple[int, ...], int] = {}
        self.symbols: list[bytes] = []
        self.signature: list[bytes] = []
        self.roles: list[bytes] = []
        self.rules: list[bytes] = []
        self.proofs: list[bytes] = []
        self.subtypings = [record(0), record(1)]
        self.accesses = [record(0), record(1)]
        self.layers: list[bytes] = []
        self.decreases: list[bytes] = []
        self.higher_order = False
        # In place of the proof of termination.
        self.loop: bytes | None = None
        # Format 2: the reworkings and extensions of a proof, or the moves of a loop.
        self.extended: bytes | None = None
        self.moves: bytes | None = None
        # If there is one, the certificate is compared with it, and differs.
        self.source: str | None = None

        self.nat = self.symbol(self.declare(self.term(TYPE), e.type_role()))
        for arity in range(3):
            self.declare(self.arrows(arity), e.constructor(arity) if constructors else e.FUNCTION)
        self.declare(self.term(PRODUCT, self.nat, self.term(TYPE)), e.type_role(1))

    def term(self, *node: int) -> int:
        if node not in self.ids:
            self.ids[node] = len(self.terms)
            self.terms.append(node)
        return self.ids[node]

    def symbol(self, symbol: int, *arguments: int) -> int:
        term = self.term(SYMBOL, symbol)
        for argument in arguments:
            term = self.term(APPLY, term, argument)
        return term

    def arrows(self, count: int) -> int:
        return repeat(self.nat, count, lambda ty: self.term(PRODUCT, self.nat, ty))

    def successors(self, leaf: int, count: int) -> int:
        return repeat(leaf, count, lambda term: self.symbol(SUCCESSOR, term))

    def tree(self, leaf: int, depth: int) -> int:
        """It has `2**depth` leaves."""
        return repeat(leaf, depth, lambda term: self.symbol(PAIR, term, term))

    def declare(self, ty: int, role: bytes = e.FUNCTION, steps: Sequence[bytes] | None = None) -> int:
        name = f"c{len(self.symbols):x}".encode()
        self.symbols.append(record(len(name), name, ty, 0))
        self.signature.append(many(self.derive(ty) if steps is None else steps))
        self.roles.append(role)
        return len(self.symbols) - 1

    def derive(self, root: int) -> list[bytes]:
        """Types a term that has no variable, bound or not, and needs no conversion."""
        parts = {root}
        for term in range(root, -1, -1):
            if term in parts and self.terms[term][0] >= APPLY:
                parts.update(self.terms[term][1:])
        steps: list[bytes] = []
        step_of: dict[int, int] = {}
        for term in sorted(parts):
            tag, *fields = self.terms[term]
            if tag == TYPE:
                steps.append(e.TYPE_STEP)
            elif tag == SYMBOL:
                steps.append(e.symbol_step(fields[0]))
            elif tag == APPLY:
                steps.append(e.apply_step(step_of[fields[0]], step_of[fields[1]]))
            else:
                steps.append(e.binder_step(step_of[fields[0]]))
                steps.append(e.product_step(len(steps) - 1, step_of[fields[1]]))
            step_of[term] = len(steps) - 1
        return steps

    def rule(self, left: int, right: int, variables: int = 0, firing: e.Item = 0) -> int:
        self.rules.append(record(e.copies(e.NOTHING, variables), left, right, firing))
        return len(self.rules) - 1

    def prove(self, accesses: Sequence[int], steps: Sequence[bytes], equations: Sequence[bytes] = ()) -> None:
        """The next rule, whose type is `nat`."""
        self.proofs.append(record(many(accesses), many(equations), many(steps), e.SIZE))

    def access(self, *arguments: int) -> int:
        """A symbol in a pattern."""
        self.accesses.append(record(2, many(arguments)))
        return len(self.accesses) - 1

    def subtyping(self, *fields: e.Item) -> int:
        self.subtypings.append(record(*fields))
        return len(self.subtypings) - 1

    def loops(self, start: Sequence[bytes], reductions: Sequence[bytes]) -> None:
        """The first term is also given as the instance, at the root of the last."""
        self.loop = record(e.NOTHING, many(start), many(reductions), e.NOTHING, many(start))

    def statement(self) -> bytes:
        terms = many([record(*node) for node in self.terms])
        return record(2, int(self.higher_order), terms, many(self.symbols), many(self.rules))

    def proof(self) -> bytes:
        if self.loop is not None:
            return record(1, self.loop) if self.moves is None else record(3, self.loop, self.moves)
        joins: list[bytes] = []
        decreases = [*self.decreases, e.unify(len(self.rules), 0)]
        parts = (self.roles, self.accesses, self.proofs, joins, self.layers, decreases)
        termination = record(*map(many, parts))
        return record(0, termination) if self.extended is None else record(2, self.extended, termination)

    def encode(self, padding: int = 0) -> bytes:
        """With `padding` more subtypings, of one byte each, that nothing uses."""
        subtypings = record(len(self.subtypings) + padding, *self.subtypings, bytes(padding))
        payload = record(self.statement(), e.NOTHING, subtypings, many(self.signature), self.proof())
        version = 2 if self.extended or self.moves else 1
        return b"SIZECERT" + version.to_bytes(4, "little") + payload + hashlib.sha256(payload).digest()


def repeat(first: int, count: int, step: Callable[[int], int]) -> int:
    for _ in range(count):
        first = step(first)
    return first
