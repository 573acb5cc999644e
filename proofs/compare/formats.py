"""A random system as a source. Only XTC declares arities and the types of variables."""

from collections.abc import Iterator

from .systems import System
from .terms import Term, Type


def as_cac(system: System) -> str:
    lines = [f"matching {system.matching};"]
    lines += [f"symbol {sort} : Type;" for sort in system.sorts]
    lines += [f"symbol {name} : {cac_type(ty)};" for name, ty in system.symbols]
    lines += [f"rule {cac_term(left)} --> {cac_term(right)};" for left, right in system.rules]
    return "\n".join(lines) + "\n"


def cac_type(ty: Type) -> str:
    return ty if isinstance(ty, str) else f"({cac_type(ty[0])} -> {cac_type(ty[1])})"


def cac_term(term: Term) -> str:
    parts = list(map(cac_term, term.parts))
    if term.domain is not None:
        return f"(\\{term.name} : {cac_type(term.domain)}, {parts[0]})"
    return f"({' '.join([term.name, *parts])})"


def as_xtc(system: System) -> str:
    """The arity of a symbol is the fewest arguments that a rule gives it."""
    uses = [use for rule in system.rules for side in rule for use in subterms(side)]
    arities = {
        name: min((len(use.parts) for use in uses if use.name == name), default=0)
        for name, _ in system.symbols
    }
    rules = [
        tag("rule", tag("lhs", xtc_term(left, arities)), tag("rhs", xtc_term(right, arities)))
        for left, right in system.rules
    ]
    variables = [tag("varDeclaration", xtc_var(name), xtc_type(ty)) for name, ty in system.declared]
    symbols = [xtc_symbol(name, ty, arities[name]) for name, ty in system.symbols]
    signature = (tag("variableTypeInfo", *variables), tag("functionSymbolTypeInfo", *symbols))
    trs = tag("trs", tag("rules", *rules), tag("higherOrderSignature", *signature))
    return f'<problem type="termination">{trs}<strategy>FULL</strategy></problem>\n'


def subterms(term: Term) -> Iterator[Term]:
    yield term
    for part in term.parts:
        yield from subterms(part)


def tag(name: str, *contents: str) -> str:
    return f"<{name}>{''.join(contents)}</{name}>"


def xtc_var(name: str) -> str:
    return tag("var", name.removeprefix("$"))


def xtc_type(ty: Type) -> str:
    return tag(
        "type", tag("basic", ty) if isinstance(ty, str) else tag("arrow", *map(xtc_type, ty))
    )


def xtc_symbol(name: str, ty: Type, arity: int) -> str:
    inputs: list[Type] = []
    while len(inputs) < arity and not isinstance(ty, str):
        inputs.append(ty[0])
        ty = ty[1]
    types = tag("typeDeclaration", *map(xtc_type, [*inputs, ty]))
    return tag("funcDeclaration", tag("name", name), types)


def xtc_term(term: Term, arities: dict[str, int]) -> str:
    parts = [xtc_term(part, arities) for part in term.parts]
    if term.domain is not None:
        return tag("lambda", xtc_var(term.name), xtc_type(term.domain), *parts)
    arity = arities.get(term.name, 0)
    declared = [tag("arg", part) for part in parts[:arity]]
    is_symbol = term.name in arities
    text = tag("funapp", tag("name", term.name), *declared) if is_symbol else xtc_var(term.name)
    for part in parts[arity:]:
        text = tag("application", text, part)
    return text
