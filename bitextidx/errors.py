"""The exceptions that callers see. Each is a `BitextError`."""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType


class BitextError(Exception):
    """Something is wrong. The message names the file, the place, the cause and what to do."""

    def __init__(
        self, cause: object = "", *, path: object = None, advice: str = "", option: str = ""
    ) -> None:
        """The parts are kept, so that a server can leave out its paths and name its own controls.

        `advice` says what to do on the command line, and `option` is the keyword that it names.
        """
        place = "" if path is None else f"{path}: "
        super().__init__(f"{place}{cause} {advice}" if advice else f"{place}{cause}")
        self._parts = ("" if path is None else str(path), str(cause), option)


def error_parts(error: BitextError) -> tuple[str, str, str]:
    """An error's path, its cause, and the keyword that would cure it. Any may be empty."""
    return error._parts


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
            f"Run pip install 'bitextidx[{extra}]', or in a clone pip install '.[{extra}]'"
        ) from error
