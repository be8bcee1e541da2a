"""The readers, in a package for each family of formats.

A family's `__init__` lists its `Format`s, and `registry` joins the lists. A `Format` names its
`Reader`, whose module is imported only when a file needs it.
"""
