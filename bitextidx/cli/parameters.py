"""How a command declares its parameters: as typer has it, but without importing typer.

Loading typer takes longer than a query does. So `quick` reads these declarations itself, and `app`
turns them into typer's for help, errors and completion.
"""

from collections.abc import Callable, Iterator
from types import NoneType, UnionType
from typing import Any, NamedTuple, Union, get_args, get_origin

Command = Callable[..., None]


class Exit(Exception):
    """Ends a command with an exit status."""

    def __init__(self, code: int = 0) -> None:
        self.code = code


class Argument:
    """Takes the keywords of `typer.Argument`."""

    def __init__(self, **settings: Any) -> None:
        self.settings = settings


class Option:
    """Takes the flags and keywords of `typer.Option`."""

    def __init__(self, *flags: str, **settings: Any) -> None:
        self.flags = flags
        self.settings = settings


class Parameter(NamedTuple):
    name: str
    declaration: Any
    """An `Argument`, an `Option`, or one of typer's own."""
    kind: Any
    """The type of one value."""
    is_list: bool


def parameters_of(command: Command) -> Iterator[Parameter]:
    for name, annotation in command.__annotations__.items():
        if name == "return":
            continue
        is_declared = hasattr(annotation, "__metadata__")  # as `Annotated` leaves it
        kind, declaration = get_args(annotation) if is_declared else (annotation, None)
        if get_origin(kind) in (Union, UnionType):
            kind = next(each for each in get_args(kind) if each is not NoneType)
        is_list = get_origin(kind) is list
        yield Parameter(name, declaration, get_args(kind)[0] if is_list else kind, is_list)
