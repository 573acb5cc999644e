"""The bytes of a certificate's parts, as in docs/format.md."""

from collections.abc import Sequence

Item = bytes | int


def number(value: int) -> bytes:
    if value < 251:
        return bytes([value])
    if value < 2**16:
        return b"\xfb" + value.to_bytes(2, "little")
    return b"\xfc" + value.to_bytes(4, "little")


def record(*fields: Item) -> bytes:
    """Also an alternative, whose first field is its tag."""
    return b"".join(number(field) if isinstance(field, int) else field for field in fields)


def many(items: Sequence[Item]) -> bytes:
    return record(len(items), *items)


def copies(item: Item, count: int) -> bytes:
    """A list of `count` equal items."""
    return number(count) + record(item) * count


NOTHING = many([])

LEFT, RIGHT = 0, 1
BETA = record(0)


def by_rule(rule: int, path: Sequence[int] = ()) -> bytes:
    return record(many(path), 1, rule)


# The first entries of every certificate's tables of subtypings and accesses.
SAME, SIZE = 0, 1
SKIP, VARIABLE = 0, 1

TYPE_STEP = record(0)


def binder_step(ty: int, outer: int | None = None) -> bytes:
    return record(1, record(0) if outer is None else record(1, outer), ty)


def variable_step(occurrence: int) -> bytes:
    return record(3, occurrence)


def symbol_step(symbol: int, arguments: Sequence[int] = (), subtyping: int = SIZE) -> bytes:
    return record(4, symbol, many([record(step, subtyping) for step in arguments]))


def apply_step(function: int, argument: int, subtyping: int = SAME) -> bytes:
    return record(5, function, argument, subtyping)


def lambda_step(binder: int, body: int) -> bytes:
    return record(6, binder, body)


def product_step(binder: int, body: int) -> bytes:
    return record(7, binder, body)


FUNCTION = record(0)


def constructor(arguments: int) -> bytes:
    return record(1, copies(1, arguments))


def type_role(parameters: int = 0, rank: int = 0) -> bytes:
    """Every parameter is invariant."""
    return record(2, rank, copies(2, parameters))


INFINITY = record(0)


def monomial(*cells: int, coefficient: int = 1) -> bytes:
    return record(many(cells), coefficient)


def maximum(*polynomials: Sequence[bytes]) -> bytes:
    return record(1, many([many(polynomial) for polynomial in polynomials]))


def cell(name: int) -> bytes:
    return maximum([monomial(name)])


def sized_symbol(
    symbol: int,
    sizes: Sequence[bytes],
    sigma: Sequence[bytes] = (),
    rules: Sequence[bytes] = (),
    exempt: Sequence[int] = (),
) -> bytes:
    return record(symbol, many(sizes), many(sigma), many(rules), many(exempt))


def layer(*symbols: bytes, dimension: int = 1) -> bytes:
    return record(dimension, many(symbols))


def unify(rule: int, step: int) -> bytes:
    return record(0, rule, step)


def measure(rule: int, step: int, symbol: int | None = None, sizes: Sequence[bytes] = ()) -> bytes:
    """In the first layer."""
    return record(1, rule, step, 0, many([] if symbol is None else [record(symbol, many(sizes))]))
