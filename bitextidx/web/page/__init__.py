"""The concordancer page. Its templates and static files lie beside this package."""
