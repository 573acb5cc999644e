"""Matching and single steps, as in Statement.v. The check verifies what is found here."""

from .statement import Malformed
from .terms import Rule, descend, free, shift, spine, substitute, subterms
from .words import Json, Node, alternative


def is_flexible(pattern: Node, depth: int) -> bool:
    """Whether it is a variable of the rule, applied to distinct bound variables or to none."""
    head, arguments = spine(pattern)
    bound = {argument[1] for argument in arguments if argument[0] == "Var" and argument[1] < depth}
    return bool(head[0] == "Var" and head[1] >= depth and len(bound) == len(arguments))


def applies_flexibly(pattern: Node, depth: int) -> bool:
    return any(part[0] == "App" and is_flexible(part, at) for part, at in subterms(pattern, depth))


def match(rule: Rule, term: Node, higher_order: bool) -> tuple[Node, list[Node]]:
    """The left side with the term's domains, and the values of the variables, if it matches.

    A variable that only the right side has is given the term itself.
    """
    values: dict[int, Node] = {}

    def fit(wanted: Node, found: Node, domains: list[Node]) -> Node:
        depth = len(domains)
        match wanted, found:
            case ("Var", index), _ if index >= depth:
                values.setdefault(index - depth, shift(found, -depth))
            case ("App", function, ("Var", last)), _ if higher_order and is_flexible(wanted, depth):
                body = substitute(found, lambda n: ("Var", 0 if n == last else n + 1))
                fit(function, ("Lam", domains[last], body), domains)
            case ("App", function, argument), ("App", left, right):
                return ("App", fit(function, left, domains), fit(argument, right, domains))
            case ("Lam", _, body), ("Lam", domain, inside):
                return ("Lam", domain, fit(body, inside, [domain, *domains]))
        return wanted

    fitted = fit(rule[0], term, [])
    for index in free(rule[1]):
        values.setdefault(index, term)
    count = max(values, default=-1) + 1
    return fitted, [values.get(index, ("Var", index)) for index in range(count)]


def beta(body: Node, argument: Node) -> Node:
    return substitute(body, lambda n: ("Var", n - 1) if n else argument)


def fill(rule: Rule, values: list[Node]) -> Node:
    """The right side's instance, without the redexes that higher-order matching leaves."""
    arities: dict[int, int] = {}
    for part, depth in subterms(rule[0]):
        if is_flexible(part, depth):
            head, arguments = spine(part)
            arities.setdefault(head[1] - depth, len(arguments))

    def filled(part: Node, depth: int) -> Node:
        if part[0] == "Lam":
            return ("Lam", part[1], filled(part[2], depth + 1))
        if part[0] != "App":
            return substitute(part, values.__getitem__, depth)
        head, arguments = spine(part)
        function, argument = filled(part[1], depth), filled(part[2], depth)
        arity = arities.get(head[1] - depth, 0) if head[0] == "Var" else 0
        if len(arguments) <= arity and function[0] == "Lam":
            return beta(function[2], argument)
        return ("App", function, argument)

    return filled(rule[1], 0)


def contract(term: Node, by: Json, rules: list[Rule], higher_order: bool) -> tuple[Node, Node]:
    """A step at the root: its `reduction`, and the reduct."""
    match alternative(by), term:
        case ("Beta", _), ("App", ("Lam", _, body), argument):
            return ("Beta",), beta(body, argument)
        case ("Rule", rule), _:
            right = rules[rule][1]
            fitted, values = match(rules[rule], term, higher_order)
            how = ("Rewrite", fitted, right, values)
            if higher_order:
                return how, fill(rules[rule], values)
            return how, substitute(right, values.__getitem__)
    raise Malformed("a step has no redex")


def reduce(
    term: Node, path: list[str], by: Json, rules: list[Rule], higher_order: bool
) -> tuple[Node, Node]:
    """A step at the end of a path: its `reduction`, and the reduct."""
    if not path:
        return contract(term, by, rules, higher_order)
    direction, place = descend(term, path[0])
    how, reduct = reduce(term[place], path[1:], by, rules, higher_order)
    return ("In" + direction, how), (*term[:place], reduct, *term[place + 1 :])


def at_root(how: Node) -> Node:
    """The `Beta` or the `Rewrite` to which a `reduction` leads."""
    while how[0].startswith("In"):
        how = how[1]
    return how
