"""Format 2: reworking, universes, lemmas, subterms and conditions."""

from . import encoding as e
from .encoding import NOTHING, many, record
from .forge import APPLY, NAT, PAIR, PRODUCT, SUCCESSOR, TYPE, VARIABLE, ZERO, Forge, repeat

LONG = 60_000
ABSENT = record(0)
NO_LEMMAS = NOTHING * 4


def extend(forge: Forge, reworkings: bytes = NOTHING, universes: bytes = ABSENT) -> Forge:
    """With no signed, founding, inert, opaque or synonym part."""
    forge.extended = record(reworkings, universes, NOTHING, ABSENT, NOTHING, 0, 0)
    return forge


def with_universes(forge: Forge, lemmas: bytes = NO_LEMMAS) -> Forge:
    """There is no decoder, and `nat` has level 1, so each object is large."""
    forge.roles[NAT] = e.type_role(rank=1)
    return extend(forge, universes=record(1, NOTHING, e.copies(NOTHING, len(forge.rules)), lemmas))


def many_variants() -> Forge:
    forge = Forge()
    side = forge.symbol(ZERO)
    for number in range(60):
        variable = forge.term(VARIABLE, number)
        side = forge.symbol(PAIR, side, forge.symbol(PAIR, variable, variable))
    forge.rule(side, side, 60)
    return extend(forge, many([record(1, forge.statement(), NOTHING, NOTHING)]))


def wide_level() -> Forge:
    forge = Forge()
    box = forge.declare(forge.term(TYPE), e.type_role(rank=1))
    argument = repeat(forge.nat, 60, lambda ty: forge.term(PRODUCT, ty, ty))
    forge.declare(forge.term(PRODUCT, argument, forge.symbol(box)), e.constructor(1))
    return with_universes(forge)


def many_large_overlaps() -> Forge:
    forge = Forge()
    constants = [forge.declare(forge.nat) for _ in range(101)]
    for index in range(30_000):
        right = constants[index % 100]
        forge.rule(forge.symbol(constants[100]), forge.symbol(right))
        forge.prove([], [e.symbol_step(right)])
    return with_universes(forge)


def many_open_cases() -> Forge:
    """A claim about `f $x`, whose proof splits `$x` again and again."""
    forge = Forge(constructors=True)
    for _ in range(5_000):
        forge.declare(forge.nat, e.constructor(0), [e.symbol_step(NAT)])
    f = forge.declare(forge.arrows(1))
    claim = record(forge.symbol(f, forge.term(VARIABLE, 0)), NOTHING, 1, e.copies(record(0, 0), 50_000))
    return with_universes(forge, record(many([ZERO]), many([f]), many([claim]), NOTHING))


def one_subterm_again() -> Forge:
    forge = Forge()
    f = forge.declare(forge.arrows(1))
    side = forge.symbol(f, forge.successors(forge.symbol(ZERO), LONG))
    forge.rule(side, side)
    steps = [e.symbol_step(ZERO), *(e.symbol_step(SUCCESSOR, [step]) for step in range(LONG))]
    forge.prove([e.SKIP], [*steps, e.symbol_step(f, [LONG])])
    forge.decreases = [record(2, 0, LONG + 1, many([record(f, 0)]))] * 5_000
    return extend(forge)


def many_tests_entered() -> Forge:
    """The test of a rule with many variables is its own left side."""
    forge = Forge()
    left = forge.symbol(ZERO)
    for variable in range(5_000):
        left = forge.symbol(PAIR, forge.term(VARIABLE, variable), left)
    conditions = forge.term(APPLY, forge.term(APPLY, forge.term(TYPE), left), left)
    forge.rule(left, left, 5_000, firing=record(2, conditions))
    forge.loops([e.symbol_step(ZERO), *(e.symbol_step(PAIR, [0, step]) for step in range(5_000))], [])
    # The last move is by a rule that is not there.
    forge.moves = many([record(1, NOTHING, 0)] * 50_000 + [record(1, NOTHING, 1)])
    return forge


KINDS = [many_variants, wide_level, many_large_overlaps, many_open_cases, one_subterm_again, many_tests_entered]
