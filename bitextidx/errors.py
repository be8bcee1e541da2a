"""The exceptions that callers see. Each is a `BitextError`."""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType


class BitextError(Exception):
    """Something is wrong. The message names the file, the place, the cause and what to do."""


class InputError(BitextError):
    """A user's file cannot be read, or does not hold what it should."""


class QueryError(BitextError):
    """A query is malformed or too broad."""


class UsageError(BitextError):
    """An option or an argument has a value that cannot be used."""


class MissingExtraError(BitextError):
    """An optional dependency or a model is not installed."""


class DamageError(BitextError):
    """A file of ours does not hold what was written to it."""


@contextmanager
def os_errors(path: object) -> Iterator[None]:
    """Report the operating system's errors as ours, naming `path` if they name no file."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise BitextError(f"{error.filename or path}: {error.strerror or error}") from error


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs {module}, which comes with the '{extra}' extra. "
            f"In a clone of bitextidx, run: pip install '.[{extra}]'"
        ) from error
