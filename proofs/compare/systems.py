"""Random simply typed systems, as `.cac`. A type is a sort's name, or a domain and a codomain."""

from random import Random

Type = str | tuple["Type", "Type"]
Scope = list[tuple[str, Type]]


def written(ty: Type) -> str:
    return ty if isinstance(ty, str) else f"({written(ty[0])} -> {written(ty[1])})"


def domains(ty: Type, result: Type) -> list[Type] | None:
    """The arguments that take a term of `ty` to one of `result`, if any do."""
    found = []
    while ty != result:
        if isinstance(ty, str):
            return None
        found.append(ty[0])
        ty = ty[1]
    return found


class System:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.sorts = [f"t{index}" for index in range(random.randint(1, 3))]
        self.function_rate = random.choice([0, 0.2, 0.4])
        self.symbols: Scope = [(f"a{sort}", sort) for sort in self.sorts]
        for index in range(random.randint(3, 5)):
            self.symbols.append((f"f{index}", self.type(random.randint(1, 3))))
        self.variables: Scope = []

    def type(self, arity: int) -> Type:
        ty: Type = self.random.choice(self.sorts)
        for _ in range(arity):
            is_function = self.random.random() < self.function_rate
            ty = (self.type(self.random.choice([1, 1, 2]) if is_function else 0), ty)
            self.function_rate *= 0.95
        return ty

    def text(self) -> str:
        lines = [f"matching {self.random.choice(['plain', 'higher_order'])};"]
        lines += [f"symbol {sort} : Type;" for sort in self.sorts]
        lines += [f"symbol {name} : {written(ty)};" for name, ty in self.symbols]
        lines += [self.rule() for _ in range(self.random.randint(1, 4))]
        return "\n".join(lines) + "\n"

    def rule(self) -> str:
        self.variables = []
        left, ty = self.random.choice(self.symbols[-3:])
        while not isinstance(ty, str) and self.random.random() < 0.95:
            left += " " + self.pattern(ty[0], [], 3)
            ty = ty[1]
        return f"rule {left} --> {self.term(ty, self.variables, self.random.randint(1, 3))};"

    def pattern(self, ty: Type, bound: Scope, depth: int) -> str:
        if depth == 0 or self.random.random() < 0.5:
            return self.variable(ty, bound)
        if not isinstance(ty, str) and self.random.random() < 0.7:
            name = f"x{len(bound)}"
            body = self.pattern(ty[1], [*bound, (name, ty[0])], depth)
            return f"(\\{name} : {written(ty[0])}, {body})"
        heads = self.heads(ty, self.symbols + bound)
        if not heads:
            return self.variable(ty, bound)
        head, arguments = self.random.choice(heads)
        parts = [self.pattern(argument, bound, depth - 1) for argument in arguments]
        return f"({' '.join([head, *parts])})"

    def variable(self, ty: Type, bound: Scope) -> str:
        """A new or a repeated variable, applied to some of the bound ones."""
        arguments = self.random.sample(bound, self.random.randint(0, len(bound)))
        for _, domain in reversed(arguments):
            ty = (domain, ty)
        earlier = [name for name, other in self.variables if other == ty]
        if earlier and self.random.random() < 0.15:
            name = self.random.choice(earlier)
        else:
            name = f"$v{len(self.variables)}"
            self.variables.append((name, ty))
        return f"({' '.join([name, *(argument for argument, _ in arguments)])})"

    def term(self, ty: Type, scope: Scope, depth: int) -> str:
        heads = self.heads(ty, self.symbols + scope * 2)
        if depth <= 0:
            heads = [(head, arguments) for head, arguments in heads if not arguments]
        if not isinstance(ty, str) and (not heads or self.random.random() < 0.4):
            name = f"y{len(scope)}"
            body = self.term(ty[1], [*scope, (name, ty[0])], depth)
            return f"(\\{name} : {written(ty[0])}, {body})"
        head, arguments = self.random.choice(heads)
        parts = [self.term(argument, scope, depth - 1) for argument in arguments]
        return f"({' '.join([head, *parts])})"

    def heads(self, ty: Type, scope: Scope) -> list[tuple[str, list[Type]]]:
        fitting = [(name, domains(other, ty)) for name, other in scope]
        return [(name, arguments) for name, arguments in fitting if arguments is not None]
