"""What is released stays. `surface.txt` lists it: lines may be added there, and never changed."""

import inspect
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main

import bitextidx
from bitextidx.cli.app import make_app
from bitextidx.errors import import_extra
from bitextidx.web.app import make_app as make_server
from bitextidx.web.guard import Access


def parameters(name, function):
    yield name
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        by_name = parameter.kind is parameter.KEYWORD_ONLY
        if parameter.name != "self":
            yield f"{name}({'' if by_name else f'{place}: '}{parameter.name})"


def python_surface():
    for name in bitextidx.__all__:
        thing = getattr(bitextidx, name)
        if inspect.isfunction(thing):
            yield from parameters(name, thing)
            continue
        yield name
        yield from (
            f"{name}.{field}" for field in inspect.get_annotations(thing) if field[0] != "_"
        )
        for member, value in vars(thing).items():
            if inspect.isfunction(value) and not member.startswith("_"):
                yield from parameters(f"{name}.{member}", value)
            elif isinstance(value, property):
                yield f"{name}.{member}"


def commands(command=None, name="bitextidx"):
    command = command or typer.main.get_command(make_app([]))
    yield name, command
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{name} {word}")


def command_surface():
    for name, command in commands():
        for parameter in command.params:
            flags = [flag for flag in parameter.opts + parameter.secondary_opts if flag[0] == "-"]
            yield from (f"{name} {flag}" for flag in flags or [parameter.name.upper()])


def route_surface(index):
    description = make_server([index], Access())._app.openapi()
    for path, methods in description["paths"].items():
        yield f"GET {path}"
        yield from (f"GET {path} {each['name']}" for each in methods["get"].get("parameters", []))
    for name, schema in description["components"]["schemas"].items():
        yield from (f"JSON {name}.{field}" for field in schema.get("properties", []))


def surface(index):
    return sorted({*python_surface(), *command_surface(), *route_surface(index)})


def test_the_public_names_flags_and_routes_are_the_released_ones(sample_index):
    released = Path(__file__).with_name("surface.txt").read_text().splitlines()
    assert surface(sample_index) == released


def test_every_command_has_an_example_in_its_help():
    leaves = [(name, c) for name, c in commands() if not getattr(c, "commands", None)]
    assert [name for name, command in leaves if f"Example: {name} " not in command.help] == []


def test_the_version_is_shown(run):
    assert run("--version").stdout == f"bitextidx {bitextidx.__version__}\n"


def test_the_shell_completes_commands(monkeypatch):
    for name, value in {
        "_BITEXTIDX_COMPLETE": "complete_bash",
        "COMP_WORDS": "bitextidx sp",
        "COMP_CWORD": "1",
    }.items():
        monkeypatch.setenv(name, value)
    assert subprocess.check_output([sys.executable, "-m", "bitextidx"]).split() == [b"spot"]


def test_a_missing_extra_names_the_install_command():
    with pytest.raises(bitextidx.BitextError, match=r"pip install '\.\[web\]'"):
        import_extra("no_such_module", "web")


def test_a_query_loads_none_of_the_heavy_libraries(sample_index):
    command = [sys.executable, "-X", "importtime", "-m", "bitextidx", "spot", "house"]
    log = subprocess.run([*command, "-i", sample_index], capture_output=True, text=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "bitextidx.search.searcher" in loaded
    heavy = {"numpy", "typer", "rich.table", "regex", "rapidfuzz", "filelock", "simplemma"}
    assert not loaded & {*heavy, "bitextidx.align"}
