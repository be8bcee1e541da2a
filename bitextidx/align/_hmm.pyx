"""The loop of one round: each pair's soft links, from what all the other pairs say."""

cimport cython
from libc.math cimport sqrtf, powf, expf
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy, memset

import numpy as np

cdef extern from "bitextidx/align/lattice.h" nogil:
    enum: LANES, JUMPS, LONGEST, REACH, FAR
    ctypedef struct Lattice:
        int steps, places, stride
        const float* affinity
        const float* unlinked
        const float* jumps
        const float* stay
        float* posterior
    void forward_backward(const Lattice*)

cdef extern from *:
    int __builtin_popcountll(uint64_t) nogil

cdef enum:
    SIZE = 256

cdef float[64] P
def tune(values):
    for k, v in enumerate(values):
        P[k] = v

ctypedef struct SoftLink:
    uint8_t left, right, forward, backward, weight


@cython.final
cdef class Side:
    """One language's tables, and the sentence in hand."""

    cdef const int32_t[::1] ids
    cdef const int64_t[::1] starts
    cdef const int32_t[:, ::1] stems
    cdef const float[::1] totals
    cdef const int64_t[::1] entry_starts
    cdef const int32_t[::1] partners
    cdef const float[::1] counts
    cdef const float[::1] unlinked_of, stay_of, frequency
    cdef const float[:, ::1] jumps_into, jumps_from
    cdef const int32_t[::1] context
    cdef const uint8_t[:, ::1] spelling
    cdef const uint64_t[::1] signature
    cdef uint8_t[::1] place_of
    cdef int length, stride
    cdef const int32_t* words
    cdef int32_t stem[SIZE]
    cdef uint8_t first[SIZE]
    cdef float total[SIZE]
    cdef float load[SIZE]
    cdef float unlinked[SIZE]
    cdef float stay[SIZE]
    cdef float jumps[SIZE * JUMPS]
    cdef float affinity[SIZE * SIZE]
    cdef float posterior[SIZE * SIZE]

    def __init__(self, side, entries, habits):
        self.ids, self.starts, self.stems = side.ids, side.starts, side.stems
        self.spelling, self.signature = side.spelling, side.signature
        self.frequency = side.frequency
        self.totals, self.entry_starts = entries.totals, entries.starts
        self.partners, self.counts = entries.partners, entries.counts
        self.unlinked_of, self.stay_of = habits.unlinked, habits.stay
        self.context, self.jumps_into, self.jumps_from = habits.context, habits.into, habits.out_of
        self.place_of = np.full(len(entries.totals), LONGEST, np.uint8)

    cdef void take(self, int64_t pair) noexcept nogil:
        cdef int at, d, edge = self.jumps_into.shape[0] - 1
        cdef const float* into
        cdef const float* out_of
        cdef float* jumps
        cdef float total
        self.words = &self.ids[self.starts[pair]]
        self.length = <int>(self.starts[pair + 1] - self.starts[pair])
        self.stride = (self.length + LANES - 1) // LANES * LANES
        for at in range(self.length):
            self.unlinked[at] = self.unlinked_of[self.words[at]]
            self.stay[at] = self.stay_of[self.words[at]]
        for at in range(self.length + 1):
            into = &self.jumps_into[self.context[self.words[at]] if at < self.length else edge, 0]
            out_of = &self.jumps_from[self.context[self.words[at - 1]] if at else edge, 0]
            jumps = self.jumps + at * JUMPS
            total = 0
            for d in range(JUMPS):
                jumps[d] = into[d] * out_of[d]
                total += jumps[d]
            for d in range(JUMPS):
                jumps[d] /= total

    cdef void mark(self, int level) noexcept nogil:
        cdef int at
        cdef int32_t stem
        for at in range(self.length):
            stem = self.stem[at] = self.stems[self.words[at], level]
            self.place_of[stem] = self.first[at] = min(self.place_of[stem], at)
            self.total[at] = self.totals[stem]

    cdef void unmark(self) noexcept nogil:
        cdef int at
        for at in range(self.length):
            self.place_of[self.stem[at]] = LONGEST
            self.total[at] = max(self.total[self.first[at]], 0)

    cdef void look_up(self, Side other, float* counts, int step, int other_step) noexcept nogil:
        cdef int at, place
        cdef int64_t entry
        for at in range(self.length):
            if self.first[at] == at:
                for entry in range(self.entry_starts[self.stem[at]], self.entry_starts[self.stem[at] + 1]):
                    place = other.place_of[self.partners[entry]]
                    if place != LONGEST:
                        counts[at * step + place * other_step] = self.counts[entry]

    cdef void infer(self, Side other) noexcept nogil:
        cdef Lattice lattice
        lattice.steps, lattice.places, lattice.stride = self.length, other.length, other.stride
        lattice.affinity, lattice.posterior = self.affinity, self.posterior
        lattice.unlinked, lattice.jumps, lattice.stay = self.unlinked, self.jumps, other.stay
        forward_backward(&lattice)


cdef float likeness(const uint8_t* a, const uint8_t* b) noexcept nogil:
    cdef int n = a[0], m = b[0], i, j
    cdef uint64_t row = ~(<uint64_t>0), match
    for i in range(1, n + 1):
        match = 0
        for j in range(m):
            match |= <uint64_t>(a[i] == b[j + 1]) << j
        match &= row
        row = (row + match) | (row - match)
    cdef float common = __builtin_popcountll(~row)
    if common == n and n == m:
        return 1
    return 2 * common / (n + m + P[8])


@cython.final
cdef class Round:
    cdef Side left, right
    cdef float mass
    cdef float counts[SIZE * SIZE]
    cdef float own[SIZE * SIZE]

    def __init__(self, Side left, Side right, float mass):
        self.left, self.right, self.mass = left, right, mass

    cdef void count(self, int level, const SoftLink* own, int64_t size) noexcept nogil:
        cdef int i, j, stride = self.right.stride
        cdef int64_t link
        cdef float weight
        cdef float* counts = self.counts
        memset(counts, 0, self.left.length * stride * sizeof(float))
        self.left.mark(level)
        self.right.mark(level)
        self.left.look_up(self.right, counts, stride, 1)
        self.right.look_up(self.left, counts, 1, stride)
        for link in range(size):
            i, j = self.left.first[own[link].left], self.right.first[own[link].right]
            weight = own[link].weight * P[0] / 255
            counts[i * stride + j] = max(counts[i * stride + j] - weight, 0)
            self.left.total[i] = self.left.total[i] - weight
            self.right.total[j] = self.right.total[j] - weight
        self.left.unmark()
        self.right.unmark()
        for j in range(self.right.length):
            if self.right.first[j] != j:
                for i in range(self.left.length):
                    counts[i * stride + j] = counts[i * stride + self.right.first[j]]

    cdef void weigh(self, const SoftLink* own, int64_t size) noexcept nogil:
        cdef int level, i, j, stride = self.right.stride, n = self.left.length, m = self.right.length
        cdef int levels = self.left.stems.shape[1]
        cdef float* row
        cdef const float* counts
        cdef float a, x, like
        cdef float column[SIZE]
        cdef float novel[SIZE]
        cdef uint64_t s, t
        memset(self.left.affinity, 0, n * stride * sizeof(float))
        for level in range(levels):
            self.count(level, own, size)
            for j in range(m):
                column[j] = 1 / (self.right.total[j] + P[1])
                novel[j] = P[2] * column[j]
            for i in range(n):
                row = self.left.affinity + i * stride
                counts = self.counts + self.left.first[i] * stride
                a = self.mass / (self.left.total[i] + P[1]) / levels
                for j in range(m):
                    x = counts[j]
                    row[j] += a * column[j] * (x * x / (x + P[11]) + P[2])
        for i in range(n):
            row = self.left.affinity + i * stride
            s = self.left.signature[self.left.words[i]]
            a = self.mass / (self.left.total[i] + P[1])
            for j in range(m):
                t = self.right.signature[self.right.words[j]]
                if 8 * __builtin_popcountll(s & t) >= __builtin_popcountll(s | t):
                    like = likeness(&self.left.spelling[self.left.words[i], 0], &self.right.spelling[self.right.words[j], 0])
                    if like > P[4]:
                        like = (like - P[4]) / (1 - P[4])
                        row[j] += a * column[j] * P[5] * like * like
                x = (i + 0.5) / n - (j + 0.5) / m
                row[j] = powf(row[j] + P[3], P[6]) / (1 + P[7] * x * x)
        for j in range(m):
            row = self.right.affinity + j * self.left.stride
            for i in range(n):
                row[i] = self.left.affinity[i * stride + j]
            for i in range(n, self.left.stride):
                row[i] = 0

    cdef void agree(self) noexcept nogil:
        cdef int i, j, stride = self.right.stride, ls = self.left.stride, n = self.left.length, m = self.right.length
        cdef float f, b
        cdef float* la = self.left.affinity
        cdef float* ra = self.right.affinity
        for i in range(n):
            self.left.load[i] = 0
        for j in range(m):
            self.right.load[j] = 0
        for i in range(n):
            for j in range(m):
                self.left.load[i] = self.left.load[i] + self.right.posterior[j * ls + i]
                self.right.load[j] = self.right.load[j] + self.left.posterior[i * stride + j]
        for i in range(n):
            for j in range(m):
                f = self.left.posterior[i * stride + j]
                b = self.right.posterior[j * ls + i]
                la[i * stride + j] *= (1 + P[13] * b) / (1 + P[12] * max(self.right.load[j] - f, 0))
                ra[j * ls + i] *= (1 + P[13] * f) / (1 + P[12] * max(self.left.load[i] - b, 0))

    cdef int64_t keep(self, SoftLink* out) noexcept nogil:
        cdef int i, j
        cdef int64_t size = 0
        cdef float forward, backward
        for i in range(self.left.length):
            for j in range(self.right.length):
                forward = self.left.posterior[i * self.right.stride + j]
                backward = self.right.posterior[j * self.left.stride + i]
                if forward + backward > 0.125:
                    out[size].left, out[size].right = i, j
                    out[size].forward = <uint8_t>(forward * 255 + 0.25)
                    out[size].backward = <uint8_t>(backward * 255 + 0.25)
                    out[size].weight = <uint8_t>((powf(forward * backward, P[9]) * (1 - P[10]) + P[10] * (forward + backward) / 2) * 255 + 0.25)
                    size += 1
        return size

    def run(self, int64_t first, const uint8_t[:, ::1] old, const int64_t[::1] old_starts, uint8_t[:, ::1] new, int64_t[::1] starts):
        cdef int64_t pair
        cdef int k
        with nogil:
            for pair in range(starts.shape[0] - 1):
                self.left.take(first + pair)
                self.right.take(first + pair)
                self.weigh(<const SoftLink*>&old[old_starts[pair], 0], old_starts[pair + 1] - old_starts[pair])
                self.left.infer(self.right)
                self.right.infer(self.left)
                for k in range(<int>P[14]):
                    self.agree()
                    self.left.infer(self.right)
                    self.right.infer(self.left)
                starts[pair + 1] = starts[pair] + self.keep(<SoftLink*>&new[starts[pair], 0])
