"""Layers, and arithmetic on sizes."""

from collections.abc import Sequence

from . import encoding as e
from .encoding import INFINITY, NOTHING, cell, layer, maximum, monomial, record, sized_symbol
from .forge import SUCCESSOR, VARIABLE, ZERO, Forge, repeat


def recursion(uses: int = 0) -> tuple[Forge, int]:
    """`f $x --> f $x`, whose derivation first uses `s` so many times. Gives `f` too."""
    forge = Forge()
    f = forge.declare(forge.arrows(1))
    side = forge.symbol(f, forge.term(VARIABLE, 0))
    forge.rule(side, side, 1)
    steps = [e.variable_step(0)] + [e.symbol_step(SUCCESSOR)] * uses + [e.symbol_step(f, [0])]
    forge.prove([e.VARIABLE], steps)
    return forge, f


def many_uses_of(result: bytes) -> Forge:
    """The result size of `s`, with `inf` for its variable."""
    forge, f = recursion(50_000)
    forge.layers = [layer(sized_symbol(SUCCESSOR, [cell(0), result]), sized_symbol(f, [INFINITY] * 2, rules=[NOTHING]))]
    return forge


def infinite_products() -> Forge:
    return many_uses_of(maximum([monomial(*[0] * 100_000)]))


def infinite_sums() -> Forge:
    return many_uses_of(maximum([monomial(0)] + [monomial()] * 100_000))


def infinite_maxima() -> Forge:
    return many_uses_of(maximum([monomial(0)], *[[]] * 100_000))


def finite_sums() -> Forge:
    return many_uses_of(maximum([monomial()] * 100_000))


def cells(dimension: int, times: int) -> Forge:
    """A layer that lists no symbol has any dimension for nothing."""
    forge, _ = recursion()
    forge.layers = [layer(dimension=dimension)]
    forge.decreases = [e.measure(0, 1)] * times
    return forge


def a_million_cells_again() -> Forge:
    return cells(200_000, 2_000)


def ten_million_cells() -> Forge:
    return cells(1_800_000, 100)


def fifty_million_cells() -> Forge:
    return cells(10_000_000, 100)


def many_layers_to_keep() -> Forge:
    forge, f = recursion(20_000)
    zero = maximum()
    symbols = [sized_symbol(SUCCESSOR, [INFINITY, zero]), sized_symbol(f, [INFINITY] * 2, rules=[NOTHING])]
    forge.layers = [layer(*symbols)] * 5_000
    return forge


def many_layers_of_infinity() -> Forge:
    forge, f = recursion(20_000)
    forge.layers = [layer(sized_symbol(f, [INFINITY] * 2, rules=[NOTHING]))] * 5_000
    return forge


def deep_pattern(sigma: Sequence[bytes]) -> Forge:
    """`f (s (s ... $x)) --> 0`, where `s` has this size function."""
    forge = Forge(constructors=True)
    f = forge.declare(forge.arrows(1))
    forge.rule(forge.symbol(f, forge.successors(forge.term(VARIABLE, 0), 60)), forge.symbol(ZERO), 1)
    forge.prove([repeat(e.VARIABLE, 60, forge.access)], [e.symbol_step(ZERO)])
    sizes = [cell(name) for name in range(len(sigma))] + [INFINITY] * len(sigma)
    symbols = [sized_symbol(SUCCESSOR, sizes, sigma), sized_symbol(f, sizes, rules=[NOTHING])]
    forge.layers = [layer(*symbols, dimension=len(sigma))]
    return forge


def high_degree() -> Forge:
    return deep_pattern([maximum([monomial(0, 0)])])


def many_monomials() -> Forge:
    return deep_pattern([maximum([monomial(name), monomial((name + 1) % 8, (name + 3) % 8)]) for name in range(8)])


def many_maxima() -> Forge:
    sums = [[monomial(name), monomial((name + 1) % 8)] for name in range(8)]
    return deep_pattern([maximum(sums[name], sums[(name + 3) % 8]) for name in range(8)])


def a_wide_maximum() -> Forge:
    forge, f = recursion()
    chosen = e.many([record(3, maximum(*([monomial(name)] for name in range(60_000))))])
    forge.layers = [layer(sized_symbol(f, [INFINITY] * 2, rules=[chosen]))]
    return forge


def a_long_multiset() -> Forge:
    forge, f = recursion()
    chosen = e.many([record(3, cell(2))])
    forge.layers = [layer(sized_symbol(f, [cell(0), INFINITY], rules=[chosen]))]
    sizes = [maximum([monomial(0, coefficient=factor)]) for factor in range(1, 1_000)]
    forge.decreases = [e.measure(0, 1, f, sizes)] * 300
    return forge


KINDS = [
    infinite_products,
    infinite_sums,
    infinite_maxima,
    finite_sums,
    a_million_cells_again,
    ten_million_cells,
    fifty_million_cells,
    many_layers_to_keep,
    many_layers_of_infinity,
    high_degree,
    many_monomials,
    many_maxima,
    a_wide_maximum,
    a_long_multiset,
]
