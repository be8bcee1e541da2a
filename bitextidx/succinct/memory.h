/* What a table needs that threads fill without a lock, and read at random. */
#ifndef BITEXTIDX_MEMORY_H
#define BITEXTIDX_MEMORY_H

#include <stdint.h>
#include <stdlib.h>
#if defined(_MSC_VER)
#include <intrin.h>
#elif defined(__linux__)
#include <sys/mman.h>
#endif

enum { LARGE_PAGE = 2 << 20 };

/* `size` zeros, or NULL. `*block` gets what is to be freed. A big table gets large pages where the
   system has them: with small ones, finding the page of a random read takes as long as the read. */
static inline void *new_table(int64_t size, void **block) {
#ifdef MADV_HUGEPAGE
    if (size > LARGE_PAGE / 2 && (*block = calloc(size + 2 * LARGE_PAGE, 1))) {
        void *table = (void *)(((uintptr_t)*block + LARGE_PAGE - 1) & -(uintptr_t)LARGE_PAGE);
        madvise(table, (size + LARGE_PAGE - 1) & -LARGE_PAGE, MADV_HUGEPAGE);
        return table;
    }
#endif
    return *block = calloc(size, 1);
}

/* Adds `amount` to the counter, and returns what it was. */
static inline int64_t claim(int64_t *counter, int64_t amount) {
#if defined(_MSC_VER)
    return _InterlockedExchangeAdd64(counter, amount);
#else
    return __atomic_fetch_add(counter, amount, __ATOMIC_RELAXED);
#endif
}

/* Stores a value. A thread that follows it to other memory sees all that was written before. */
static inline void publish(uint64_t *place, uint64_t value) {
#if defined(_MSC_VER)
    _InterlockedExchange64((int64_t *)place, (int64_t)value);
#else
    __atomic_store_n(place, value, __ATOMIC_RELEASE);
#endif
}

#endif
