"""Phrase extraction and scoring, straight from their definitions."""

from collections import Counter, defaultdict
from math import prod
from statistics import mean

import numpy as np
from hypothesis import strategies as st

from bitextidx.align.links import Links
from bitextidx.arrays import starts_of
from bitextidx.text.tokens import tokenize


@st.composite
def aligned_pairs(draw):
    """(source words, target words, links)"""
    source = draw(st.lists(st.sampled_from(["a", "b", "ab", "é", "|", "~"]), max_size=9))
    target = draw(st.lists(st.sampled_from(["x", "y", "z", "xy"]), max_size=9))
    if not (source and target):
        return source, target, []
    link = st.tuples(st.integers(0, len(source) - 1), st.integers(0, len(target) - 1))
    return source, target, sorted(draw(st.sets(link, max_size=8)))


def chunk(pairs):
    sources, targets, links = zip(*pairs, strict=True)
    flat = np.array([link for own in links for link in own], np.int32).reshape(-1, 2)
    return (
        tokenize([" ".join(words) for words in sources], tokenized=True),
        tokenize([" ".join(words) for words in targets], tokenized=True),
        Links(flat[:, 0].copy(), flat[:, 1].copy(), starts_of(np.array(list(map(len, links))))),
    )


def runs(words, longest):
    for start in range(len(words)):
        for stop in range(start + 1, min(start + longest, len(words)) + 1):
            yield range(start, stop)


def extract(source, target, links, longest):
    """Each consistent pair of runs, with its links."""
    for left in runs(source, longest):
        for right in runs(target, longest):
            touching = [(i, j) for i, j in links if i in left or j in right]
            if touching and all(i in left and j in right for i, j in touching):
                yield left, right, frozenset((i - left.start, j - right.start) for i, j in touching)


class Scorer:
    def __init__(self, pairs, longest):
        self.linked = Counter()
        self.links = defaultdict(Counter)
        self.sources, self.targets = Counter(), Counter()
        for source, target, links in pairs:
            self.linked.update((source[i], target[j]) for i, j in links)
            self.linked.update((w, None) for i, w in enumerate(source) if i not in dict(links))
            linked_targets = {j for _, j in links}
            self.linked.update((None, w) for j, w in enumerate(target) if j not in linked_targets)
            for left, right, own in extract(source, target, links, longest):
                phrases = " ".join(source[i] for i in left), " ".join(target[j] for j in right)
                self.links[phrases][own] += 1
                self.sources[phrases[0]] += 1
                self.targets[phrases[1]] += 1

    def counts(self, source, target):
        return self.targets[target], self.sources[source], self.links[source, target].total()

    def scores(self, source, target, links):
        target_count, source_count, count = self.counts(source, target)
        source, target = source.split(), target.split()
        flipped = Counter({(t, s): n for (s, t), n in self.linked.items()})
        return (
            count / target_count,
            lexical_weight(source, target, links, self.linked),
            count / source_count,
            lexical_weight(target, source, [(j, i) for i, j in links], flipped),
        )


def lexical_weight(words, given, links, counts):
    def probability(word, other):
        return counts[word, other] / sum(n for (_, o), n in counts.items() if o == other)

    return prod(
        mean(probability(word, other) for other in [given[j] for k, j in links if k == i] or [None])
        for i, word in enumerate(words)
    )
