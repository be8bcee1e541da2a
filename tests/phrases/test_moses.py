import gzip

import pytest

from bitextidx.errors import BitextError
from bitextidx.phrases import moses

GOOD = b"a b ||| x y ||| 0.5 0.25 ||| 0-0 1-1 ||| 2 4 1\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"a ||| x ||| 1 1 ||| ||| |||\rb ||| y ||| 1 1", "carriage return"),
        (b"a\tx\t0.5", "expected 'source"),
        (b"a ||| x", "expected 'source"),
        (b" ||| x ||| 1 1", "source phrase is empty"),
        (b"a ||| x ||| 1", r"as many scores as on line 1 \(2\)"),
        (b"a ||| x ||| 0,5 1", "score '0,5' is not a number"),
        (b"a ||| x ||| 1 1_0", "score '1_0'"),
        (b"a ||| x ||| 1 1 ||| (0)", "link such as 0-1"),
        (b"a ||| x ||| 1 1 ||| 0-", "link such as 0-1"),
        (b"a ||| x ||| 1 1 ||| 0-0p", "link such as 0-1"),
        (b"a ||| x ||| 1 1 ||| 0-1", "'0-1' points outside"),
        (b"a ||| x ||| 1 1 ||| 4294967296-0", "points outside"),
        (b"a ||| x ||| 1 1 ||| " + b"0-0 " * 4097, "more than 4096 links"),
        (b"a ||| x ||| 1 1 ||| 0-0 ||| many", "count 'many'"),
        (b"a " * 256 + b"||| x ||| 1 1", "more than 255 words"),
        (b"caf\xe9 ||| x ||| 1 1", "not UTF-8"),
    ],
    ids=lambda value: str(value)[:30],
)
@pytest.mark.parametrize("batch_bytes", [1, 10_000])
def test_a_malformed_line_is_refused_with_its_number(line, cause, batch_bytes):
    texts = [GOOD + b"\n", GOOD + line + b"\n" + GOOD]
    with pytest.raises(BitextError, match=f"^table, line 4: .*{cause}"):
        list(moses.parse(texts, "table", batch_bytes=batch_bytes))


@pytest.mark.parametrize("compress", [bytes, gzip.compress])
def test_text_is_read_in_whole_lines_whatever_the_name(compress, tmp_path, monkeypatch):
    monkeypatch.setattr(moses, "_CHUNK_BYTES", 60)
    (tmp_path / "table").write_bytes(compress(GOOD * 5))
    assert list(moses.read_text(tmp_path / "table")) == [GOOD * 2, GOOD * 2, GOOD]


def test_a_gzip_file_cut_short_is_refused(tmp_path):
    (tmp_path / "table.gz").write_bytes(gzip.compress(GOOD * 5)[:-6])
    with pytest.raises(BitextError, match=r"table\.gz: .* cut short"):
        list(moses.read_text(tmp_path / "table.gz"))
