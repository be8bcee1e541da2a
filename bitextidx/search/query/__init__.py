"""The query: its syntax, and the sets of words that it means in one segment."""
