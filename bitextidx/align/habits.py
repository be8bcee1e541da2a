"""How each class of words behaves, whatever it is linked to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bitextidx.align.sentences import Sentences
from bitextidx.align.soft import CERTAIN, WEIGHT, SoftLinks
from bitextidx.align.vocabulary import CLASSES
from bitextidx.arrays import Booleans, Floats, Int32s, Int64s, Integers

# As in lattice.h
REACH = 7
FAR = 2 * REACH + 1
JUMPS = FAR + 1

_EDGE = CLASSES - 1
_FIRST_JUMPS = np.array([1, 1, 1, 2, 3, 5, 8, 14, 30, 14, 8, 5, 3, 2, 1, 100]) / 198
_FIRM = 0.25  # lighter links teach no jump
_LEAST_FAR = 0.05

# The values of an average class
_UNLINKED = 0.07
_CROWDING = 6
_STAY = 2

# How many tokens it takes to move halfway from the starting value to what was seen
_UNLINKED_DOUBT = 5
_CROWDING_DOUBT = 3
_STAY_DOUBT = 30
_JUMP_DOUBT = 15
_ORDER_DOUBT = 4000


@dataclass(frozen=True)
class Habits:
    """Each array has a row for each class of one language."""

    unlinked: Floats
    """The weight of having no link."""
    jumps_into: Floats
    """How far from the last link this word's link lands."""
    jumps_out_of: Floats
    """A factor on the jumps of the next word."""
    stay: Floats
    """A factor on being linked to two words in a row."""
    crowding: Floats
    """How much one link puts off another."""

    @classmethod
    def first(cls) -> Habits:
        ones = np.ones(CLASSES)
        jumps = np.outer(ones, _FIRST_JUMPS)
        return _habits(ones * _UNLINKED, jumps, np.ones_like(jumps), ones, ones * _CROWDING)


def learn(
    sides: tuple[Sentences, Sentences], classes: tuple[Int32s, Int32s], links: SoftLinks
) -> tuple[Habits, Habits]:
    """Both languages' habits, given each word's class."""
    kinds = [
        of_word[side.ids].astype(np.int64) for side, of_word in zip(sides, classes, strict=True)
    ]
    paths = [_Path.of(links, side, *sides) for side in (0, 1)]
    left, right = (
        _learn(sides[side], kinds[side], links, side, paths[side], paths[1 - side])
        for side in (0, 1)
    )
    return left, right


@dataclass(frozen=True)
class _Path:
    """The jumps between the best links of one side's tokens. Each sentence ends with one more."""

    tokens: Int64s
    targets: Int64s
    jumps: Int64s
    weights: Floats
    last_tokens: Int64s
    last_jumps: Int64s
    last_weights: Floats

    @classmethod
    def of(cls, links: SoftLinks, side: int, left: Sentences, right: Sentences) -> _Path:
        own, other = (right, left) if side else (left, right)
        best = np.zeros(len(own.ids), np.int64)
        scores = links.rows[:, WEIGHT].astype(np.int64) << 8 | links.rows[:, 1 - side]
        np.maximum.at(best, links.tokens(side, own), scores)
        tokens = np.flatnonzero(best >> 8 > _FIRM * CERTAIN)
        places, weights = best[tokens] & 0xFF, (best[tokens] >> 8) / CERTAIN
        pairs = np.repeat(np.arange(len(own)), own.lengths)[tokens]
        begins = np.diff(pairs, prepend=-1) != 0
        ends = np.roll(begins, -1)
        return cls(
            tokens,
            other.starts[pairs] + places,
            _jump(places - np.where(begins, -1, np.roll(places, 1))),
            weights * np.where(begins, 1, np.roll(weights, 1)),
            own.starts[pairs[ends] + 1] - 1,
            _jump(other.lengths[pairs[ends]] - places[ends]),
            weights[ends],
        )


def _jump(distances: Int64s) -> Int64s:
    return np.where(abs(distances) <= REACH, distances + REACH, FAR)


def _learn(
    sentences: Sentences, kinds: Int64s, links: SoftLinks, side: int, path: _Path, incoming: _Path
) -> Habits:
    load = _sums(links.tokens(side, sentences), links.weights, len(kinds))
    bare, mean = _rates(kinds, np.maximum(1 - load, 0), np.ones(len(kinds)), _UNLINKED_DOUBT)
    unlinked = _UNLINKED * bare / (1 - bare) * (1 - mean) / mean
    shared, mean = _rates(kinds, np.clip(load - 1, 0, 1), np.ones(len(kinds)), _CROWDING_DOUBT)
    crowding = _CROWDING * mean / shared
    stays, mean = _rates(
        kinds[incoming.targets], incoming.jumps == REACH, incoming.weights, _STAY_DOUBT
    )
    return _habits(unlinked, *_jumps(sentences, kinds, path), _STAY * stays / mean, crowding)


def _rates(
    kinds: Integers, values: Floats | Booleans, weights: Floats, doubt: float
) -> tuple[Floats, float]:
    """Each class's mean value, drawn towards the mean of all, and that mean. Never 0 or 1."""
    sums, sizes = (
        _sums(kinds, values * weights, CLASSES),
        _sums(kinds, weights, CLASSES),
    )
    mean = (sums.sum() + 1) / (sizes.sum() + 4)
    return (sums + doubt * mean) / (sizes + doubt), mean


def _jumps(sentences: Sentences, kinds: Int64s, path: _Path) -> tuple[Floats, Floats]:
    previous = np.roll(kinds, 1)
    previous[sentences.starts[:-1]] = _EDGE
    into = np.append(kinds[path.tokens], np.full(len(path.last_tokens), _EDGE))
    out_of = np.append(previous[path.tokens], kinds[path.last_tokens])
    jumps = np.append(path.jumps, path.last_jumps)
    weights = np.append(path.weights, path.last_weights)

    def table(rows: Int64s) -> Floats:
        return _sums(rows * JUMPS + jumps, weights, CLASSES * JUMPS).reshape(-1, JUMPS)

    usual = _sums(jumps, weights, JUMPS) + _JUMP_DOUBT * _FIRST_JUMPS
    prior = _JUMP_DOUBT * usual / usual.sum()
    arriving = table(into) + prior
    arriving /= arriving.sum(1, keepdims=True)
    # The word before explains only what the word itself has not.
    expected = [_sums(out_of, weights * column[into], CLASSES) for column in arriving.T.copy()]
    leaving = (table(out_of) + prior) / (np.transpose(expected) + prior)
    # A small text has not shown that words keep their order, so any jump stays possible.
    arriving[:, FAR] += _LEAST_FAR + _FIRST_JUMPS[FAR] * _ORDER_DOUBT / (_ORDER_DOUBT + len(jumps))
    return arriving, leaving


def _sums(keys: Integers, weights: Floats, size: int) -> Floats:
    return np.bincount(keys, weights, size).astype(float, copy=False)


def _habits(*arrays: Floats) -> Habits:
    return Habits(*(np.ascontiguousarray(array, np.float32) for array in arrays))
