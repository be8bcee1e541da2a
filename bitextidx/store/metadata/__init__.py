"""What a memory knows of its pairs (dates, authors, properties, inline codes), stored by column."""

META = "meta"
"""The section of the fields that users see and filter by."""

MARKUP = "markup"
"""The section of what only an export needs."""
