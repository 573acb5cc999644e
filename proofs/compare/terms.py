"""The types and terms of random systems. A type is a sort's name, or a domain and a codomain."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

Type = str | tuple["Type", "Type"]
Scope = list[tuple[str, Type]]


@dataclass
class Term:
    """A name and its arguments. With a `domain`, it binds the name in its one part."""

    name: str
    parts: list["Term"]
    ty: Type
    domain: Type | None = None


def domains(ty: Type, result: Type) -> list[Type] | None:
    """The arguments that take a term of `ty` to one of `result`, if any do."""
    found = []
    while ty != result:
        if isinstance(ty, str):
            return None
        found.append(ty[0])
        ty = ty[1]
    return found


def shrunk(term: Term) -> Iterator[Term]:
    """Each way to put, for a proper subterm, one of its arguments."""
    for place, part in enumerate(term.parts):
        arguments = [inner for inner in part.parts if inner.ty == part.ty]
        for smaller in [*arguments, *shrunk(part)]:
            yield replace(term, parts=[*term.parts[:place], smaller, *term.parts[place + 1 :]])
