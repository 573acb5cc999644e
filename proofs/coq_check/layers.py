"""All layers as one vector of sizes, with the variables of each symbol numbered from 0."""

from collections.abc import Callable

from .signature import Signature, Symbol, slots
from .sizes import INF, Arithmetic, as_variable, variables
from .statement import Malformed, Statement
from .words import Json, Node

# A layer, and a cell in it.
Cell = tuple[int, int]
UNCONSTRAINED: Node = ("None",)


class Layers:
    def __init__(self, statement: Statement, signature: Signature, proof: Json) -> None:
        self.signature = signature
        self.dimensions: list[int] = [layer["dimension"] for layer in proof["layers"]]
        # For each signed layer, how many of its last components fall.
        self.signed: dict[int, int] = dict(proof["signed"])
        self.listed = [
            {statement.symbols.get(sized["symbol"]): sized for sized in layer["symbols"]}
            for layer in proof["layers"]
        ]
        self.measured: set[tuple[int, Cell]] = {
            (statement.symbols[measure["symbol"]], (decrease["layer"], cell))
            for decrease in proof["measures"]
            for measure in decrease["measures"]
            for cell in variables(measure["sizes"])
        }
        # For each symbol, the variable that each cell of its arguments holds, and the cell that
        # names each variable. A rising variable is even, and a falling one odd.
        self.held: list[dict[Cell, int]] = []
        self.names: list[dict[Cell, int]] = []
        for symbol in signature.symbols:
            self.number_variables(symbol)
        self.transfinite = any(map(self.measures_functions, signature.symbols))

    def is_falling(self, cell: Cell) -> bool:
        layer, index = cell
        dimension = self.dimensions[layer]
        return index % dimension >= dimension - self.signed.get(layer, 0)

    def width(self, symbol: int) -> int:
        return 2 * len(self.names[symbol])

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
                    new = 2 * len(names) + self.is_falling((layer, name))
                    held[layer, cell] = names.setdefault((layer, name), new)
        self.held.append(held)
        self.names.append(names)

    def needed_variables(self, symbol: Symbol, layer: int, sized: Json) -> set[int]:
        """One that only the values of functions hold, and nothing mentions, is as good as `inf`.

        Dropping it often spares a proof the ordinals, so that it may subtract and multiply.
        """
        values = {slot for slot, positive in function_slots(symbol) if positive}
        cells = enumerate(sized["sizes"])
        others = [size for cell, size in cells if cell // self.dimensions[layer] not in values]
        return variables(others + sized["sigma"])

    def measures_functions(self, symbol: Symbol) -> bool:
        held = self.held[symbol.number]
        return any(cell in held for slot, _ in function_slots(symbol) for cell in self.cells(slot))

    def cells(self, slot: int) -> list[Cell]:
        """A slot's cell for each component of the one vector."""
        return [
            (layer, slot * dimension + component)
            for layer, dimension in enumerate(self.dimensions)
            for component in range(dimension)
        ]

    def components(self, test: Callable[[Cell], bool]) -> list[int]:
        return [component for component, cell in enumerate(self.cells(0)) if test(cell)]

    def expression(self, layer: int, size: Json, variable: Callable[[Cell], Node]) -> Node:
        arithmetic = Arithmetic(self.transfinite, layer in self.signed)
        return arithmetic.expression(size, lambda cell: variable((layer, cell)))

    def own_size(self, symbol: int, layer: int, size: Json) -> Node:
        """A size over a symbol's variables."""
        return self.expression(layer, size, lambda cell: ("Unknown", self.held[symbol][cell]))

    def sized(self, ty: Node, value: Callable[[Cell], Node]) -> Node:
        if ty[0] == "To":
            return ("To", self.sized(ty[1], value), self.sized(ty[2], value))
        return ("Sized", ty[1], trimmed([value(cell) for cell in self.cells(ty[2])], INF))

    def declaration(self, symbol: Symbol) -> Node:
        """A `symbol` of Proof.v."""
        held = self.held[symbol.number]

        def field(name: str, cell: Cell) -> Node | None:
            layer, index = cell
            sizes = self.listed[layer].get(symbol.number, {}).get(name)
            return self.own_size(symbol.number, layer, sizes[index]) if sizes else None

        def input_type(ty: Node, is_opaque: bool) -> Node:
            if is_opaque:
                return ("Sized", self.signature.top, [])
            return self.sized(ty, lambda cell: ("Unknown", held[cell]) if cell in held else INF)

        types = map(input_type, symbol.inputs, symbol.opaque)
        inputs = list(zip(symbol.accessible, types, strict=True))
        output = [field("sizes", cell) or INF for cell in self.cells(symbol.result_slot)]
        given = [field("sigma", cell) for cell in self.cells(0)]
        sigma = trimmed(
            [("Some", size) if size else UNCONSTRAINED for size in given], UNCONSTRAINED
        )
        return (self.width(symbol.number), inputs, symbol.target, trimmed(output, INF), sigma)

    def exempt(self, head: int, rule: int) -> list[int]:
        return self.components(
            lambda cell: rule in self.listed[cell[0]].get(head, {}).get("exempt", [])
        )


def function_slots(symbol: Symbol) -> list[tuple[int, bool]]:
    return [slot for ty in symbol.inputs if ty[0] == "To" for slot in slots(ty)]


def trimmed(vector: list[Node], default: Node) -> list[Node]:
    while vector and vector[-1] == default:
        vector.pop()
    return vector
