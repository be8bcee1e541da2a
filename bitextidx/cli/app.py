"""The table of commands, and what they all do when something goes wrong."""

import os
import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from typing import Annotated, Any

import typer

from bitextidx import __version__
from bitextidx.cli.output import say
from bitextidx.errors import BitextError

EVERYDAY = "Everyday"
UPKEEP = "Looking after an index"
RESEARCH = "Links, terms and phrases"
ARCHIVES = "Archives"

# Command NAME is the function `NAME` in cli/NAME.py or, if it has subcommands, the table
# `SUBCOMMANDS` there. Its docstring is its help, and ends with an example.
COMMANDS = {
    "index": EVERYDAY,
    "spot": EVERYDAY,
    "translations": EVERYDAY,
    "snippet": EVERYDAY,
    "match": EVERYDAY,
    "serve": EVERYDAY,
    "info": UPKEEP,
    "add": UPKEEP,
    "remove": UPKEEP,
    "compact": UPKEEP,
    "verify": UPKEEP,
    "export": UPKEEP,
    "audit": UPKEEP,
    "align": RESEARCH,
    "glossary": RESEARCH,
    "phrases": RESEARCH,
    "pack": ARCHIVES,
    "unpack": ARCHIVES,
}


def make_app(arguments: list[str]) -> typer.Typer:
    """The program. If the arguments name a command, only that one is loaded."""
    app = typer.Typer(
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_program)
    for name in [word for word in arguments[:1] if word in COMMANDS] or COMMANDS:
        module = import_module(f"bitextidx.cli.{name}")
        if hasattr(module, "SUBCOMMANDS"):
            group = typer.Typer(no_args_is_help=True, help=module.__doc__)
            for subcommand, function in module.SUBCOMMANDS.items():
                group.command(subcommand)(_guarded(function))
            app.add_typer(group, name=name, rich_help_panel=COMMANDS[name])
        else:
            app.command(name, rich_help_panel=COMMANDS[name])(_guarded(getattr(module, name)))
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"bitextidx {__version__}")
        raise typer.Exit


def _program(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Index a translation memory or a parallel corpus, and see how any phrase was translated.

    Example: bitextidx index memory.tmx && bitextidx spot "in order to perform"
    """


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """A failure becomes one message and the exit status 2. A closed pipe ends quietly."""

    @wraps(command)
    def run(**options: Any) -> None:
        try:
            try:
                command(**options)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            _abandon_output()
        except (BitextError, OSError, MemoryError) as error:
            say(f"error: {str(error) or 'out of memory. Free some, or give less input at a time.'}")
            if isinstance(error, OSError):
                _abandon_output()
            raise typer.Exit(2) from None

    return run


def _abandon_output() -> None:
    """Keep Python from trying again, and complaining, as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
