/* The two atomic operations with which threads fill one cache without a lock. */
#ifndef BITEXTIDX_MEMORY_H
#define BITEXTIDX_MEMORY_H

#include <stdint.h>
#if defined(_MSC_VER)
#include <intrin.h>
#endif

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
