# Lets Ctrl+C stop a kernel that runs without the GIL.

from libc.stdint cimport int64_t

cdef enum:
    STEPS_BETWEEN_CHECKS = 10_000_000  # of a few nanoseconds each


cdef inline int spend(int64_t* steps_left, int64_t steps) except -1 nogil:
    """Count some work, and now and then ask whether it is still wanted."""
    steps_left[0] -= steps
    if steps_left[0] < -STEPS_BETWEEN_CHECKS:
        steps_left[0] = 0
        with gil:
            _check()
    return 0


cdef inline int _check() except -1:
    from bitextidx.search.scan.threads import check_wanted

    check_wanted()
    return 0
