import pytest

import bitextidx

NOUNS = {"house": "casa", "dog": "perro", "report": "informe", "invoice": "factura", "key": "llave"}
FRAMES = [
    ("they saw the {} .", "vieron el {} .", "0-0 1-0 2-1 3-2 4-3"),
    (
        "the {} and the European Union .",
        "el {} y la Unión Europea .",
        "0-0 1-1 2-2 3-3 4-5 5-4 6-6",
    ),
    ("the {} , however , stays", "el {} , sin embargo , queda", "0-0 1-1 2-2 3-3 3-4 4-5 5-6"),
    ("the {} and the railway .", "el {} y la vía férrea .", "0-0 1-1 2-2 3-3 4-4 4-5 5-6"),
    ("the {} is without the dog", "el {} está sin el perro", "0-0 1-1 2-2 3-3 4-4 5-5"),
]
PAIRS = [
    (source.format(noun), target.format(translation), links)
    for source, target, links in FRAMES * 2
    for noun, translation in NOUNS.items()
] + [
    ("the invoice .", "el recibo .", "0-0 1-1 2-2"),
    ("the report .", "el informes .", "0-0 1-1 2-2"),
    ("Union", "Unión", "0-0"),
]


@pytest.fixture(scope="session")
def index_with_links(tmp_path_factory):
    """Builds an index of (source, target, Pharaoh links), so that no test rests on the aligner."""

    def build(pairs, langs=("en", "es"), **options):
        folder = tmp_path_factory.mktemp("linked")
        paths = [folder / f"text.{suffix}" for suffix in (*langs, "links")]
        for path, lines in zip(paths, zip(*pairs, strict=True), strict=True):
            path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        bitextidx.build(paths[:2], folder / "text.btx", links=paths[2], **options)
        return folder / "text.btx"

    return build


@pytest.fixture(scope="session")
def memory(index_with_links):
    return index_with_links(PAIRS)
