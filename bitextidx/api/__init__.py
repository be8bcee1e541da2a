"""The small public face, which `bitextidx/__init__.py` exports."""
