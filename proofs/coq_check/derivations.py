"""A certificate's derivations, read as trees. Their judgements are left to the check."""

from .statement import Malformed
from .words import Json, Node, alternative


def trees(steps: Json) -> list[Node]:
    """For each step, the term that it types. A symbol's node also holds the number of its step."""
    terms: list[Node] = []
    contexts: list[list[Node]] = []
    for index, step in enumerate(steps):
        kind, fields = alternative(step)
        term: Node
        context: list[Node] = []
        if kind == "Type":
            term = ("Type",)
        elif kind == "Variable":
            term = ("Variable", fields)
        elif kind == "Binder":
            outer = [] if fields["outer"] is None else contexts[fields["outer"]]
            term = ("Bound", 0)
            context = [*outer, terms[fields["ty"]]]
        elif kind == "Bound":
            term = ("Bound", fields["index"])
            context = contexts[fields["context"]]
        elif kind == "Symbol":
            term = ("Symbol", fields["symbol"], index)
            for argument in fields["arguments"]:
                term = ("Apply", term, terms[argument["step"]])
                context = max(context, contexts[argument["step"]], key=len)
        elif kind == "Apply":
            function, argument = fields["function"], fields["argument"]["step"]
            term = ("Apply", terms[function], terms[argument])
            context = max(contexts[function], contexts[argument], key=len)
        elif kind in ("Lambda", "Product"):
            *context, domain = contexts[fields["binder"]]
            term = (kind, domain, terms[fields["body"]])
        else:
            raise Malformed(f"step {index} converts a simple type")
        terms.append(term)
        contexts.append(context)
    return terms
