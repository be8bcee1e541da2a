"""How often words were linked."""
# mypy: ignore-errors
# ruff: noqa: C408

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from anyascii import anyascii

from bitextidx.align import _cooccurrence
from bitextidx.align.sentences import Sentences, number
from bitextidx.arrays import starts_of

T = dict(prefixes=(3, 4, 6, 99), prune=0.002, seedpow=2.0, seedk=8, seedw=1.0)


class Side:
    def __init__(self, s: Sentences):
        self.ids, self.starts, self.words = s.ids, s.starts, s.words
        self.count = np.bincount(s.ids, minlength=len(s.words))
        self.frequency = self.count.astype(np.float32)
        self.stems = np.zeros((len(s.words), len(T["prefixes"])), np.int32)
        self.size = 0
        for level, length in enumerate(T["prefixes"]):
            stems, numbers = number([w[:length] for w in s.words])
            self.stems[:, level] = numbers + self.size
            self.size += len(stems)
        spelled = [(anyascii(w).lower() or "?").encode()[:31] for w in s.words]
        letters = np.array(spelled, "S31").view(np.uint8).reshape(-1, 31)
        self.spelling = np.column_stack([(letters > 0).sum(1).astype(np.uint8), letters])
        bits = np.uint64(1) << (letters & 63).astype(np.uint64)
        self.signature = np.bitwise_or.reduce(np.where(letters > 0, bits, np.uint64(0)), axis=1)


@dataclass
class Entries:
    totals: np.ndarray
    starts: np.ndarray
    partners: np.ndarray
    counts: np.ndarray


def add_up(a, b, weights):
    keys, inverse = np.unique(a.astype(np.int64) << 32 | b, return_inverse=True)
    return keys >> 32, keys & 0xFFFFFFFF, np.bincount(inverse, weights, len(keys))


def entries(left, right, e, f, c):
    e, f, c = add_up(e, f, c)
    e, f, c = add_up(
        left.stems[e].ravel(), right.stems[f].ravel(), np.repeat(c, left.stems.shape[1])
    )
    te, tf = np.bincount(e, c, left.size), np.bincount(f, c, right.size)
    keep = c > T["prune"] * np.minimum(te[e], tf[f])
    out = []
    for own, other, totals, mine in ((e, f, te, te[e] <= tf[f]), (f, e, tf, te[e] > tf[f])):
        k = np.flatnonzero(keep & mine)
        k = k[np.argsort(own[k], kind="stable")]
        out.append(
            Entries(
                totals.astype(np.float32),
                starts_of(np.bincount(own[k], minlength=len(totals))),
                other[k].astype(np.int32),
                c[k].astype(np.float32),
            )
        )
    return out


def seed(left, right):
    out = []
    for a, b in ((left, right), (right, left)):
        pair = np.repeat(np.arange(len(a.starts) - 1), np.diff(a.starts))
        keys = np.sort(a.ids.astype(np.int64) << 32 | pair)
        keys = keys[np.diff(keys, prepend=-1) != 0]
        out.append((keys, np.bincount(keys >> 32, minlength=len(a.words))))
    res = []
    for (keys, n), (_, m), b in ((out[0], out[1], right), (out[1], out[0], left)):
        seen = np.minimum(n, 300)
        st = starts_of(seen)
        w = np.repeat(np.arange(len(n)), seen)
        pick = starts_of(n)[w] + (np.arange(len(w)) - st[w]) * n[w] // seen[w]
        best = np.zeros((len(n), int(T["seedk"])), np.int32)
        scores = np.zeros(best.shape, np.float32)
        _cooccurrence.companions(
            st, (keys[pick] & 0xFFFFFFFF).astype(np.int32), n, b.ids, b.starts, m, best, scores
        )
        weights = scores.astype(float) ** T["seedpow"]
        weights *= (np.maximum(n - 1, 0) / (weights.sum(1) + 1e-9) / 2 * T["seedw"])[:, None]
        k = weights > 0
        res.append((np.nonzero(k)[0], best[k], weights[k]))
    return (
        np.concatenate([res[0][0], res[1][1]]),
        np.concatenate([res[0][1], res[1][0]]),
        np.concatenate([res[0][2], res[1][2]]),
    )
