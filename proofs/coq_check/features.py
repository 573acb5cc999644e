"""Takes from a proof the part that the check covers, or names the method that it does not."""

from .statement import Outside
from .words import Json, alternative

TRANSLATIONS = {
    "Identity": "a reworked statement",
    "Variants": "linear variants of rules",
    "Synonyms": "type synonyms",
    "Unravel": "conditional rules",
    "Explicit": "explicit application",
    "Uncurry": "uncurrying",
}
EXTENSIONS = {
    "universes": "universes",
    "signed": "signed layers",
    "founding": "negative occurrences",
    "inert": "inert types",
    "opaque": "opaque variables",
}
DECREASES = {"Subterm": "subterms under binders"}


def covered_part(proof: Json) -> tuple[str, Json]:
    """`Terminates` with a `Termination`, or `Loops` with a `Loop`."""
    kind, fields = alternative(proof)
    if kind == "Terminates":
        return kind, termination(fields, [])
    if kind == "Extended":
        return "Terminates", termination(fields["termination"], extended_methods(fields))
    if kind == "Loops":
        return kind, fields
    if kind == "Diverges":
        return "Loops", with_moves(*fields)
    raise Outside(f"a proof of the kind {kind}")


def extended_methods(extended: Json) -> list[str]:
    translations = [alternative(step["translation"])[0] for step in extended["reworkings"]]
    methods = [TRANSLATIONS.get(name, name) for name in translations]
    for name, value in extended["extensions"].items():
        if value is not None and value is not False and value != []:
            methods.append(EXTENSIONS.get(name, name))
    return methods


def termination(proof: Json, methods: list[str]) -> Json:
    kinds = [alternative(decrease)[0] for decrease in proof["decreases"]]
    methods += [DECREASES.get(kind, kind) for kind in kinds if kind not in ("Measure", "Unify")]
    if methods:
        raise Outside(", ".join(dict.fromkeys(methods)))
    return proof


def with_moves(loop: Json, moves: Json) -> Json:
    steps = list(map(alternative, moves))
    if any(kind != "Reduce" for kind, _ in steps):
        raise Outside("conditional rules")
    return loop | {"reductions": loop["reductions"] + [step for _, step in steps]}
