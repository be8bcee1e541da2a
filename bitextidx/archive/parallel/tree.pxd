"""How the model reads the tree that tree.py grows."""

from libc.stdint cimport int32_t

cdef enum:
    PAGE_NODES = 14  # their histories and a check fill one slot of the context table

cdef struct Node:  # a row of Tree.nodes
    int32_t low, split, high
    int32_t children[2]
    int32_t place
