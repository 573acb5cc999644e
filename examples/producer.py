#!/usr/bin/env python3
"""Prove that a first-order system terminates by structural recursion, and write its certificate.

    python3 examples/producer.py examples/lexicographic.cac -o lexicographic.cert
    sizecert-verify lexicographic.cert --source examples/lexicographic.cac

It reads `symbol t : Type;`, `symbol f : a -> b -> c;`, `rule f (s $x) $y --> ...;` and `//`
comments. It exits with 1 if it has no proof, and with 2 if it cannot read or write.
The sections named below are those of docs/format.md.
"""

from __future__ import annotations

import argparse
import hashlib
import json
import re
import sys
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Optional, Union


class BadInput(Exception):
    """The source is not a well-typed system in the subset."""


class NoProof(Exception):
    """The system may terminate, but not by structural recursion."""


# Sections 1 to 3: data, as bytes and as JSON.


@dataclass(frozen=True)
class Alternative:
    tag: int
    name: str
    fields: Value = ()


# A dict is a record, in the order of section 1. A tuple is a pair, or several unnamed fields.
Value = Union[None, int, str, list, tuple, dict, Alternative]


def encode(value: Value) -> bytes:
    if value is None:  # The one optional value, a binder's `outer`, is always absent here.
        return b"\0"
    if isinstance(value, int):  # A bool is 0 or 1.
        if value < 251:
            return bytes([value])
        mark, width = (0xFB, 2) if value < 2**16 else (0xFC, 4) if value < 2**32 else (0xFD, 8)
        return bytes([mark]) + value.to_bytes(width, "little")
    if isinstance(value, str):
        return encode(len(value.encode())) + value.encode()
    if isinstance(value, Alternative):
        return encode(value.tag) + encode(value.fields)
    length = encode(len(value)) if isinstance(value, list) else b""
    return length + b"".join(map(encode, value.values() if isinstance(value, dict) else value))


def as_bytes(certificate: Value) -> bytes:
    payload = encode(certificate)
    return b"SIZECERT" + (1).to_bytes(4, "little") + payload + hashlib.sha256(payload).digest()


def as_json(certificate: Value) -> bytes:
    whole = {"format": "sizecert-certificate", "version": 1, "certificate": certificate}
    text = json.dumps(whole, default=lambda a: a.name if a.fields == () else {a.name: a.fields})
    return text.encode() + b"\n"


# The source.


@dataclass
class Symbol:
    index: int
    name: str
    domains: list[Symbol]
    target: Optional[Symbol]  # None if the symbol is itself a type.
    defined: bool = False


@dataclass
class Application:
    head: Symbol
    arguments: list[Term]


Term = Union[Application, str]  # A str is the name of a variable.


@dataclass
class Rule:
    line: int
    variables: list[str]
    left: Application
    right: Term


class Reader:
    """Parses a system and checks its types."""

    def __init__(self, text: str) -> None:
        self.symbols: dict[str, Symbol] = {}
        self.rules: list[Rule] = []
        self.line = 1
        self.tokens = [
            (token, number)
            for number, line in enumerate(text.split("\n"), 1)
            for token in re.findall(r"-->|->|\$?[\w']+|\S", line.split("//")[0])
        ][::-1]
        while self.tokens:
            if self.take("symbol|rule", "`symbol` or `rule`") == "symbol":
                self.declaration()
            else:
                self.rule()
            self.take(";", "`;`")

    def sees(self, pattern: str) -> bool:
        return bool(self.tokens and re.fullmatch(pattern, self.tokens[-1][0]))

    def take(self, pattern: str, wanted: str = "") -> str:
        token, self.line = self.tokens.pop() if self.tokens else ("", self.line)
        self.require(re.fullmatch(pattern, token), f"expected {wanted}, found {token or 'the end'}")
        return token

    def require(self, condition: object, fault: str) -> None:
        if not condition:
            raise BadInput(f"line {self.line}: {fault}")

    def symbol(self, is_type: bool) -> Symbol:
        name = self.take(r"[\w']+", "a symbol")
        self.require(name in self.symbols, f"{name} is not declared")
        symbol = self.symbols[name]
        fault = f"{name} is no type" if is_type else f"{name} is a type"
        self.require((symbol.target is None) == is_type, fault)
        return symbol

    def declaration(self) -> None:
        name = self.take(r"[\w']+", "a name")
        self.require(name not in self.symbols, f"{name} is declared twice")
        self.take(":", "`:`")
        types: list[Symbol] = []
        if self.sees("Type"):
            self.take("Type")
        else:
            types.append(self.symbol(is_type=True))
            while self.sees("->"):
                self.take("->")
                types.append(self.symbol(is_type=True))
        target = types.pop() if types else None
        self.symbols[name] = Symbol(len(self.symbols), name, types, target)

    def rule(self) -> None:
        line, head = self.line, self.symbol(is_type=False)
        head.defined = True
        types: dict[str, Optional[Symbol]] = {}
        left = Application(head, [self.term(domain, types, False) for domain in head.domains])
        variables = list(types)
        self.take("-->", "`-->`")
        right = self.term(head.target, types, True)
        self.require(list(types) == variables, "a variable occurs only on the right side")
        self.rules.append(Rule(line, variables, left, right))

    def term(self, ty: Optional[Symbol], types: dict[str, Optional[Symbol]], whole: bool) -> Term:
        """Read a term of type `ty`. Unless it is `whole`, an application needs parentheses."""
        if self.sees(r"\("):
            self.take(r"\(")
            term = self.term(ty, types, True)
            self.take(r"\)", "`)`")
            return term
        if self.sees(r"\$.+"):
            name = self.take(r"\$.+")[1:]
            self.require(types.setdefault(name, ty) is ty, f"${name} has two types")
            return name
        head = self.symbol(is_type=False)
        self.require(head.target is ty, f"{head.name} has the wrong type here")
        self.require(whole or not head.domains, f"{head.name} needs its arguments")
        return Application(head, [self.term(domain, types, False) for domain in head.domains])


# Sections 4, 6 and 8: the statement, the signature and the roles.


def statement(symbols: list[Symbol], rules: list[Rule]) -> Value:
    table: dict[Alternative, int] = {}

    def entry(tag: int, name: str, fields: Value = ()) -> int:
        return table.setdefault(Alternative(tag, name, fields), len(table))

    def type_of(symbol: Symbol) -> int:
        ty = entry(1, "Symbol", symbol.target.index) if symbol.target else entry(0, "Type")
        for domain in reversed(symbol.domains):
            ty = entry(6, "Product", (entry(1, "Symbol", domain.index), ty))
        return ty

    def side(term: Term, rule: Rule) -> int:
        if isinstance(term, str):
            return entry(3, "Variable", rule.variables.index(term))
        applied = entry(1, "Symbol", term.head.index)
        for argument in term.arguments:
            applied = entry(4, "Apply", (applied, side(argument, rule)))
        return applied

    declared = [{"name": symbol.name, "ty": type_of(symbol), "arity": 0} for symbol in symbols]
    stated = [
        {
            "variables": [{"name": name} for name in rule.variables],
            "left": side(rule.left, rule),
            "right": side(rule.right, rule),
            "firing": Alternative(0, "Always"),
        }
        for rule in rules
    ]
    return {
        "calculus": Alternative(2, "Constructions"),
        "matching": Alternative(0, "Plain"),
        "terms": list(table),
        "symbols": declared,
        "rules": stated,
    }


def symbol_step(symbol: Symbol, arguments: list[int]) -> Alternative:
    # Subtyping 0 is `Size`, the only entry: it relates any two occurrences of a constant type.
    premises = [{"step": step, "subtyping": 0} for step in arguments]
    return Alternative(4, "Symbol", {"symbol": symbol.index, "arguments": premises})


def signature(symbol: Symbol) -> list[Alternative]:
    """Derive the symbol's type from the right. Each codomain is closed, so it fits any context."""
    steps = [symbol_step(symbol.target, []) if symbol.target else Alternative(0, "Type")]
    for domain in reversed(symbol.domains):
        body = len(steps) - 1
        steps.append(symbol_step(domain, []))
        steps.append(Alternative(1, "Binder", {"outer": None, "ty": body + 1}))
        steps.append(Alternative(7, "Product", {"binder": body + 2, "body": body}))
    return steps


def role(symbol: Symbol) -> Alternative:
    if symbol.target is None:
        return Alternative(2, "Type", {"rank": 0, "polarities": []})
    if symbol.defined:
        return Alternative(0, "Function")
    return Alternative(1, "Constructor", {"accessible": [True] * len(symbol.domains)})


# Sections 11 and 12: sizes. The one layer has dimension 1, so cells are slots.

# A sum, from each monomial's variables to its coefficient. None is `inf`.
Size = Optional["Counter[tuple[int, ...]]"]


def variable(cell: int) -> Size:
    return Counter({(cell,): 1})


def result_size(symbol: Symbol, arguments: list[Size]) -> Size:
    """A constant has size 0, and any other constructor is one more than its arguments' sum."""
    finite = [size for size in arguments if size is not None]
    if symbol.defined or len(finite) < len(arguments):
        return None
    return sum(finite, Counter({(): 1} if arguments else {}))


def at_most(a: Size, b: Size, gap: int) -> bool:
    """Whether a + gap <= b, for finite sizes."""
    return a is not None and b is not None and not a + Counter({(): gap}) - b


def written(size: Size) -> Alternative:
    if size is None:
        return Alternative(0, "Infinity")
    monomials = [{"variables": list(cells), "coefficient": k} for cells, k in size.items()]
    return Alternative(1, "Max", [monomials])


def sized_symbol(symbol: Symbol, proofs: list[RuleProof]) -> Value:
    arguments = [variable(cell) for cell in range(len(symbol.domains))]
    result = written(result_size(symbol, arguments))
    return {
        "symbol": symbol.index,
        "sizes": [*map(written, arguments), result],
        "sigma": [] if symbol.defined else [result],
        "rules": [proof.chosen for proof in proofs if proof.rule.left.head is symbol],
        "exempt": [],
    }


# Sections 9 and 10: the proof of a rule.


@dataclass(frozen=True, order=True)
class Call:
    rule: int
    step: int
    caller: Symbol = field(compare=False)
    callee: Symbol = field(compare=False)
    before: list[Size] = field(compare=False)
    after: list[Size] = field(compare=False)


class RuleProof:
    """Walks the left side and derives the right one, counting slots as the verifier will."""

    def __init__(self, index: int, rule: Rule, accesses: list[Alternative]) -> None:
        self.index, self.rule, self.accesses = index, rule, accesses
        self.occurrences: list[tuple[str, Size]] = []
        self.steps: list[Alternative] = []
        self.chosen: list[tuple[int, Alternative]] = []
        self.calls: list[Call] = []
        self.slots = 0
        self.arguments, self.before = self.walk_arguments(rule.left)
        self.derive(rule.right)

    def take_slots(self, count: int) -> int:
        self.slots += count
        return self.slots - count

    def walk_arguments(self, pattern: Application) -> tuple[list[int], list[Size]]:
        self.take_slots(len(pattern.arguments) + 1)
        walked = [self.walk(argument) for argument in pattern.arguments]
        return [access for access, _ in walked], [size for _, size in walked]

    def walk(self, pattern: Term) -> tuple[int, Size]:
        if isinstance(pattern, str):
            size = variable(self.take_slots(1))
            self.occurrences.append((pattern, size))
            self.accesses.append(Alternative(1, "Variable"))
        elif pattern.head.defined:
            raise NoProof(f"line {self.rule.line}: {pattern.head.name} is no constructor")
        else:
            accesses, sizes = self.walk_arguments(pattern)
            size = result_size(pattern.head, sizes)
            self.accesses.append(Alternative(2, "Symbol", accesses))
        return len(self.accesses) - 1, size

    def derive(self, term: Term) -> tuple[int, Size]:
        if isinstance(term, str):
            occurrence = [name for name, _ in self.occurrences].index(term)
            self.steps.append(Alternative(3, "Variable", occurrence))
            return len(self.steps) - 1, self.occurrences[occurrence][1]
        derived = [self.derive(argument) for argument in term.arguments]
        sizes = [size for _, size in derived]
        base = self.take_slots(len(sizes) + 1)  # Slots are taken in the order of the steps.
        self.chosen += [(base + i, written(size)) for i, size in enumerate(sizes)]
        step = len(self.steps)
        self.steps.append(symbol_step(term.head, [premise for premise, _ in derived]))
        if term.head.defined:
            caller = self.rule.left.head
            self.calls.append(Call(self.index, step, caller, term.head, self.before, sizes))
        return step, result_size(term.head, sizes)


# Section 13: calls.


def components(calls: list[Call]) -> list[list[Call]]:
    """The strongly connected components that have a cycle, each with its least call first."""
    reached = {call: {d for d in calls if d.caller is call.callee} for call in calls}
    for middle in calls:
        for call in calls:
            if middle in reached[call]:
                reached[call] |= reached[middle]
    cycles = {tuple(sorted(d for d in reached[call] if call in reached[d])) for call in calls}
    return [list(cycle) for cycle in sorted(cycles) if cycle]


def decreases(calls: list[Call], rules: list[Rule]) -> Iterator[Alternative]:
    """Measure each component by an argument that never grows, then go on with the calls left."""
    for component in components(calls):
        symbols = sorted({call.caller.index for call in component})
        for i in range(min(len(call.before) for call in component)):
            left = [call for call in component if not at_most(call.after[i], call.before[i], 1)]
            if left != component and all(at_most(c.after[i], c.before[i], 0) for c in left):
                break
        else:
            line, name = rules[component[0].rule].line, component[0].callee.name
            raise NoProof(f"line {line}: no argument decreases in the recursion through {name}")
        least = {"rule": component[0].rule, "step": component[0].step}
        measures = [{"symbol": symbol, "sizes": [written(variable(i))]} for symbol in symbols]
        yield Alternative(1, "Measure", {"component": least, "layer": 0, "measures": measures})
        yield from decreases(left, rules)


def prove(symbols: list[Symbol], rules: list[Rule]) -> Value:
    accesses: list[Alternative] = []
    proofs = [RuleProof(index, rule, accesses) for index, rule in enumerate(rules)]
    sized = [sized_symbol(symbol, proofs) for symbol in symbols if symbol.target]
    termination = {
        "roles": [role(symbol) for symbol in symbols],
        "accesses": accesses,
        "rules": [
            {"arguments": proof.arguments, "equations": [], "steps": proof.steps, "result": 0}
            for proof in proofs
        ],
        "joins": [],
        "layers": [{"dimension": 1, "symbols": sized}],
        "decreases": list(decreases([call for proof in proofs for call in proof.calls], rules)),
    }
    return {
        "statement": statement(symbols, rules),
        "assumptions": [],
        "subtypings": [Alternative(1, "Size")],
        "signature": [signature(symbol) for symbol in symbols],
        "proof": Alternative(0, "Terminates", termination),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("source", type=Path, help="a first-order system in .cac")
    parser.add_argument("-o", "--output", type=Path, required=True, help="the certificate to write")
    parser.add_argument("--json", action="store_true", help="write the JSON form, not the bytes")
    options = parser.parse_args()
    try:
        system = Reader(options.source.read_text(encoding="utf-8-sig"))
        certificate = prove(list(system.symbols.values()), system.rules)
        options.output.write_bytes(as_json(certificate) if options.json else as_bytes(certificate))
    except NoProof as reason:
        print(f"{options.source}: no proof: {reason}", file=sys.stderr)
        return 1
    except (BadInput, OSError, UnicodeError, RecursionError) as fault:
        print(f"{options.source}: error: {fault}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
