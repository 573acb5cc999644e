"""Values of the Coq development, and how the driver reads them. Trusted."""

from collections.abc import Iterator
from typing import Any

# A part of a certificate, as `sizecert export` writes it.
Json = Any
# A constructor's name and its fields, such as `("App", t, u)`.
Node = tuple[Any, ...]


def alternative(value: Json) -> tuple[str, Json]:
    """The name and the fields of an alternative."""
    if isinstance(value, str):
        return value, None
    ((name, fields),) = value.items()
    return name, fields


def words(value: object) -> Iterator[str]:
    """A tuple is its parts in order. A list is its length, and then its members."""
    pending = [value]
    while pending:
        part = pending.pop()
        if isinstance(part, list):
            yield str(len(part))
        if isinstance(part, (list, tuple)):
            pending.extend(reversed(part))
        else:
            yield str(part)
