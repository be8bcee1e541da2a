"""The loop that finds which words of the other language keep company with each word."""

from libc.stdint cimport int32_t, int64_t

import numpy as np


def companions(
    const int64_t[::1] pair_starts,
    const int32_t[::1] pairs,
    const int64_t[::1] frequency,
    const int32_t[::1] others,
    const int64_t[::1] other_starts,
    const int64_t[::1] other_frequency,
    int32_t[:, ::1] best,
    float[:, ::1] scores,
):
    cdef int32_t[::1] together = np.zeros(other_frequency.shape[0], np.int32)
    cdef int64_t[::1] last_seen = np.full(other_frequency.shape[0], -1, np.int64)
    cdef int32_t[::1] met = np.empty(other_frequency.shape[0] + 1, np.int32)
    cdef int64_t word, visit, token, size, at, rank, last = best.shape[1] - 1
    cdef int32_t other
    cdef float score, scale
    with nogil:
        for word in range(best.shape[0]):
            if pair_starts[word + 1] - pair_starts[word] < 2:
                continue
            size = 0
            for visit in range(pair_starts[word], pair_starts[word + 1]):
                for token in range(other_starts[pairs[visit]], other_starts[pairs[visit] + 1]):
                    other = others[token]
                    met[size] = other
                    size += together[other] == 0
                    together[other] += last_seen[other] != visit
                    last_seen[other] = visit
            scale = <float>frequency[word] / (pair_starts[word + 1] - pair_starts[word])
            for at in range(size):
                other = met[at]
                score = 2 * scale * (together[other] - 1) / (frequency[word] + other_frequency[other])
                together[other] = 0
                if score > scores[word, last]:
                    rank = last
                    while rank and score > scores[word, rank - 1]:
                        scores[word, rank], best[word, rank] = scores[word, rank - 1], best[word, rank - 1]
                        rank -= 1
                    scores[word, rank], best[word, rank] = score, other
