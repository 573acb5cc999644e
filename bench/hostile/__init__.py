"""Certificates that are made to cost as much as possible, one for each kind of work that the verifier does."""

from collections.abc import Callable

from . import calls, derivations, extensions, meaning, sizes, tables
from .forge import Forge

KINDS: dict[str, Callable[[], Forge]] = {
    kind.__name__.replace("_", "-"): kind
    for module in (tables, derivations, meaning, sizes, calls, extensions)
    for kind in module.KINDS
}
