"""Mends an aligner's links so that spots are whole. docs/alignment.md gives the rules."""
