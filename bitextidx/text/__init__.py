"""Tokens, the spacing between them, and folding for search."""
