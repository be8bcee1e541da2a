"""Conley and Klein's multilingual method: one annotated source, and targets that refer to it."""
