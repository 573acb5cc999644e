"""Follows the certificate's walk of a left side, and writes the same one for Walk.v.

The certificate names a size variable by a cell of the rule. Walk.v has one for each variable of
the head and of each opened constructor, so this also maps the first to the second.
"""

from dataclasses import dataclass, replace
from itertools import repeat, starmap

from .layers import Cell
from .reduction import applies_flexibly, at_root, reduce
from .signature import Symbol, moved, slots, with_slots
from .statement import Malformed, Outside
from .tables import Tables
from .terms import free, spine, subterms
from .words import Json, Node, alternative


@dataclass
class Goal:
    pattern: Node
    expected: Node
    depth: int
    # The fact that the pattern is computable, if it is accessible.
    fact: int | None
    # Whether all the binders above it are inert.
    keeps_sizes: bool = True


class Walk:
    def __init__(self, tables: Tables, head: Symbol, patterns: list[Node], accesses: Json) -> None:
        self.tables = tables
        self.patterns = patterns
        self.steps: list[Node] = []
        self.fact_count = len(patterns)
        self.slot_count = 0
        self.variable_count = 0
        self.variables: dict[Cell, int] = {}
        # For each occurrence its variable, and its fact if it is computable.
        self.occurring: list[int] = []
        self.occurrences: list[int | None] = []
        # The variables that a constructor bounds, and those that an occurrence has in its type.
        self.bounded: set[int] = set()
        self.mentioned: set[int] = set()
        inputs = self.instance(head)
        for fact, (pattern, ty) in enumerate(zip(patterns, inputs, strict=True)):
            self.visit(accesses[fact], Goal(pattern, ty, 0, fact))

    def kept(self) -> list[int]:
        return sorted(self.bounded & self.mentioned)

    def instance(self, symbol: Symbol) -> list[Node]:
        """Takes slots and variables for a symbol, and gives its inputs."""
        layers = self.tables.layers
        base = self.slot_count
        for (layer, cell), variable in layers.held[symbol.number].items():
            place = (layer, base * layers.dimensions[layer] + cell)
            self.variables[place] = self.variable_count + variable
        self.slot_count += symbol.result_slot + 1
        self.variable_count += layers.width(symbol.number)
        return [moved(ty, base) for ty in symbol.inputs]

    def derive(self, *step: object) -> int:
        """Takes a step that adds one fact."""
        self.steps.append(step)
        self.fact_count += 1
        return self.fact_count - 1

    def derive_from(self, name: str, fact: int | None, *fields: object) -> int | None:
        return None if fact is None else self.derive(name, fact, *fields)

    def visit(self, access: int, goal: Goal) -> None:
        def follow(earlier: int, subgoal: Goal) -> None:
            if earlier >= access:
                raise Malformed(f"access {access} refers to one that is not earlier")
            self.visit(earlier, subgoal)

        match alternative(self.tables.accesses[access]), goal.pattern:
            case ("Skip", _), _:
                pass
            case ("Variable", _), _:
                self.occurring.append(min(free(goal.pattern) - set(range(goal.depth))) - goal.depth)
                self.occurrences.append(self.variable(goal))
            case ("Symbol", arguments), _:
                for argument, subgoal in zip(arguments, self.open(goal), strict=True):
                    follow(argument, subgoal)
            case ("Lambda", body), _:
                follow(body, self.enter(goal))
            case ("Apply", fields), ("App", function, argument):
                simple = self.tables.statement.type(fields["domain"])
                domain = with_slots(simple, repeat(0))
                product = ("To", domain, goal.expected)
                follow(fields["function"], Goal(function, product, goal.depth, None))
                follow(fields["argument"], Goal(argument, domain, goal.depth, None))
            case ("ReducePattern", [step, rest]), _:
                follow(rest, self.reduce(step, goal))
            case _:
                raise Malformed(f"access {access} does not fit its pattern")

    def reduce(self, step: Json, goal: Goal) -> Goal:
        rules = self.tables.erased_rules
        higher_order = self.tables.statement.higher_order
        how, reduct = reduce(goal.pattern, step["path"], step["by"], rules, higher_order)
        involved = [(goal.pattern, goal.depth), (reduct, goal.depth)]
        if at_root(how)[0] == "Rewrite":
            involved.append((at_root(how)[1], 0))
        if higher_order and goal.fact is not None and any(starmap(applies_flexibly, involved)):
            raise Outside("reducing a pattern that higher-order matching reads as flexible")
        return replace(goal, pattern=reduct, fact=self.derive_from("Reduce", goal.fact, how))

    def enter(self, goal: Goal) -> Goal:
        match goal.pattern, goal.expected:
            case ("Lam", _, body), ("To", domain, codomain):
                fact = self.derive_from("Enter", goal.fact)
                keeps_sizes = goal.keeps_sizes and self.tables.signature.is_inert(domain)
                return Goal(body, codomain, goal.depth + 1, fact, keeps_sizes)
        raise Malformed("the walk enters what is no abstraction at a product")

    def variable(self, goal: Goal) -> int | None:
        if goal.fact is None:
            return self.inaccessible(goal)
        if goal.keeps_sizes:
            self.refresh(goal.expected)
        while goal.pattern[0] == "Lam":
            goal = self.enter(goal)
        fact = goal.fact
        for _ in spine(goal.pattern)[1]:
            fact = self.derive_from("Unapply", fact)
        return fact

    def inaccessible(self, goal: Goal) -> int | None:
        """Its value is strongly normalizing, which is all that a first-order sort asks."""
        signature = self.tables.signature
        if goal.pattern[0] == "Var" and signature.is_inert(goal.expected):
            return self.mute(goal)
        is_first_order = goal.pattern[0] == "Var" and signature.is_first_order(goal.expected)
        if not is_first_order and not signature.has_opaque:
            return None
        sort = goal.expected[1] if is_first_order else signature.top
        return self.derive("FirstOrder", self.occurring[-1], sort)

    def mute(self, goal: Goal) -> int:
        """Its value is mute if the left side gives it to a symbol."""
        parts = [part for pattern in self.patterns for part in subterms(pattern)]
        variable = self.occurring[-1]
        if not any(part[0] == "App" and part[2] == ("Var", at + variable) for part, at in parts):
            raise Outside("an inaccessible variable of an inert type that is an abstraction's body")
        return self.derive("Mute", variable, goal.expected[1])

    def refresh(self, ty: Node) -> None:
        """A fresh slot is given the very variables of the slot that it bounds."""
        cells = self.tables.layers.cells
        for slot in [slot for slot, positive in slots(ty) if positive]:
            for fresh, bounded in zip(cells(self.slot_count), cells(slot)):
                if bounded in self.variables:
                    self.variables[fresh] = self.variables[bounded]
                    self.mentioned.add(self.variables[bounded])
            self.slot_count += 1

    def open(self, goal: Goal) -> list[Goal]:
        head, patterns = spine(goal.pattern)
        if head[0] != "Sym":
            raise Malformed("the walk opens a pattern that no symbol heads")
        symbol = self.tables.signature.symbols[head[1]]
        inputs = symbol.inputs
        builds = len(patterns) == len(inputs) and goal.expected[:2] == ("Slot", symbol.target)
        constructs = builds and symbol.is_constructor and goal.fact is not None
        if constructs:
            self.steps.append(("Open", goal.fact))
        if constructs and goal.keeps_sizes:
            inputs = self.instance(symbol)
            self.bound(goal.expected[2], symbol)
        goals = []
        for pattern, ty, accessible in zip(patterns, inputs, symbol.accessible):
            fact = self.fact_count if constructs and accessible else None
            self.fact_count += fact is not None
            goals.append(Goal(pattern, ty, goal.depth, fact, goal.keeps_sizes))
        return goals

    def bound(self, slot: int, constructor: Symbol) -> None:
        layers = self.tables.layers
        for cell in layers.cells(slot):
            if cell in self.variables and constructor.number in layers.listed[cell[0]]:
                self.bounded.add(self.variables[cell])
