"""A certificate's loop as a `loop` of Loops.v."""

from .derivations import trees
from .reduction import match, reduce
from .source import Source
from .statement import Outside, Statement
from .terms import descend
from .words import Json, Node


def translate_loop(statement: Statement, loop: Json) -> Node:
    source = Source(statement)
    types = [as_type(statement, trees(steps)[-1]) for steps in loop["variables"]]
    start = as_term(statement, trees(loop["start"])[-1], 0)
    term = start
    reductions = []
    for step in loop["reductions"]:
        how, term = reduce(term, step["path"], step["by"], statement.rules, statement.higher_order)
        source.check_step(how)
        reductions.append(how)
    directions = []
    for side in loop["path"]:
        direction, place = descend(term, side)
        directions.append(direction)
        term = term[place]
    _, values = match((start, start), term, higher_order=False)
    source.check_terms(types, start, values)
    return (types, start, reductions, directions, values)


def as_type(statement: Statement, tree: Node) -> Node:
    match tree:
        case ("Symbol", symbol, _):
            return ("Base", statement.sorts[symbol])
        case ("Product", domain, codomain):
            return ("Arrow", as_type(statement, domain), as_type(statement, codomain))
    raise Outside("a loop with dependent or polymorphic types")


def as_term(statement: Statement, tree: Node, depth: int) -> Node:
    match tree:
        case ("Symbol", symbol, _) if symbol in statement.symbols:
            return ("Sym", statement.symbols[symbol])
        case ("Bound", index):
            return ("Var", index)
        case ("Variable", index):
            return ("Var", depth + index)
        case ("Apply", function, argument):
            return ("App", as_term(statement, function, depth), as_term(statement, argument, depth))
        case ("Lambda", domain, body):
            return ("Lam", as_type(statement, domain), as_term(statement, body, depth + 1))
    raise Outside("a loop with dependent or polymorphic types")
