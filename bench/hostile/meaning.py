"""The meaning of types: constructors, slots and confluence."""

from . import encoding as e
from .forge import PRODUCT, SUCCESSOR, TYPE, VARIABLE, ZERO, Forge, repeat


def many_slots() -> Forge:
    forge = Forge()
    forge.declare(repeat(forge.nat, 60, lambda ty: forge.term(PRODUCT, ty, ty)))
    return forge


def wide_first_order_type() -> Forge:
    forge = Forge()
    kind = repeat(forge.term(TYPE), 2, lambda kind: forge.term(PRODUCT, forge.term(TYPE), kind))
    both = forge.declare(kind, e.type_role(2))
    box = forge.declare(forge.term(TYPE), e.type_role(rank=1))
    argument = repeat(forge.nat, 60, lambda ty: forge.symbol(both, ty, ty))
    forge.declare(forge.term(PRODUCT, argument, forge.symbol(box)), e.constructor(1))
    return forge


def with_type_level_rule() -> Forge:
    forge = Forge()
    forge.rule(forge.symbol(forge.declare(forge.term(TYPE), e.type_role())), forge.nat)
    return forge


def many_critical_pairs() -> Forge:
    forge = with_type_level_rule()
    constant = forge.symbol(forge.declare(forge.nat))
    for index in range(30_000):
        forge.rule(constant, forge.symbol(index % 4))
    return forge


def many_left_sides_that_clash() -> Forge:
    forge = with_type_level_rule()
    f = forge.declare(forge.arrows(1))
    for _ in range(15_000):
        constant = forge.declare(forge.nat, steps=[e.symbol_step(0)])
        forge.rule(forge.symbol(f, forge.symbol(constant)), forge.symbol(ZERO))
    return forge


def deep_overlaps() -> Forge:
    forge = with_type_level_rule()
    variable = forge.term(VARIABLE, 0)
    forge.rule(forge.successors(variable, 30_000), variable, 1)
    forge.rule(forge.symbol(SUCCESSOR, variable), variable, 1)
    return forge


def wide_left_side() -> Forge:
    forge = with_type_level_rule()
    forge.rule(forge.tree(forge.symbol(ZERO), 60), forge.symbol(ZERO))
    return forge


KINDS = [
    many_slots,
    wide_first_order_type,
    many_critical_pairs,
    many_left_sides_that_clash,
    deep_overlaps,
    wide_left_side,
]
