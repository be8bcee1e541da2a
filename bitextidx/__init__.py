"""A searchable compressed bitext index and translation spotter."""

__version__ = "1.0.0"
