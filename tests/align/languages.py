"""Two made-up languages whose true links are known."""

import random

from bitextidx.text.tokens import tokenize


def word(number, letters):
    return "".join(random.Random(number).choices(letters, k=7))


def pairs(count, *, seed=0, words=range(200)):
    """Each is (left words, right words, links). Even words swap places with the next."""
    rng = random.Random(seed)
    made = []
    for _ in range(count):
        numbers = rng.sample(words, rng.randint(4, 12))
        order = list(range(len(numbers)))
        for at in range(0, len(numbers) - 1, 2):
            if numbers[at] % 2 == 0:
                order[at], order[at + 1] = at + 1, at
        left = [word(number, "abcdefghijklm") for number in numbers]
        right = [word(-1000 - numbers[at], "nopqrstuvwxyz") for at in order]
        made.append((left, right, {(i, j) for j, i in enumerate(order)}))
    return made


def texts(made):
    return [tokenize([" ".join(pair[side]) for pair in made]) for side in (0, 1)]


def accuracy(links, made):
    """The F1 of the links of the first pairs."""
    rows = [(set(links.of(number)), pair[2]) for number, pair in enumerate(made)]
    return 2 * sum(len(a & b) for a, b in rows) / sum(len(a) + len(b) for a, b in rows)
