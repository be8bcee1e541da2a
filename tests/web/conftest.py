"""Small indexes, and the app over them."""

import os
import re
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest
from fastapi.testclient import TestClient

import bitextidx
from bitextidx.web.app import make_app
from bitextidx.web.guard import Access

AWKWARD = [
    ('<script>alert("house")</script> & <img src=x onerror=alert(1)>', "<b>casa</b> &amp; más"),
    ("=SUM(house)", "=SUMA(casa)"),
    ("A house\r\nof two\0 lines", "Uma casa\r\nde duas\0 linhas"),
    ("Open and/or save 100% of it?", "Abrir e/ou salvar 100% disso?"),
    ("compound", "pneumoultramicroscopicossilicovulcanoconiótico"),
    ("😀 𝒳 green tree", "😀 árvore verde"),
    ("word " * 2000 + "needle" + " word" * 2000, "palavra"),
]
ARABIC = [
    ("The house is big.", "البيت كبير."),
    ("The house is small.", "البيت صغير."),
    ("PDF files are in the house.", "PDF ملفات في البيت."),
]

MARKUP = "<img src=x>=1+1 [a]*"
CLIENT = [
    (
        "The deadline is near.",
        "El plazo está cerca.",
        {"changed": "2012-03-01T10:00:00Z", "author": "ana"},
    ),
    (
        "The deadline is over.",
        "El plazo ha vencido.",
        {"changed": "2025-06-02T10:00:00Z", "author": "luis"},
    ),
    (
        "A deadline is a promise.",
        "Un plazo es una promesa.",
        {"author": MARKUP, "<b>client</b>": "=1+1"},
    ),
    ("The debate is closed.", "Queda cerrado el debate.", {"created": "2020-01-01T00:00:00Z"}),
]


@pytest.fixture(scope="session")
def memory(tmp_path_factory):
    """An index with metadata, whose languages are the sample's the other way round."""
    folder = tmp_path_factory.mktemp("dated") / "client.btx"
    turned = [(spanish, english, meta) for english, spanish, meta in CLIENT]
    bitextidx.build_from_pairs(turned, folder, langs=("es", "en"))
    return folder


@pytest.fixture(scope="session")
def indexes(sample_index, tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    bitextidx.build_from_pairs(
        AWKWARD, folder / "awkward.btx", langs=("en-US", "pt-BR"), origin='<i>"a".tmx'
    )
    bitextidx.build_from_pairs(ARABIC, folder / "arabic.btx", langs=("en", "ar"))
    return [sample_index, folder / "awkward.btx", folder / "arabic.btx"]


@pytest.fixture
def connect():
    """Gives a client of a new app, which runs within this process."""
    with ExitStack() as stack:

        def connect(folders, access=None):
            app = make_app(folders, access or Access())
            return stack.enter_context(TestClient(app, base_url="http://127.0.0.1:8000"))

        yield connect


@pytest.fixture(scope="session")
def client(indexes):
    with TestClient(make_app(indexes, Access()), base_url="http://127.0.0.1:8000") as client:
        yield client


@pytest.fixture(scope="session")
def serve():
    """Runs the command on a free port of loopback, and gives the page's address."""

    @contextmanager
    def serve(*arguments):
        command = [sys.executable, "-m", "bitextidx", "serve", *arguments, "--port", "0"]
        env = {name: value for name, value in os.environ.items() if name != "BITEXTIDX_TOKEN"}
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env) as server:
            try:
                yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            finally:
                server.terminate()

    return serve
