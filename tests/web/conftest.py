"""Small indexes, and the app over them."""

from contextlib import ExitStack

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
    ("😀 𝒳 green tree", "😀 árvore verde"),
    ("word " * 2000 + "needle" + " word" * 2000, "palavra"),
]
ARABIC = [
    ("The house is big.", "البيت كبير."),
    ("The house is small.", "البيت صغير."),
    ("PDF files are in the house.", "PDF ملفات في البيت."),
]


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
