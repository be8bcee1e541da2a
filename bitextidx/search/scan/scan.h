/* Finds the codewords of a set in a stretch of the stream.

   Set-Horspool slides a window as long as the shortest codeword, checks backwards from the
   window's last byte, and shifts by that byte. The backward check needs no trie of pointers:
   ETDC is dense, so the bytes read backwards spell an index into a bitmap of ranks.

   Codewords are short, so the shifts are too. Where the processor has vectors, a filter on each
   codeword's last three bytes chooses the windows instead, many at a time. */
#ifndef BITEXTIDX_SCAN_H
#define BITEXTIDX_SCAN_H

#include "bitextidx/succinct/etdc.h"

enum { SCAN_BATCH = 1024, SCAN_ROOM = SCAN_BATCH + 80 };
enum { ONE_BYTE_BUCKETS = 0x01, TWO_BYTE_BUCKETS = 0x0E }; /* the other four are for the rest */
enum { ENDINGS = 1 << 15 };

typedef struct {
    uint8_t *ranks; /* a bit for each entry, and one more that stays 0 */
    uint32_t entries;
    int shortest;
    /* Members are dealt into eight buckets, and buckets[k][d] has a bit for each bucket with the
       digit d at k bytes before the end. Four-byte codewords count as three-byte ones. */
    uint8_t buckets[3][128];
    uint8_t low[3][16], high[3][16]; /* the same by half a digit, which is all that AVX2 looks up */
    uint8_t halves[8][3][2];         /* by bucket: how many values those two tables let pass */
    uint32_t last_stem;              /* the latest member without its last digit, and its bucket */
    int last_bucket;
    /* Many scattered members fill the buckets. For them the caller gives ENDINGS zeros here, which
       get a 1 at each one's last two bytes, as a little-endian number without its top bit. */
    uint8_t *endings;
} Codewords;

static inline void codewords_init(Codewords *set, uint8_t *ranks, uint32_t entries) {
    memset(set, 0, sizeof *set);
    set->ranks = ranks;
    set->entries = entries;
    set->shortest = 3;
}

/* How many more codewords a bucket would let pass with these digits in it. */
static inline int growth(const Codewords *set, int bucket, uint32_t digits, int length) {
    int before = 1, after = 1;
    for (int back = 0; back < length; back++, digits >>= 7) {
        const uint8_t *halves = set->halves[bucket][back];
        before *= halves[0] * halves[1];
        after *= halves[0] + !(set->low[back][digits & 15] >> bucket & 1);
        after *= halves[1] + !(set->high[back][digits >> 4 & 7] >> bucket & 1);
    }
    return after - before;
}

/* Neighbouring ranks share a bucket. Any other goes where it lets fewest others pass. */
static inline int choose_bucket(Codewords *set, uint32_t digits, int length) {
    static const int FIRST_BUCKETS[5] = {0, 0, 1, 4, 8}; /* by length */
    uint32_t stem = digits >> 7 << 2 | length;
    if (stem != set->last_stem) {
        int least = INT32_MAX;
        for (int bucket = FIRST_BUCKETS[length]; bucket < FIRST_BUCKETS[length + 1]; bucket++) {
            int more = growth(set, bucket, digits, length);
            set->last_bucket = more < least ? bucket : set->last_bucket;
            least = more < least ? more : least;
        }
        set->last_stem = stem;
    }
    return set->last_bucket;
}

static inline void codewords_add(Codewords *set, uint32_t rank) {
    int length = 1;
    for (int longer = 2; longer <= 4; longer++) length += rank >= ETDC_FIRST_RANKS[longer];
    set->ranks[rank >> 3] |= (uint8_t)(1 << (rank & 7));
    uint32_t digits = rank - ETDC_FIRST_RANKS[length];
    if (length == 4) length = 3;
    if (length < set->shortest) set->shortest = length;
    if (set->endings && length == 1) memset(set->endings + (digits << 8 | 0x80), 1, 128);
    if (set->endings && length > 1) set->endings[(digits & 127) << 8 | (digits >> 7 & 127)] = 1;
    int bucket = choose_bucket(set, digits, length);
    for (int back = 0; back < length; back++, digits >>= 7) {
        uint8_t *low = &set->low[back][digits & 15], *high = &set->high[back][digits >> 4 & 7];
        set->halves[bucket][back][0] += !(*low >> bucket & 1);
        set->halves[bucket][back][1] += !(*high >> bucket & 1);
        *low |= (uint8_t)(1 << bucket);
        *high |= (uint8_t)(1 << bucket);
        set->buckets[back][digits & 127] |= (uint8_t)(1 << bucket);
    }
}

/* Whether the codeword whose stopper is at `last` is a member. */
static inline int is_member(const Codewords *set, const uint8_t *stream, int64_t last) {
    int64_t place = last + 1;
    uint32_t rank = etdc_backward(stream, &place);
    if (rank > set->entries) rank = set->entries;
    return set->ranks[rank >> 3] >> (rank & 7) & 1;
}

/* Keeps the members among `count` places that a filter let pass, and returns how many. */
static inline int keep_members(
    const Codewords *set, const uint8_t *stream, int32_t *found, int count
) {
    /* Each pass writes to another array than it reads, so that no read waits for a write. */
    const uint8_t *endings = set->endings;
    int32_t likely[SCAN_ROOM];
    int kept = 0, members = 0;
    if (endings) {
        for (int n = 0; n < count; n++) {
            uint16_t ending;
            memcpy(&ending, stream + found[n] - 1, 2);
            likely[kept] = found[n];
            kept += endings[ending & (ENDINGS - 1)];
        }
    } else {
        memcpy(likely, found, count * sizeof *found);
        kept = count;
    }
    for (int n = 0; n < kept; n++) {
        found[members] = likely[n];
        members += is_member(set, stream, likely[n]);
    }
    return members;
}

/* A scan puts in `found` the places of the members' stoppers from `*from` up to `stop`. It ends
   near SCAN_BATCH of them (`found` has SCAN_ROOM), moves `*from`, and returns how many. */
typedef int (*Scan)(const Codewords *, const uint8_t *, int64_t *from, int64_t stop, int32_t *found);

static int scan_horspool(
    const Codewords *set, const uint8_t *stream, int64_t *from, int64_t stop, int32_t *found
) {
    int count = 0;
    int64_t last = *from;
    while (last < stop && count < SCAN_BATCH) {
        uint8_t byte = stream[last];
        int shift = set->shortest;
        if (byte & 0x80) { /* a stopper is inside no codeword, so the shift is whole */
            found[count] = (int32_t)last;
            count += is_member(set, stream, last);
        } else if (shift > 1 && set->buckets[1][byte]) {
            shift = 1;
        } else if (shift > 2 && set->buckets[2][byte]) {
            shift = 2;
        }
        last += shift;
    }
    *from = last;
    return count;
}

#if defined(__x86_64__) || defined(_M_X64)
#include "bitextidx/search/scan/scan_x86.h"
#elif defined(__aarch64__) || defined(_M_ARM64)
#include "bitextidx/search/scan/scan_arm.h"
#else
static inline Scan vector_scan(int width) { return NULL; }
#endif

#endif
