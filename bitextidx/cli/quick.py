"""Reads a plain, correct command line without typer. Whatever else there is, it leaves to typer."""

import os
from pathlib import Path
from typing import Any

from bitextidx.cli.parameters import Argument, Command, Option, Parameter, parameters_of

_UNDERSTOOD_SETTINGS = {"help", "metavar", "min", "max", "show_default", "rich_help_panel"}


def parse(command: Command, words: list[str]) -> dict[str, Any] | None:
    """The keywords that typer would call the command with, or None if only typer can tell."""
    try:
        return _parse(command, words)
    except (LookupError, StopIteration, ValueError):
        return None


def _parse(command: Command, words: list[str]) -> dict[str, Any]:
    parameters = list(parameters_of(command))
    if not all(map(_is_understood, parameters)):
        raise ValueError("a parameter needs typer")
    options = {flag: each for each in parameters for flag in flags_of(each)}
    arguments = [each for each in parameters if isinstance(each.declaration, Argument)]
    given: dict[str, Any] = {}
    rest = iter(words)
    for word in rest:
        if word == "-" or not word.startswith("-"):
            parameter = arguments[0] if arguments[0].is_list else arguments.pop(0)
            value = _converted(parameter, word)
        else:
            flag, equals, text = word.partition("=") if word.startswith("--") else (word, "", "")
            parameter = options[flag]
            if parameter.kind is bool and not equals:
                value = True
            else:
                value = _converted(parameter, text if equals else next(rest))
        if parameter.is_list:
            given.setdefault(parameter.name, []).append(value)
        else:
            given[parameter.name] = value
    required = parameters[: len(parameters) - len(command.__defaults__ or ())]
    if any(parameter.name not in given for parameter in required):
        raise ValueError("a parameter is missing")
    return given


def _is_understood(parameter: Parameter) -> bool:
    declaration = parameter.declaration
    return isinstance(declaration, Argument | Option) and (
        declaration.settings.keys() <= _UNDERSTOOD_SETTINGS
    )


def flags_of(parameter: Parameter) -> tuple[str, ...]:
    if not isinstance(parameter.declaration, Option):
        return ()
    return parameter.declaration.flags or (f"--{parameter.name.replace('_', '-')}",)


def _converted(parameter: Parameter, text: str) -> Any:
    if parameter.kind is str:
        return text
    if parameter.kind is Path and (os.access(text, os.R_OK) or not os.path.exists(text)):
        return Path(text)
    if parameter.kind is int:
        number, settings = int(text), parameter.declaration.settings
        if settings.get("min", number) <= number <= settings.get("max", number):
            return number
    raise ValueError(f"typer must judge {text!r}")
