"""Blends the predictions: a small network that learns whom to trust, and when."""

from libc.stdint cimport int32_t, int64_t, uint32_t
from libc.stdlib cimport abs

from bitextidx.archive.parallel.fixed_point cimport LOGIT_LIMIT, ONE, bit_length, clamp, squash
from bitextidx.archive.parallel.hashing cimport allocate

cdef extern from "bitextidx/archive/parallel/mixer.h" nogil:
    enum: MIXER_LANES
    void mixer_dot(const int32_t* inputs, int width, int32_t** sets, int count, int32_t* dots)
    void mixer_train(const int32_t* inputs, int width, int32_t** sets, int count, int32_t* steps)

cdef enum:
    MAX_INPUTS = 48
    VIEWS = 5
    SITUATIONS = 1024
    UNIT_WEIGHT = 1 << 20
    NEGLIGIBLE = 160  # an error too small to be worth the time of learning from
    # A learning rate is a lasting part, and an extra part that fades with use.
    BLEND_RATE = 10
    BLEND_EXTRA = 24
    SHARED_RATE = 6  # of view 0, which is trained on every bit
    VIEW_RATE = 14
    VIEW_EXTRA = 100


cdef inline int fading(int rate, uint32_t uses) noexcept nogil:
    """A learning rate that falls with the square root of experience."""
    return rate >> (bit_length(uses >> 8) >> 1)


# Each view keeps a set of weights for each situation, and a last layer blends the views.
#
# View 0 has one situation. The others add to its result, so a new situation starts well.
cdef struct Mixer:
    int32_t* inputs
    int width
    int32_t* weights
    uint32_t* uses
    int32_t* sets[VIEWS]
    uint32_t* set_uses[VIEWS]
    int32_t logits[VIEWS]
    int32_t blend[VIEWS]
    int logit


cdef inline Mixer* create(list arena, int inputs) except NULL:
    cdef Mixer* self = <Mixer*>allocate(arena, sizeof(Mixer))
    self.width = (inputs + MIXER_LANES - 1) & -MIXER_LANES
    self.inputs = <int32_t*>allocate(arena, MAX_INPUTS * sizeof(int32_t))
    self.weights = <int32_t*>allocate(arena, VIEWS * SITUATIONS * self.width * sizeof(int32_t))
    self.uses = <uint32_t*>allocate(arena, VIEWS * SITUATIONS * sizeof(uint32_t))
    for i in range(self.width):
        self.weights[i] = 2 * UNIT_WEIGHT // inputs
    for view in range(VIEWS):
        self.blend[view] = UNIT_WEIGHT // VIEWS
        select(self, view, 0)
    return self


cdef inline void select(Mixer* self, int view, int situation) noexcept nogil:
    self.sets[view] = self.weights + (view * SITUATIONS + situation) * self.width
    self.set_uses[view] = self.uses + view * SITUATIONS + situation


cdef inline int predict(Mixer* self) noexcept nogil:
    """The probability of a 1."""
    cdef int64_t total = 0
    cdef int view, shared
    mixer_dot(self.inputs, self.width, self.sets, VIEWS, self.logits)
    shared, self.logits[0] = self.logits[0], 0
    for view in range(VIEWS):
        self.logits[view] = clamp(self.logits[view] + shared, -LOGIT_LIMIT, LOGIT_LIMIT)
        total += <int64_t>self.logits[view] * self.blend[view]
    self.logit = clamp(<int>(total >> 20), -LOGIT_LIMIT, LOGIT_LIMIT)
    return squash(self.logit)


cdef inline bint surprised(Mixer* self, int bit) noexcept nogil:
    return abs(bit * ONE - squash(self.logit)) >= NEGLIGIBLE


cdef inline void update(Mixer* self, int bit) noexcept nogil:
    cdef int32_t steps[VIEWS]
    cdef int view, rate, error = bit * ONE - squash(self.logit)
    cdef int step = (error >> 2) * (BLEND_RATE + fading(BLEND_EXTRA, self.uses[0] >> 4))
    if not surprised(self, bit):
        return
    for view in range(VIEWS):
        self.blend[view] += (self.logits[view] * step + 32768) >> 16
        self.blend[view] = clamp(self.blend[view], -4 * UNIT_WEIGHT, 4 * UNIT_WEIGHT)
        self.set_uses[view][0] += 1
        rate = (VIEW_RATE if view else SHARED_RATE) + fading(VIEW_EXTRA, self.set_uses[view][0])
        steps[view] = (bit * ONE - squash(self.logits[view])) * rate >> 8
    mixer_train(self.inputs, self.width, self.sets, VIEWS, steps)
