"""Files in, pairs out, and back: one module a format."""
