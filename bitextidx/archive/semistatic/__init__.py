"""What the two-pass codecs share: dictionaries, and codes that are stored before their text.

Decoding here is integer arithmetic on stored tables. Floating point and Unicode properties only
ever guide the encoder's choices, so they may change without harm to existing archives.
"""
