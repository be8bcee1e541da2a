"""A pretrained multilingual encoder: text to vectors. docs/encoder.md describes its use."""
