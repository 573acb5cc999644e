"""Random simply typed systems."""

from random import Random

from .terms import Scope, Term, Type, domains, shrunk


class Uninhabited(Exception):
    """No term of the wanted type was found."""


class System:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.matching = random.choice(["plain", "plain", "higher_order"])
        self.built = [f"t{index}" for index in range(random.choice([1, 1, 2, 3]))]
        # No symbol builds a name, so that type is inert.
        self.sorts = self.built + ["name"] * random.randint(0, 1)
        self.function_rate = random.choice([0, 0.3, 0.5])
        self.symbols: Scope = [(f"a{sort}", sort) for sort in self.built]
        for index in range(random.randint(3, 5)):
            self.symbols.append((f"f{index}", self.type(random.randint(1, 3), self.built)))
        # The variables of all rules so far, and of the last.
        self.declared: Scope = []
        self.variables: Scope = []
        self.rules: list[tuple[Term, Term]] = []
        if random.random() < 0.5:
            self.add_recursion_under_binder(self.sorts[-1], self.built[0])
        count = random.randint(1, 4)
        while len(self.rules) < count:
            try:
                self.rules.append(self.rule())
            except Uninhabited:
                continue

    def type(self, arity: int, targets: list[str]) -> Type:
        ty: Type = self.random.choice(targets)
        for _ in range(arity):
            if self.random.random() < self.function_rate:
                ty = (self.type(self.random.choice([1, 1, 2]), self.built), ty)
            else:
                ty = (self.random.choice(self.sorts), ty)
            self.function_rate *= 0.95
        return ty

    def add_recursion_under_binder(self, domain: str, sort: str) -> None:
        """`under (\\x, next p) --> under (\\x, p)`, which may need a method of format 2."""
        function: Type = (domain, sort)
        self.symbols += [("next", (sort, sort)), ("under", (function, sort))]
        body = self.pattern(sort, [("x0", domain)], self.random.randint(0, 2))
        left, right = (
            Term("under", [Term("x0", [part], function, domain)], sort)
            for part in (Term("next", [body], sort), body)
        )
        self.rules.append((left, right))

    def rule(self) -> tuple[Term, Term]:
        self.variables = []
        head, ty = self.random.choice(self.symbols[-3:])
        patterns = []
        while not isinstance(ty, str) and self.random.random() < 0.95:
            patterns.append(self.pattern(ty[0], [], 3))
            ty = ty[1]
        left = Term(head, patterns, ty)
        calls = list(shrunk(left))
        if calls and self.random.random() < 0.3:
            return left, self.random.choice(calls)
        return left, self.term(ty, self.variables, self.random.randint(1, 3))

    def pattern(self, ty: Type, bound: Scope, depth: int) -> Term:
        if depth == 0 or self.random.random() < (0.15 if depth == 3 else 0.45):
            return self.variable(ty, bound)
        if not isinstance(ty, str) and self.random.random() < 0.7:
            name = f"x{len(bound)}"
            return Term(name, [self.pattern(ty[1], [*bound, (name, ty[0])], depth)], ty, ty[0])
        heads = self.heads(ty, self.symbols + bound)
        if not heads:
            return self.variable(ty, bound)
        head, arguments = self.random.choice(heads)
        return Term(head, [self.pattern(argument, bound, depth - 1) for argument in arguments], ty)

    def variable(self, result: Type, bound: Scope) -> Term:
        """A new or a repeated variable, applied to some of the bound ones."""
        count = self.random.choice([len(bound), self.random.randint(0, len(bound))])
        arguments = self.random.sample(bound, count)
        ty = result
        for _, domain in reversed(arguments):
            ty = (domain, ty)
        earlier = [name for name, other in self.variables if other == ty]
        if earlier and self.random.random() < 0.15:
            name = self.random.choice(earlier)
        else:
            name = f"$v{len(self.declared)}"
            self.variables.append((name, ty))
            self.declared.append((name, ty))
        return Term(name, [Term(argument, [], domain) for argument, domain in arguments], result)

    def term(self, ty: Type, scope: Scope, depth: int) -> Term:
        heads = self.heads(ty, self.symbols + scope * 2)
        if depth <= 0:
            heads = [(head, arguments) for head, arguments in heads if not arguments]
        if not isinstance(ty, str) and (not heads or self.random.random() < 0.4):
            name = f"y{len(scope)}"
            return Term(name, [self.term(ty[1], [*scope, (name, ty[0])], depth)], ty, ty[0])
        if not heads:
            raise Uninhabited
        head, arguments = self.random.choice(heads)
        return Term(head, [self.term(argument, scope, depth - 1) for argument in arguments], ty)

    def heads(self, ty: Type, scope: Scope) -> list[tuple[str, list[Type]]]:
        fitting = [(name, domains(other, ty)) for name, other in scope]
        return [(name, arguments) for name, arguments in fitting if arguments is not None]
