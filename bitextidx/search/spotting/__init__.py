"""Spotting and ranking: from hits to their translations, and to the best examples."""
