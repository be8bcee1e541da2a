/* The forward-backward algorithm of the alignment HMM, written so that compilers vectorise it.
 *
 * Each step (a token of one sentence) either links to a place (a token of the other sentence), or
 * links to NULL and remembers the last place. Sums run in LANES fixed lanes, so every instruction
 * set gives the same bits.
 */
#ifndef BITEXTIDX_LATTICE_H
#define BITEXTIDX_LATTICE_H

#include <string.h>

enum {
    LANES = 8,
    REACH = 7,            /* longer jumps than this are all alike */
    FAR = 2 * REACH + 1,  /* jump d has the number d + REACH, and this is a jump to anywhere */
    JUMPS = FAR + 1,
    LONGEST = 255,        /* tokens in a sentence */
    ROW = 256 + 2 * LANES /* a row of places with a margin at both ends */
};

typedef struct {
    int steps, places;
    int stride;            /* places, rounded up to whole lanes */
    float *emission;       /* [steps][stride], zero past the last place */
    const float *null; /* [steps] the weight of having no link */
    const float *jumps;    /* [steps + 1][JUMPS] the weight of each jump into a step, and out */
    const float *self_loop;     /* [stride] a factor on linking to the same place again */
    float *posterior;      /* [steps][stride], the result */
} Lattice;

#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static __forceinline
#endif
#define EACH_LANE for (int lane = 0; lane < LANES; lane++)

INLINE float total(const float *row, int stride) {
    float sums[LANES] = {0};
    for (int at = 0; at < stride; at += LANES)
        EACH_LANE sums[lane] += row[at + lane];
    return ((sums[0] + sums[4]) + (sums[1] + sums[5])) +
           ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

/* The product of two rows of jump weights, scaled to sum to one. */
INLINE void mix_jumps(const float *first, const float *second, float *__restrict out) {
    for (int jump = 0; jump < JUMPS; jump++)
        out[jump] = first[jump] * second[jump];
    const float scale = 1 / total(out, JUMPS);
    for (int jump = 0; jump < JUMPS; jump++)
        out[jump] *= scale;
}

/* Lower each emission by the links that the other steps have to its place. */
INLINE void penalize_fertility(const Lattice *lattice, const float *__restrict fertility_penalty) {
    const int stride = lattice->stride & -LANES;
    float loads[ROW];
    memset(loads, 0, stride * sizeof(float));
    for (int step = 0; step < lattice->steps; step++) {
        const float *__restrict posterior = lattice->posterior + step * stride;
        for (int at = 0; at < stride; at++)
            loads[at] += posterior[at];
    }
    for (int step = 0; step < lattice->steps; step++) {
        const float *__restrict posterior = lattice->posterior + step * stride;
        float *__restrict emission = lattice->emission + step * stride;
        for (int at = 0; at < stride; at++)
            emission[at] /= 1 + fertility_penalty[at] * (loads[at] - posterior[at]);
    }
}

/* The weight that arrives at each place from `row`, by jumps in the given direction (1 or -1). */
INLINE void spread(const Lattice *lattice, const float *__restrict row, const float *jumps,
                   int direction, float *__restrict out) {
    const float *__restrict self_loop = lattice->self_loop;
    const int stride = lattice->stride & -LANES;
    const float anywhere = jumps[FAR] / lattice->places * total(row, stride);
    for (int at = 0; at < stride; at++) {
        float ahead = anywhere, behind = row[at] * jumps[REACH] * self_loop[at];
        for (int d = 1; d <= REACH; d++) {
            ahead += row[at - direction * d] * jumps[REACH + d];
            behind += row[at + direction * d] * jumps[REACH - d];
        }
        out[at] = ahead + behind;
    }
}

INLINE void sweep(const Lattice *lattice) {
    const int steps = lattice->steps, places = lattice->places, stride = lattice->stride & -LANES;
    float rows[2][ROW], moved[ROW], scales[LONGEST];
    float *here = rows[0] + LANES, *weighted = rows[1] + LANES;
    memset(rows[0], 0, (stride + 2 * LANES) * sizeof(float));
    memset(rows[1], 0, (stride + 2 * LANES) * sizeof(float));

    /* Forward. The chain starts before the first place, and `waiting` is the weight still there. */
    float waiting = 1;
    for (int step = 0; step < steps; step++) {
        const float *__restrict emission = lattice->emission + step * stride;
        const float *jumps = lattice->jumps + step * JUMPS;
        float *__restrict linked = lattice->posterior + step * stride;
        const float null = lattice->null[step], anywhere = waiting * jumps[FAR] / places;
        spread(lattice, here, jumps, 1, moved);
        if (waiting > 0)
            for (int d = 1; d <= REACH; d++)
                moved[d - 1] += waiting * jumps[REACH + d];
        for (int at = 0; at < stride; at++) {
            linked[at] = (moved[at] + anywhere) * emission[at];
            here[at] = here[at] * null + linked[at];
        }
        waiting *= null;
        const float scale = scales[step] = 1 / (total(here, stride) + waiting);
        waiting = waiting * scale > 1e-12f ? waiting * scale : 0;
        for (int at = 0; at < stride; at++)
            here[at] *= scale;
    }

    /* Backward, from a last jump to just past the last place. */
    const float *out = lattice->jumps + steps * JUMPS;
    float likelihood = waiting * out[FAR] / places;
    for (int at = 0; at < places; at++) {
        const float direct = places - at <= REACH ? out[REACH + places - at] : 0;
        const float last = direct + out[FAR] / places;
        likelihood += here[at] * last;
        here[at] = last;
    }
    for (int at = 0; at < places; at++)
        here[at] /= likelihood;
    for (int step = steps - 1; step >= 0; step--) {
        const float *__restrict emission = lattice->emission + step * stride;
        float *__restrict posterior = lattice->posterior + step * stride;
        const float null = lattice->null[step], scale = scales[step];
        for (int at = 0; at < stride; at++) {
            here[at] *= scale;
            posterior[at] *= here[at];
            weighted[at] = here[at] * emission[at];
        }
        spread(lattice, weighted, lattice->jumps + step * JUMPS, -1, moved);
        for (int at = 0; at < stride; at++)
            here[at] = here[at] * null + moved[at];
    }
}

#if defined(__GNUC__) && defined(__x86_64__)
__attribute__((target("avx2"))) static void sweep_avx2(const Lattice *lattice) { sweep(lattice); }
#endif

static void forward_backward(const Lattice *lattice) {
#if defined(__GNUC__) && defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) {
        sweep_avx2(lattice);
        return;
    }
#endif
    sweep(lattice);
}

#endif
