"""Takes from a proof the part that the check covers, or names the method that it does not."""

from .statement import Outside
from .words import Json, alternative

TRANSLATIONS = {
    "Identity": "a reworked statement",
    "Variants": "linear variants of rules",
    "Unravel": "conditional rules",
}
COVERED_TRANSLATIONS = ("Uncurry", "Explicit")
EXTENSIONS = {"universes": "universes", "synonyms": "type synonyms"}
# The extensions that are covered, each as a proof without it has it.
COVERED: Json = {"signed": [], "founding": None, "inert": [], "opaque": False}
COVERED_DECREASES = ("Measure", "Subterm", "Unify")


def covered_part(proof: Json) -> tuple[str, Json]:
    """The theorem to use, and a `Loop`, or a `Termination` with its extensions and reworkings."""
    kind, fields = alternative(proof)
    if kind == "Terminates":
        return kind, termination(fields, COVERED | {"reworkings": []}, [])
    if kind == "Extended":
        methods = extended_methods(fields)
        extensions = fields["extensions"] | {"reworkings": fields["reworkings"]}
        theorem = (
            "TerminatesAsDeclared" if translations(fields)[:1] == ["Explicit"] else "Terminates"
        )
        return theorem, termination(fields["termination"], extensions, methods)
    if kind == "Loops":
        return kind, fields
    if kind == "Diverges":
        return "Loops", with_moves(*fields)
    raise Outside(f"a proof of the kind {kind}")


def translations(extended: Json) -> list[str]:
    return [alternative(step["translation"])[0] for step in extended["reworkings"]]


def extended_methods(extended: Json) -> list[str]:
    others = [name for name in translations(extended) if name not in COVERED_TRANSLATIONS]
    methods = [TRANSLATIONS.get(name, name) for name in others]
    for name, value in extended["extensions"].items():
        if name not in COVERED and value is not None and value is not False and value != []:
            methods.append(EXTENSIONS.get(name, name))
    return methods


def termination(proof: Json, extensions: Json, methods: list[str]) -> Json:
    """The check always takes edges by unification, so it needs only the other decreases."""
    kinds = [alternative(decrease)[0] for decrease in proof["decreases"]]
    methods += [kind for kind in kinds if kind not in COVERED_DECREASES]
    if methods:
        raise Outside(", ".join(dict.fromkeys(methods)))
    measures = [decrease["Measure"] for decrease in proof["decreases"] if "Measure" in decrease]
    subterms = [decrease["Subterm"] for decrease in proof["decreases"] if "Subterm" in decrease]
    return proof | extensions | {"measures": measures, "subterms": subterms}


def with_moves(loop: Json, moves: Json) -> Json:
    steps = list(map(alternative, moves))
    if any(kind != "Reduce" for kind, _ in steps):
        raise Outside("conditional rules")
    return loop | {"reductions": loop["reductions"] + [step for _, step in steps]}
