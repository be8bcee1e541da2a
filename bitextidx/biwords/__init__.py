"""Word links as generalized biwords, and back."""
