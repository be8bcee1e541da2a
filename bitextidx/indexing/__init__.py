"""The pipeline from pairs to an index, and the changes an index goes through."""
