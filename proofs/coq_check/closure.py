"""The derivation of a right side, with the sizes that the layers choose written into it."""

from .derivations import trees
from .layers import Cell
from .sizes import INF, number
from .statement import Malformed, Outside
from .walk import Walk
from .words import Json, Node, alternative


class Closure:
    def __init__(self, walk: Walk, head: int, position: int, steps: Json) -> None:
        """`position` is that of the rule among those of its head."""
        self.walk = walk
        self.tables = walk.tables
        self.trees = trees(steps)
        self.chosen: dict[Cell, Json] = {}
        for layer, listed in enumerate(self.tables.layers.listed):
            if head in listed:
                self.chosen |= {
                    (layer, cell): size for cell, size in listed[head]["rules"][position]
                }
        # The first slot that each `Symbol` step takes.
        self.bases: dict[int, int] = {}
        slot = walk.slot_count
        for index, (kind, fields) in enumerate(map(alternative, steps)):
            if kind == "Symbol":
                self.bases[index] = slot
                symbol = self.tables.statement.symbols.get(fields["symbol"])
                slot += (
                    1 if symbol is None else self.tables.signature.symbols[symbol].result_slot + 1
                )

    def value(self, cell: Cell) -> Node:
        size = self.chosen.get(cell, "Infinity")
        return self.tables.layers.expression(cell[0], size, self.variable)

    def variable(self, cell: Cell) -> Node:
        """A size that nothing bounds from above may as well be the greatest."""
        if cell in self.walk.variables:
            return ("Unknown", self.walk.variables[cell])
        return number(0) if self.tables.layers.is_falling(cell) else INF

    def use(self, symbol: int, base: int) -> Node:
        layers = self.tables.layers
        sizes = [INF] * layers.width(symbol)
        for (layer, cell), variable in layers.names[symbol].items():
            sizes[variable] = self.value((layer, base * layers.dimensions[layer] + cell))
        return ("ByUse", sizes)

    def derivation(self, tree: Node) -> Node:
        layers = self.tables.layers
        match tree:
            case ("Bound", _):
                return ("ByBinder",)
            case ("Variable", occurrence):
                if self.walk.occurrences[occurrence] is None:
                    raise Malformed(f"occurrence {occurrence} is not computable")
                return ("ByFact", self.walk.occurrences[occurrence])
            case ("Symbol", symbol, step):
                return self.use(self.tables.statement.symbols[symbol], self.bases[step])
            case ("Apply", function, argument):
                return ("ByApplication", self.derivation(function), self.derivation(argument))
            case ("Lambda", domain, body):
                sized = layers.sized(self.slotted(domain), self.value)
                return ("ByAbstraction", sized, self.derivation(body))
        raise Malformed("a derivation is not of its right side")

    def slotted(self, tree: Node) -> Node:
        match tree:
            case ("Symbol", symbol, step):
                return ("Slot", self.tables.statement.sorts[symbol], self.bases[step])
            case ("Product", domain, codomain):
                return ("To", self.slotted(domain), self.slotted(codomain))
        raise Outside("dependent or polymorphic types")
