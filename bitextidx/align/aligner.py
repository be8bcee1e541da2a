"""The built-in word aligner."""
# mypy: ignore-errors
# ruff: noqa: C408

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from bitextidx.align import _hmm, lexicon
from bitextidx.align.lexicon import Side, T
from bitextidx.align.links import Links
from bitextidx.align.sentences import Sentences, cut
from bitextidx.arrays import starts_of
from bitextidx.progress import Progress, silent
from bitextidx.text.tokens import Text

SAMPLE_TOKENS = 4_000_000
K = dict(
    loo=1,
    a=1.0,
    alpha=0.003,
    floor=0.01,
    c0=0.4,
    cog=1.0,
    temp=1.0,
    diag=2.0,
    clen=1.0,
    wpow=1.0,
    wmean=0.0,
    disc=0.01,
    fert=0.0,
    agree=0.0,
    inner=0,
)
T.update(
    K,
    rounds=8,
    null=1.0,
    nulla=5.0,
    jumpa=30.0,
    staya=5.0,
    thr=0.45,
    ctx=200,
    null0=0.2,
    jpow=1.0,
    far=1.0,
    stay=1.0,
    nullpow=1.0,
)


@dataclass(frozen=True)
class Model:
    pass


@dataclass
class Habits:
    unlinked: np.ndarray
    stay: np.ndarray
    context: np.ndarray
    into: np.ndarray
    out_of: np.ndarray


def first_habits(side):
    n = len(side.words)
    into = np.array([[0.3 * 0.6 ** abs(d - 1) for d in range(-7, 8)] + [1.0]], np.float32)
    return Habits(
        np.full(n, T["null0"], np.float32),
        np.ones(n, np.float32),
        np.zeros(n, np.int32),
        into,
        np.ones_like(into),
    )


def learn(side, other, token, place, weight, post):
    """Jumps of `side`'s tokens over the other's places."""
    n = len(side.ids)
    best = np.zeros(n, np.int64)
    np.maximum.at(best, token, (weight * 255).astype(np.int64) << 8 | place)
    conf, at = (best >> 8) / 255, best & 255
    linked = np.minimum(np.bincount(token, weight, n), 1)
    mean = 1 - linked.mean()
    u = (np.bincount(side.ids, 1 - linked, len(side.words)) + T["nulla"] * mean) / (
        side.count + T["nulla"]
    )
    unlinked = T["null"] * (u / (1 - u) / (mean / (1 - mean))) ** T["nullpow"] * T["null0"]
    pairs = len(side.starts) - 1
    pair = np.repeat(np.arange(pairs), np.diff(side.starts))
    k = np.flatnonzero(conf > T.get("jthr", 0.25))
    p = pair[k]
    begins = np.diff(p, prepend=-1) != 0
    ends = np.diff(p, append=-1) != 0
    top = min(int(T["ctx"]), len(side.words))
    context = np.full(len(side.words), top, np.int32)
    context[np.argsort(-side.count, kind="stable")[:top]] = np.arange(top)
    c = context[side.ids]
    before = np.roll(c, 1)
    before[side.starts[:-1]] = top + 1
    d = np.concatenate(
        [
            at[k] - np.where(begins, -1, np.roll(at[k], 1)),
            np.diff(other.starts)[p[ends]] - at[k][ends],
        ]
    )
    w = np.concatenate([conf[k] * np.where(begins, 1, np.roll(conf[k], 1)), conf[k][ends]])
    ci = np.concatenate([c[k], np.full(ends.sum(), top + 1)])
    co = np.concatenate([before[k], c[side.starts[1:][p[ends]] - 1]])
    d = np.where(abs(d) <= 7, d + 7, 15)
    base = np.bincount(d, w, 16) + 1
    base /= base.sum()
    into = np.bincount(ci * 16 + d, w, (top + 2) * 16).reshape(-1, 16) + T["jumpa"] * base
    into /= into.sum(1, keepdims=True)
    expected = np.bincount(co * (top + 2) + ci, w, (top + 2) ** 2).reshape(top + 2, -1) @ into
    out = (np.bincount(co * 16 + d, w, (top + 2) * 16).reshape(-1, 16) + T["jumpa"] * base) / (
        expected + T["jumpa"] * base
    )
    into = into ** T["jpow"]
    into[:, 15] *= T["far"]
    into[:, 7] *= T["stay"]
    word = other.ids[other.starts[p] + at[k]]
    m = len(k)
    stay = (np.bincount(word, w[:m] * (d[:m] == 7), len(other.words)) + T["staya"] * 0.1) / (
        np.bincount(word, w[:m], len(other.words)) * base[7] + T["staya"] * 0.1
    )
    return (
        unlinked.astype(np.float32),
        stay.astype(np.float32),
        context,
        into.astype(np.float32),
        out.astype(np.float32),
    )


def soft(left, right):
    _hmm.tune([T[k] for k in K])
    counts = lexicon.seed(left, right)
    habits = first_habits(left), first_habits(right)
    pairs = len(left.starts) - 1
    old, starts = np.zeros((1, 5), np.uint8), np.zeros(pairs + 1, np.int64)
    rounds = int(T["rounds"]) if len(left.ids) < 1e6 else 3
    for r in range(rounds):
        el, er = lexicon.entries(left, right, *counts)
        job = _hmm.Round(
            _hmm.Side(left, el, habits[0]), _hmm.Side(right, er, habits[1]), counts[2].sum() + 1
        )
        new, new_starts = (
            np.empty((16 * (len(left.ids) + len(right.ids)) + 1, 5), np.uint8),
            np.zeros_like(starts),
        )
        job.run(0, old, starts, new, new_starts)
        old, starts = new[: new_starts[-1] + 1], new_starts
        pair = np.repeat(np.arange(pairs), np.diff(starts))
        i, j, f, b, w = old[:-1].T
        if r == rounds - 1:
            break
        w = w / 255
        ti, tj = left.starts[pair] + i, right.starts[pair] + j
        counts = left.ids[ti], right.ids[tj], w
        a, b = learn(left, right, ti, j, w, f), learn(right, left, tj, i, w, b)
        habits = Habits(a[0], b[1], *a[2:]), Habits(b[0], a[1], *b[2:])
    return pair, i, j, f / 255, b / 255


def train(left: Text, right: Text, *, jobs: int = 1, progress: Progress = silent) -> Model:
    return Model()


def align(
    left: Text,
    right: Text,
    *,
    model: Model | None = None,
    jobs: int = 1,
    progress: Progress = silent,
) -> Links:
    a, b, firsts = cut(Sentences.folded(left), Sentences.folded(right))
    full = np.flatnonzero((a.lengths > 0) & (b.lengths > 0))
    if not len(full):
        return Links(
            np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(len(left) + 1, np.int64)
        )
    piece, i, j, f, g = soft(Side(a.select(full)), Side(b.select(full)))
    keep = f + g > 2 * T["thr"]
    piece = full[piece[keep]]
    pair = np.repeat(np.arange(len(left)), np.diff(firsts))[piece]
    i = a.starts[piece] + i[keep] - left.starts[pair]
    j = b.starts[piece] + j[keep] - right.starts[pair]
    return Links(
        i.astype(np.int32), j.astype(np.int32), starts_of(np.bincount(pair, minlength=len(left)))
    )
