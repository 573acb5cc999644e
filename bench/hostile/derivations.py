"""Typing, subtyping and rewriting."""

from . import encoding as e
from .encoding import record
from .forge import APPLY, BOUND, LAMBDA, NAT, PAIR, PRODUCT, SUCCESSOR, VARIABLE, VECTOR, ZERO, Forge, repeat

# Long enough that its nodes do not stay in the processor's cache.
LONG = 60_000


def deep_context() -> Forge:
    forge = Forge()
    steps = [e.symbol_step(NAT), e.binder_step(0)]
    steps += [e.binder_step(0, outer) for outer in range(1, LONG)]
    steps += [record(2, LONG, LONG - 1)] * 20_000
    forge.declare(forge.nat, steps=steps)
    return forge


def dependent_function() -> list[bytes]:
    """The last step binds a variable of the type `(x : nat) -> vector (s (s ... x))`."""
    steps = [e.symbol_step(NAT), e.binder_step(0)]
    steps += [e.symbol_step(SUCCESSOR, [step], e.SAME) for step in range(1, LONG)]
    steps.append(e.symbol_step(VECTOR, [len(steps) - 1], e.SAME))
    steps.append(e.product_step(1, len(steps) - 1))
    return [*steps, e.binder_step(len(steps) - 1)]


def one_substitution_again() -> Forge:
    forge = Forge()
    steps = [*dependent_function(), e.symbol_step(ZERO)]
    steps += [e.apply_step(len(steps) - 2, len(steps) - 1)] * 5_000
    forge.declare(forge.nat, steps=steps)
    return forge


def new_substitutions() -> Forge:
    forge = Forge()
    steps = [*dependent_function(), e.symbol_step(ZERO)]
    function = len(steps) - 2
    argument = len(steps) - 1
    for _ in range(2_000):
        steps.append(e.symbol_step(PAIR, [argument, argument], e.SAME))
        argument = len(steps) - 1
        steps.append(e.apply_step(function, argument))
    forge.declare(forge.nat, steps=steps)
    return forge


def applied_again(forge: Forge, domain: int, argument: int, subtyping: int) -> Forge:
    """Many steps apply a function of this domain to a constant of the type `argument`."""
    steps = [e.symbol_step(forge.declare(forge.term(PRODUCT, domain, forge.nat)))]
    steps.append(e.symbol_step(forge.declare(argument)))
    forge.declare(forge.nat, steps=steps + [e.apply_step(0, 1, subtyping)] * 20_000)
    return forge


def one_subtyping_again() -> Forge:
    forge = Forge()
    proof = repeat(e.SIZE, LONG, lambda rest: forge.subtyping(4, e.SIZE, rest))
    return applied_again(forge, forge.arrows(LONG), forge.arrows(LONG), proof)


def long_path() -> Forge:
    forge = Forge()
    redex = forge.symbol(forge.declare(forge.nat))
    forge.rule(redex, forge.symbol(ZERO))
    proof = forge.subtyping(5, e.LEFT, e.by_rule(0, [e.RIGHT] * (LONG + 1)), e.SAME)
    domain = forge.symbol(VECTOR, forge.successors(forge.symbol(ZERO), LONG))
    return applied_again(forge, domain, forge.symbol(VECTOR, forge.successors(redex, LONG)), proof)


def doubling_term() -> Forge:
    """`f (\\x, $F x) --> f (\\x, $F ($F x))`, from `f (\\x, s x)`."""
    forge = Forge()
    forge.higher_order = True
    f = forge.declare(forge.term(PRODUCT, forge.arrows(1), forge.nat))
    function = forge.term(VARIABLE, 0)
    once = forge.term(APPLY, function, forge.term(BOUND, 0))
    twice = forge.term(APPLY, function, once)
    left, right = (forge.symbol(f, forge.term(LAMBDA, forge.nat, body)) for body in (once, twice))
    forge.rule(left, right, 1)
    start = [e.symbol_step(NAT), e.binder_step(0), e.symbol_step(SUCCESSOR, [1]), e.lambda_step(1, 2)]
    forge.loops([*start, e.symbol_step(f, [3], e.SAME)], [e.by_rule(0)] * 60)
    return forge


def wide_match() -> Forge:
    forge = Forge()
    forge.rule(forge.tree(forge.term(VARIABLE, 0), 60), forge.symbol(ZERO), 1)
    start = [e.symbol_step(ZERO), *(e.symbol_step(PAIR, [step, step]) for step in range(60))]
    forge.loops(start, [e.by_rule(0)])
    return forge


def many_variables_to_match() -> Forge:
    forge = Forge()
    left = forge.symbol(ZERO)
    for variable in range(LONG):
        left = forge.symbol(PAIR, forge.term(VARIABLE, variable * 7919 % LONG), left)
    forge.rule(left, left, LONG)
    start = [e.symbol_step(ZERO), *(e.symbol_step(PAIR, [0, step]) for step in range(LONG))]
    forge.loops(start, [e.by_rule(0)] * 5_000 + [e.by_rule(1)])
    return forge


def one_equation_again() -> Forge:
    forge = Forge()
    ty = forge.symbol(VECTOR, forge.successors(forge.symbol(ZERO), LONG))
    constant = forge.declare(ty)
    f = forge.declare(forge.term(PRODUCT, ty, forge.nat))
    forge.rule(forge.symbol(f, forge.symbol(constant)), forge.symbol(ZERO))
    equations = [record(1, 0, e.RIGHT)] + [record(2, 1, e.NOTHING, 2, 1)] * 5_000
    forge.prove([forge.access()], [e.symbol_step(ZERO)], equations)
    return forge


def wide_walk() -> Forge:
    forge = Forge(constructors=True)
    f = forge.declare(forge.arrows(1))
    forge.rule(forge.symbol(f, forge.tree(forge.term(VARIABLE, 0), 60)), forge.symbol(ZERO), 1)
    forge.prove([repeat(e.VARIABLE, 60, lambda inner: forge.access(inner, inner))], [e.symbol_step(ZERO)])
    return forge


def many_instances() -> Forge:
    forge = Forge()
    wide = forge.declare(forge.arrows(2_000))
    forge.rule(forge.symbol(forge.declare(forge.nat)), forge.symbol(ZERO))
    forge.prove([], [e.symbol_step(wide)] * 10_000 + [e.symbol_step(ZERO)])
    return forge


KINDS = [
    deep_context,
    one_substitution_again,
    new_substitutions,
    one_subtyping_again,
    long_path,
    doubling_term,
    wide_match,
    many_variables_to_match,
    one_equation_again,
    wide_walk,
    many_instances,
]
