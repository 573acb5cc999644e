"""All layers as one vector of sizes, with the variables of each symbol numbered from 0."""

from collections.abc import Callable

from .signature import Signature, Symbol, slots
from .sizes import INF, as_variable, expression, number, variables
from .statement import Malformed, Statement
from .words import Json, Node

# A layer, and a cell in it.
Cell = tuple[int, int]


class Layers:
    def __init__(
        self, statement: Statement, signature: Signature, layers: Json, decreases: Json
    ) -> None:
        self.measured: set[tuple[int, Cell]] = {
            (statement.symbols[measure["symbol"]], (decrease["layer"], cell))
            for decrease in decreases
            for measure in decrease["measures"]
            for cell in variables(measure["sizes"])
        }
        self.dimensions: list[int] = [layer["dimension"] for layer in layers]
        self.listed = [
            {statement.symbols.get(sized["symbol"]): sized for sized in layer["symbols"]}
            for layer in layers
        ]
        # For each symbol, the variable that each cell of its arguments holds, and the cells that
        # name the variables, in order.
        self.held: list[dict[Cell, int]] = []
        self.names: list[list[Cell]] = []
        for symbol in signature.symbols:
            self.number_variables(symbol)
        self.transfinite = any(map(self.measures_functions, signature.symbols))

    def number_variables(self, symbol: Symbol) -> None:
        held: dict[Cell, int] = {}
        names: dict[Cell, int] = {}
        for layer, dimension in enumerate(self.dimensions):
            sized = self.listed[layer].get(symbol.number, {"sizes": [], "sigma": []})
            needed = self.needed_variables(symbol, layer, sized)
            for cell, size in enumerate(sized["sizes"][: symbol.result_slot * dimension]):
                if size == "Infinity":
                    continue
                name = as_variable(size)
                if name is None:
                    raise Malformed("the size of an argument is neither a variable nor inf")
                if name in needed or (symbol.number, (layer, name)) in self.measured:
                    held[layer, cell] = names.setdefault((layer, name), len(names))
        self.held.append(held)
        self.names.append(list(names))

    def needed_variables(self, symbol: Symbol, layer: int, sized: Json) -> set[int]:
        """One that only the values of functions hold, and nothing mentions, is as good as `inf`.

        Dropping it often spares a proof the ordinals, so that it may subtract and multiply.
        """
        dimension = self.dimensions[layer]
        values = {
            slot
            for ty in symbol.inputs
            if ty[0] == "To"
            for slot, positive in slots(ty)
            if positive
        }
        others = [
            size for cell, size in enumerate(sized["sizes"]) if cell // dimension not in values
        ]
        return variables(others + sized["sigma"])

    def measures_functions(self, symbol: Symbol) -> bool:
        indirect = [slot for ty in symbol.inputs if ty[0] == "To" for slot, _ in slots(ty)]
        return any(
            cell in self.held[symbol.number] for slot in indirect for cell in self.cells(slot)
        )

    def cells(self, slot: int) -> list[Cell]:
        """A slot's cell for each component of the one vector."""
        return [
            (layer, slot * dimension + component)
            for layer, dimension in enumerate(self.dimensions)
            for component in range(dimension)
        ]

    def own_size(self, symbol: int, layer: int, size: Json) -> Node:
        """A size over a symbol's variables."""
        held = self.held[symbol]
        return expression(size, lambda cell: ("Unknown", held[layer, cell]), self.transfinite)

    def sized(self, ty: Node, value: Callable[[Cell], Node]) -> Node:
        if ty[0] == "To":
            return ("To", self.sized(ty[1], value), self.sized(ty[2], value))
        return ("Sized", ty[1], trimmed([value(cell) for cell in self.cells(ty[2])], INF))

    def declaration(self, symbol: Symbol) -> Node:
        """A `symbol` of Proof.v."""

        def field(name: str, cell: Cell, default: Node) -> Node:
            layer, index = cell
            sizes = self.listed[layer].get(symbol.number, {}).get(name)
            return self.own_size(symbol.number, layer, sizes[index]) if sizes else default

        def variable(cell: Cell) -> Node:
            held = self.held[symbol.number]
            return ("Unknown", held[cell]) if cell in held else INF

        sized = [self.sized(ty, variable) for ty in symbol.inputs]
        inputs = list(zip(symbol.accessible, sized, strict=True))
        output = [field("sizes", cell, INF) for cell in self.cells(symbol.result_slot)]
        sigma = [field("sigma", cell, number(0)) for cell in self.cells(0)]
        width = len(self.names[symbol.number])
        return (width, inputs, symbol.target, trimmed(output, INF), trimmed(sigma, number(0)))

    def exempt(self, head: int, rule: int) -> list[int]:
        return [
            component
            for component, (layer, _) in enumerate(self.cells(0))
            if rule in self.listed[layer].get(head, {}).get("exempt", [])
        ]


def trimmed(vector: list[Node], default: Node) -> list[Node]:
    while vector and vector[-1] == default:
        vector.pop()
    return vector
