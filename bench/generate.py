#!/usr/bin/env python3
"""Writes a terminating library of small recursive groups, as .cac or .dk. The same seed gives the same file.

Each group takes one of eight schemes of recursion, with random terms around its calls. Those terms call
functions of earlier groups, so the groups differ and depend on one another as in a real library."""

import argparse
import random
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Sequence


@dataclass(frozen=True)
class Scheme:
    """`@` stands for the group's number, and `<t>` for a random term of type nat around the term `t`."""

    constants: Sequence[str]
    functions: Sequence[str]
    rules: Sequence[str]


PRELUDE = Scheme(
    ["nat : Type", "z : nat", "s : nat -> nat", "bool : Type", "yes : bool", "no : bool"]
    + ["list : Type", "nil : list", "cons : nat -> list -> list"],
    [],
    [],
)

# Each defines `f@ : nat -> nat -> nat`, which later groups may call.
SCHEMES = [
    # Structural.
    Scheme([], [], ["f@ z $y --> <$y>", "f@ (s $x) $y --> <f@ $x $y>"]),
    # Mutual.
    Scheme(
        [],
        ["g@ : nat -> nat -> nat"],
        ["f@ z $y --> <$y>", "f@ (s $x) $y --> <g@ $x $y>", "g@ z $y --> <z>", "g@ (s $x) $y --> <f@ $x (s $y)>"],
    ),
    # Lexicographic.
    Scheme([], [], ["f@ z $y --> <$y>", "f@ (s $x) z --> <f@ $x (s z)>", "f@ (s $x) (s $y) --> <f@ $x (f@ (s $x) $y)>"]),
    # With its arguments swapped.
    Scheme([], [], ["f@ z $y --> <$y>", "f@ (s $x) $y --> <f@ $y $x>"]),
    # Through a function that does not make its argument larger.
    Scheme(
        [],
        ["minus@ : nat -> nat -> nat"],
        ["minus@ $x z --> $x", "minus@ z $y --> z", "minus@ (s $x) (s $y) --> minus@ $x $y"]
        + ["f@ z $y --> <z>", "f@ (s $x) $y --> <f@ (minus@ $x $y) $y>"],
    ),
    # Higher-order.
    Scheme(
        [],
        ["fold@ : (nat -> nat -> nat) -> nat -> list -> nat"],
        ["fold@ $h $y nil --> <$y>", "fold@ $h $y (cons $x $l) --> <$h $x (fold@ $h $y $l)>"]
        + ["f@ $x $y --> <fold@ (\\a : nat, \\b : nat, s b) $x (cons $y nil)>"],
    ),
    # On a type of its own, with infinite branching.
    Scheme(
        ["tree@ : Type", "leaf@ : nat -> tree@", "fork@ : tree@ -> tree@ -> tree@", "sup@ : (nat -> tree@) -> tree@"],
        ["walk@ : tree@ -> nat -> nat"],
        ["walk@ (leaf@ $x) $y --> <$x>", "walk@ (fork@ $t $u) $y --> <walk@ $t (walk@ $u $y)>"]
        + ["walk@ (sup@ $h) $y --> <walk@ ($h $y) $y>", "f@ $x $y --> walk@ (leaf@ $x) $y"],
    ),
    # Through a filter.
    Scheme(
        [],
        ["keep@ : bool -> nat -> list -> list", "filter@ : (nat -> bool) -> list -> list"]
        + ["sieve@ : (nat -> nat -> bool) -> list -> nat -> nat"],
        ["keep@ yes $x $l --> cons $x $l", "keep@ no $x $l --> $l", "filter@ $p nil --> nil"]
        + ["filter@ $p (cons $x $l) --> keep@ ($p $x) $x (filter@ $p $l)", "sieve@ $p nil $y --> <$y>"]
        + ["sieve@ $p (cons $x $l) $y --> <sieve@ $p (filter@ ($p $x) $l) $y>"]
        + ["f@ $x $y --> sieve@ (\\a : nat, \\b : nat, yes) (cons $x nil) $y"],
    ),
]


def surround(term: str, earlier: range, chance: random.Random) -> str:
    for _ in range(chance.randrange(4)):
        if earlier and chance.random() < 0.6:
            arguments = [f"({term})", chance.choice(["z", "(s z)", "(s (s z))"])]
            chance.shuffle(arguments)
            term = f"f{chance.choice(earlier)} {' '.join(arguments)}"
        else:
            term = f"s ({term})"
    return term


def group(number: int, chance: random.Random) -> Scheme:
    """It may call any group with a smaller number."""
    scheme = chance.choice(SCHEMES)

    def fill(lines: Sequence[str]) -> list[str]:
        around = (re.sub(r"<(.*)>$", lambda hole: surround(hole[1], range(number), chance), line) for line in lines)
        return [line.replace("@", str(number)) for line in around]

    return Scheme(fill(scheme.constants), fill([*scheme.functions, "f@ : nat -> nat -> nat"]), fill(scheme.rules))


def as_cac(scheme: Scheme) -> str:
    symbols = [f"symbol {symbol};\n" for symbol in (*scheme.constants, *scheme.functions)]
    return "".join(symbols + [f"rule {rule};\n" for rule in scheme.rules]) + "\n"


def as_dedukti(scheme: Scheme) -> str:
    lines = [f"{symbol}.\n" for symbol in scheme.constants] + [f"def {symbol}.\n" for symbol in scheme.functions]
    for rule in scheme.rules:
        variables = ", ".join(dict.fromkeys(re.findall(r"\$(\w+)", rule)))
        body = re.sub(r"\\(\w+) : nat,", r"\1 : nat =>", rule.replace("$", ""))
        lines.append(f"[{variables}] {body}.\n")
    return "".join(lines) + "\n"


def groups(seed: int) -> Iterator[Scheme]:
    yield PRELUDE
    chance, number = random.Random(seed), 0
    while True:
        yield group(number, chance)
        number += 1


def write_library(path: Path, *, rules: int = 0, size: int = 0, seed: int = 1) -> int:
    """Writes whole groups up to at least `rules` rules and `size` bytes. Returns the number of rules."""
    written_rules = written_bytes = 0
    with path.open("w", encoding="ascii") as file:
        for scheme in groups(seed):
            written_bytes += file.write(as_dedukti(scheme) if path.suffix == ".dk" else as_cac(scheme))
            written_rules += len(scheme.rules)
            if written_rules >= rules and written_bytes >= size:
                break
    return written_rules


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="its extension, .cac or .dk, gives the format")
    parser.add_argument("--rules", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    write_library(arguments.file, rules=arguments.rules, seed=arguments.seed)


if __name__ == "__main__":
    main()
