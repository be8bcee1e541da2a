"""The index on disk: immutable segment files and the manifest that lists them."""
