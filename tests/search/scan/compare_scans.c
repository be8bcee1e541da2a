/* Compares each vector scan that this processor has with Set-Horspool, on random streams and sets.
   Prints the widths that it compared. */
#include <stdio.h>
#include <stdlib.h>

#include "bitextidx/search/scan/scan.h"

enum { PADDING = 64, CODEWORDS = 4000, ENTRIES = 2200000, CASES = 300 };

static uint8_t bytes[PADDING + 4 * CODEWORDS + PADDING], ranks[ENTRIES / 8 + 1], endings[ENDINGS];
static uint32_t sequence[CODEWORDS];
static int32_t expected[CODEWORDS + SCAN_ROOM], found[CODEWORDS + SCAN_ROOM];

/* Each length of codeword is as likely as any other. */
static uint32_t random_rank(void) {
    int length = 1 + rand() % 4;
    uint32_t stop = length == 4 ? ENTRIES : ETDC_FIRST_RANKS[length + 1];
    return ETDC_FIRST_RANKS[length] + rand() % (stop - ETDC_FIRST_RANKS[length]);
}

static int64_t write_codeword(uint8_t *stream, int64_t size, uint32_t rank) {
    int length = 1;
    while (length < 4 && rank >= ETDC_FIRST_RANKS[length + 1]) length++;
    for (int n = length - 1; n >= 0; n--)
        stream[size++] = (rank - ETDC_FIRST_RANKS[length]) >> 7 * n & 127;
    stream[size - 1] |= 0x80;
    return size;
}

static int find_all(Scan scan, const Codewords *set, int64_t from, int64_t stop, int32_t *places) {
    int count = 0;
    while (from < stop) count += scan(set, bytes + PADDING, &from, stop, places + count);
    return count;
}

static int agrees(Scan scan, int seed) {
    srand(seed);
    memset(bytes, 0x80, sizeof bytes);
    memset(ranks, 0, sizeof ranks);
    memset(endings, 0, sizeof endings);
    int64_t size = 0, from = 0, stop = 0;
    int first = rand() % 100, last = CODEWORDS - 1 - rand() % 100;
    for (int n = 0; n < CODEWORDS; n++) {
        if (n == first) from = size;
        size = write_codeword(bytes + PADDING, size, sequence[n] = random_rank());
        if (n == last) stop = size;
    }
    Codewords set;
    codewords_init(&set, ranks, ENTRIES);
    set.endings = seed % 2 ? endings : NULL;
    codewords_add(&set, sequence[last]);
    for (int n = rand() % (1 << seed % 14); n; n--) codewords_add(&set, sequence[rand() % CODEWORDS]);
    int count = find_all(scan_horspool, &set, from, stop, expected);
    return count > 0 && count == find_all(scan, &set, from, stop, found)
        && !memcmp(expected, found, count * sizeof *found);
}

int main(void) {
    for (int width = 16; width <= 64; width *= 2) {
        Scan scan = vector_scan(width);
        for (int seed = 0; scan && seed < CASES; seed++) {
            if (!agrees(scan, seed)) {
                fprintf(stderr, "vectors of %d bytes disagree in case %d\n", width, seed);
                return 1;
            }
        }
        if (scan) printf("%d\n", width);
    }
    return 0;
}
