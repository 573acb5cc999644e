"""The call graph."""

from . import encoding as e
from .encoding import INFINITY, NOTHING
from .forge import PAIR, VARIABLE, ZERO, Forge


def equal_rules(count: int, arity: int) -> tuple[Forge, int]:
    """`f 0 ... 0 --> f 0 ... 0`, so many times. The call is the step 1 of each. Gives `f` too."""
    forge = Forge()
    f = forge.declare(forge.arrows(arity))
    side = forge.symbol(f, *[forge.symbol(ZERO)] * arity)
    for _ in range(count):
        forge.rule(side, side)
        forge.prove([e.SKIP] * arity, [e.symbol_step(ZERO), e.symbol_step(f, [0] * arity)])
    return forge, f


def one_split_again() -> Forge:
    forge, _ = equal_rules(20_000, 0)
    forge.layers = [e.layer()]
    forge.decreases = [e.measure(0, 1)] * 5_000
    return forge


def many_calls_to_split() -> Forge:
    forge = Forge()
    f = forge.declare(forge.nat)
    forge.rule(forge.symbol(f), forge.symbol(f))
    forge.prove([], [e.symbol_step(f)] * 100_000)
    forge.decreases = [e.unify(0, 0)] * 5_000
    return forge


def many_edges() -> Forge:
    forge, _ = equal_rules(30_000, 0)
    forge.decreases = [e.unify(0, 1)]
    return forge


def many_edges_again() -> Forge:
    forge, _ = equal_rules(2_000, 1)
    forge.decreases = [e.unify(0, 1)] * 1_000
    return forge


def many_exempt_rules() -> Forge:
    """No use of `f` reaches any of them."""
    forge = Forge()
    f = forge.declare(forge.arrows(1))
    count = 15_000
    for _ in range(count):
        forge.rule(forge.symbol(f, forge.tree(forge.symbol(ZERO), 1)), forge.symbol(f, forge.symbol(ZERO)))
        forge.prove([e.SKIP], [e.symbol_step(ZERO), e.symbol_step(f, [0])])
    forge.layers = [e.layer(e.sized_symbol(f, [INFINITY] * 2, rules=[NOTHING] * count, exempt=range(count)))]
    return forge


def wide_unification(leaf_is_variable: bool) -> Forge:
    """A call on one tree meets a left side with another."""
    forge = Forge()
    f = forge.declare(forge.arrows(1))
    variable = forge.term(VARIABLE, 0)
    call = forge.symbol(f, forge.tree(forge.symbol(ZERO) if leaf_is_variable else variable, 60))
    forge.rule(forge.symbol(f, variable), call, 1)
    first = e.symbol_step(ZERO) if leaf_is_variable else e.variable_step(0)
    steps = [first, *(e.symbol_step(PAIR, [step, step]) for step in range(60)), e.symbol_step(f, [60])]
    forge.prove([e.VARIABLE], steps)
    pattern = forge.tree(variable if leaf_is_variable else forge.symbol(ZERO), 60)
    forge.rule(forge.symbol(f, pattern), forge.symbol(ZERO), 1)
    forge.prove([e.SKIP], [e.symbol_step(ZERO)])
    forge.decreases = [e.unify(0, 61)]
    return forge


def wide_pattern_to_unify() -> Forge:
    return wide_unification(False)


def many_copies_to_unify() -> Forge:
    return wide_unification(True)


KINDS = [
    one_split_again,
    many_calls_to_split,
    many_edges,
    many_edges_again,
    many_exempt_rules,
    wide_pattern_to_unify,
    many_copies_to_unify,
]
