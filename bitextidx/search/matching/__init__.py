"""Fuzzy matching: the stored sentences that are most like a given one."""
