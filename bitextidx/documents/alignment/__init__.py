"""Sentence alignment: from the sentences of two documents to beads."""
