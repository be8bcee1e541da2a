"""The concordancer page and the HTTP APIs."""
