"""Small random changes to a certificate's JSON."""

import copy
from collections.abc import Iterator
from random import Random

from coq_check.words import Json

# A container, and a key or an index in it.
Place = tuple[Json, Json]

ALTERNATIVES = [
    ["Left", "Right"],
    ["Plain", "HigherOrder"],
    ["Always", "Guarded"],
    ["FirstOrder", "LambdaPi", "Constructions"],
    ["Skip", "Variable"],
]


def places(value: Json) -> Iterator[Place]:
    if isinstance(value, (dict, list)):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def is_size(value: Json) -> bool:
    return value == "Infinity" or isinstance(value, dict) and bool({"Max", "Minus"} & set(value))


def forge(document: Json, random: Random) -> Json:
    """A copy with a few changes to its statement or its proof."""
    forged = copy.deepcopy(document)
    for _ in range(random.choice([1, 1, 1, 2, 3])):
        part = forged["certificate"][random.choice(["statement", "proof", "proof"])]
        every = list(places(part))
        container, key = random.choice(every)
        if random.random() < 0.1 and rename_symbol(forged["certificate"], random):
            continue
        container[key] = changed(container[key], [where[at] for where, at in every], random)
    return forged


def changed(value: Json, others: list[Json], random: Random) -> Json:
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return random.choice([max(value - 1, 0), value + 1, random.randint(0, value + 2)])
    if is_size(value):
        return changed_size(value, [other for other in others if is_size(other)], random)
    if isinstance(value, list):
        return changed_list(value, random)
    for names in ALTERNATIVES:
        if value in names:
            return random.choice(names)
    if isinstance(value, dict):
        alike = [other for other in others if isinstance(other, dict) and set(other) == set(value)]
        return copy.deepcopy(random.choice(alike))
    return value


def changed_size(size: Json, sizes: list[Json], random: Random) -> Json:
    choices = ["Infinity", {"Max": [[]]}, random.choice(sizes)]
    if "Max" in size:
        choices.append({"Minus": [size["Max"], random.randint(1, 2)]})
        choices.append(
            {"Max": [[*sum_, {"variables": [], "coefficient": 1}] for sum_ in size["Max"]]}
        )
    return copy.deepcopy(random.choice(choices))


def changed_list(members: list[Json], random: Random) -> list[Json]:
    if not members:
        return [random.randint(0, 3)]
    place = random.randrange(len(members))
    without = members[:place] + members[place + 1 :]
    repeated = [*members, copy.deepcopy(members[place])]
    return random.choice([without, without, repeated, random.sample(members, len(members))])


def rename_symbol(certificate: Json, random: Random) -> bool:
    """Writes one symbol for another of its type, in all rules and their derivations alike."""
    symbols = certificate["statement"]["symbols"]
    old = random.randrange(len(symbols))
    alike = [index for index, symbol in enumerate(symbols) if symbol["ty"] == symbols[old]["ty"]]
    if len(alike) < 2:
        return False
    new = random.choice(alike)
    for container, key in places([certificate["statement"]["terms"], certificate["proof"]]):
        is_mention = key == "Symbol" or key == "symbol" and "arguments" in container
        if is_mention and container[key] == old:
            container[key] = new
    return True
