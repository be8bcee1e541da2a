"""The HMMs, guided by the similarities of a pretrained encoder. See docs/encoder.md."""
