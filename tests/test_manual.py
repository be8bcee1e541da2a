"""The manual's examples run, its links lead somewhere, and it mentions every command."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from bitextidx.cli.app import COMMANDS
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "sh") + blocks(p, "python")], ids=lambda page: page.name
)
def test_the_examples_run(page, sample_index, tmp_path):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    shutil.copytree(sample_index, tmp_path / "sample.btx")
    command = f'bitextidx() {{ "{Path(sys.executable).as_posix()}" -m bitextidx "$@"; }}\n'
    scripts = [
        ["bash", "-eo", "pipefail", "-c", command + "".join(blocks(page, "sh"))],
        [sys.executable, "-c", "".join(blocks(page, "python"))],
    ]
    environment = {name: value for name, value in os.environ.items() if name != "BITEXTIDX_INDEX"}
    for script in scripts:
        done = subprocess.run(script, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_that_exist(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text("utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_command_is_in_the_manual_and_every_page_in_the_readme():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert [name for name in COMMANDS if f"bitextidx {name}" not in manual] == []
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


@pytest.mark.parametrize("name", ["tour", "experiments"])
def test_the_notebooks_run_and_plot(name):
    notebook = nbformat.read(ROOT / f"notebooks/{name}.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": ROOT / "notebooks"}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 3
