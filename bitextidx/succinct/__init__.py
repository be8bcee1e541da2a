"""Compact codes and structures over bytes and integers. Nothing here knows of language."""
