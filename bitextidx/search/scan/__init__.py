"""The scan: from sets of words to the places of their hits in the compressed stream."""
