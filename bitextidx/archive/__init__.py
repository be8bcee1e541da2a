"""Archives of parallel text: one container, one module a codec."""
