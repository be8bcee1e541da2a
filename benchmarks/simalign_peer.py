"""SimAlign's method (Jalili Sabet and others 2020), with multilingual BERT at full precision.

Subwords are compared by their vectors in layer 8. Two words are linked if any of their subwords
are. `argmax` links subwords that are each other's best match, and `itermax` then does so once more
among those that were left.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from benchmarks.gold import GoldSet, Link
from bitextidx.encoder.model import Encoder, load_encoder, unit_length
from bitextidx.encoder.network import Network

MODEL = "google-bert/bert-base-multilingual-cased"
LAYER = 8
HALF_TAKEN = 0.9  # the paper's discount for a cell whose row or column has a link already


def argmax(similarities: np.ndarray) -> np.ndarray:
    rows, columns = np.indices(similarities.shape)
    return (columns == similarities.argmax(1, keepdims=True)) & (rows == similarities.argmax(0))


def itermax(similarities: np.ndarray) -> np.ndarray:
    first = argmax(similarities)
    taken = first.any(1, keepdims=True).astype(int) + first.any(0)
    return first | (argmax(similarities * np.array([1, HALF_TAKEN, 0])[taken]) & (taken < 2))


def run(gold: GoldSet) -> dict[Callable[[np.ndarray], np.ndarray], list[set[Link]]]:
    """Each method's links, for the labelled pairs."""
    links = {argmax: [], itermax: []}
    for pair in range(len(gold.sure)):
        (left, left_words), (right, right_words) = map(_encode, (gold.left[pair], gold.right[pair]))
        similarities = (left @ right.T + 1) / 2
        for method, found in links.items():
            i, j = np.nonzero(method(similarities))
            found.append(set(zip(left_words[i].tolist(), right_words[j].tolist(), strict=True)))
    return links


def _encode(sentence: str) -> tuple[np.ndarray, np.ndarray]:
    """Each subword's vector, and its word's place."""
    encoder, network = _model()
    subwords, starts = encoder.tokenizer.split(sentence.split())
    places = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    return unit_length(encoder.run(network, subwords)[-1, 1:-1]), places


@cache
def _model() -> tuple[Encoder, Network]:
    encoder = load_encoder(MODEL)
    return encoder, Network(encoder.checkpoint, LAYER, quantized=False)
