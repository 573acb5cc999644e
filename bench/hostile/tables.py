"""Decoding, loading the statement, printing the rejection, and comparing a source."""

from . import encoding as e
from .encoding import record
from .forge import APPLY, BOUND, LIMIT, SIGNATURE, TYPE, VARIABLE, ZERO, Forge, repeat

# As many entries of one byte as there is room for.
ROOM = LIMIT - 1000


def many_steps() -> Forge:
    forge = Forge()
    forge.signature[0] = e.copies(e.TYPE_STEP, ROOM)
    return forge


def many_accesses() -> Forge:
    forge = Forge()
    forge.accesses += [record(0)] * ROOM
    return forge


def many_small_lists() -> Forge:
    forge = Forge()
    size = e.maximum([e.monomial(0)])
    forge.layers.append(e.layer(e.sized_symbol(ZERO, [size] * (ROOM // len(size)))))
    return forge


def a_length_that_is_only_claimed() -> Forge:
    forge = Forge()
    forge.signature[-1] = b"\xfd" + (2**62).to_bytes(8, "little")
    return forge


def many_equal_terms() -> Forge:
    forge = Forge()
    forge.terms += [(TYPE,)] * ROOM
    return forge


def many_distinct_terms() -> Forge:
    forge = Forge()
    leaves = [forge.term(BOUND, index) for index in range(200)]
    for function in range(4500):
        for leaf in leaves[:170]:
            forge.term(APPLY, function, leaf)
    return forge


def a_long_type_for_many_symbols() -> Forge:
    forge = Forge()
    ty = forge.arrows(50_000)
    for _ in range(50_000):
        forge.declare(ty, steps=[])
    return forge


def a_long_result_for_many_symbols() -> Forge:
    forge = Forge()
    ty = repeat(forge.nat, 50_000, lambda ty: forge.term(APPLY, ty, forge.nat))
    for _ in range(50_000):
        forge.declare(ty, steps=[])
    return forge


def many_variables_to_name() -> Forge:
    forge = Forge()
    forge.rule(forge.symbol(ZERO), forge.tree(forge.term(VARIABLE, 0), 60), ROOM)
    forge.prove([], [])
    return forge


def many_rules_to_compare() -> Forge:
    """The loop holds, and no rule is typed. Each rule numbers its variables in another way."""
    forge = Forge()
    zero = forge.symbol(ZERO)
    forge.rule(zero, zero)
    shared = forge.successors(forge.term(VARIABLE, 0), 20_000)
    for count in range(20_000):
        forge.rule(forge.term(APPLY, zero, forge.term(VARIABLE, count % 2)), shared, 2)
    forge.loops([e.symbol_step(ZERO)], [e.by_rule(0)])
    forge.source = SIGNATURE + "rule c1 --> c1;"
    return forge


KINDS = [
    many_steps,
    many_accesses,
    many_small_lists,
    a_length_that_is_only_claimed,
    many_equal_terms,
    many_distinct_terms,
    a_long_type_for_many_symbols,
    a_long_result_for_many_symbols,
    many_variables_to_name,
    many_rules_to_compare,
]
