"""From pairs of token ids to word links."""
