"""Which words are forms of one word: lemmas, stems, and spellings with an access key."""
