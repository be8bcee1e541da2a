"""The compressors of the generalized-biwords paper, which differ only in how they code biwords."""
