"""Terminology: glossaries drawn from an index, and an index checked against a termbase."""
