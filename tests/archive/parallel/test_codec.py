import random
import textwrap
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bitextidx
from bitextidx.archive.codec import CodecJob
from bitextidx.archive.parallel import decode, encode

FROZEN = Path(__file__).parents[2] / "format1"
ENGLISH, SPANISH = ((FROZEN / f"sample.{lang}").read_bytes() for lang in ("en", "es"))

PIECES = [
    "the ",
    "The",
    "casa",
    ". ",
    "\n",
    "\r\n",
    " ",
    "é",
    "猫",
    "。",
    "แมว",
    "🙂",
    "(",
    "x" * 60,
]
texts = st.lists(st.sampled_from(PIECES).map(str.encode) | st.binary(max_size=4)).map(b"".join)


def size(text, given=None, thesaurus=None):
    return len(encode([text], CodecJob([len(text)], given, thesaurus=thesaurus)))


def assert_round_trip(files, given=None, thesaurus=None):
    job = CodecJob(list(map(len, files)), given, thesaurus=thesaurus)
    assert decode(encode(files, job), job) == files


@given(st.lists(texts, min_size=1, max_size=4), st.none() | texts, st.none() | texts)
def test_any_bytes_come_back(files, given, thesaurus):
    assert_round_trip(files, given, thesaurus)


@pytest.mark.parametrize(
    "text",
    [
        random.Random(0).randbytes(20_000),
        bytes(20_000),
        b"\n" * 20_000,
        b"a " * 10_000,
        b"\x80" * 999,
    ],
    ids=["noise", "zeros", "line feeds", "one long line", "broken UTF-8"],
)
def test_extreme_texts_come_back(text):
    assert_round_trip([text, text[::-1], text + b"!"])


def test_a_translation_costs_less_given_its_original():
    assert size(SPANISH, ENGLISH) < 0.85 * size(SPANISH)


def test_a_copy_costs_next_to_nothing():
    assert size(ENGLISH, ENGLISH) < 0.04 * size(ENGLISH)


def test_texts_that_are_not_line_aligned_still_gain():
    lines = ENGLISH.splitlines(keepends=True)
    gapped = b"".join(lines[:10] + lines[17:])
    wrapped = textwrap.fill(ENGLISH.decode(), 60).encode()
    for source in (gapped, wrapped):
        assert size(SPANISH, source) < 0.9 * size(SPANISH)
        assert_round_trip([SPANISH], source)


def test_a_thesaurus_predicts_words_never_seen_before():
    chance = random.Random(0)
    words = [bytes(chance.choices(b"abcdefghijklmnop", k=7)) for _ in range(1000)]
    source, target = b"\n".join(words[:500]), b"\n".join(words[500:])
    thesaurus = b"\n".join(map(b", ".join, zip(words[:500], words[500:], strict=True)))
    assert size(target, source, thesaurus) < 0.3 * size(target, source)


@pytest.mark.parametrize(
    ("archive", "names", "options"),
    [
        ("parallel.btz", ["sample.en", "sample.es"], {}),
        ("parallel-given.btz", ["sample.es"], {"given": FROZEN / "sample.en"}),
        (
            "parallel-unaligned.btz",
            ["sample.en", "sample.es", "wrapped.txt"],
            {"thesaurus": FROZEN / "thesaurus.txt"},
        ),
    ],
)
def test_archives_of_format_1_still_open(archive, names, options, tmp_path):
    paths = bitextidx.unpack(FROZEN / archive, tmp_path, **options)
    assert [(path.name, path.read_bytes()) for path in paths] == [
        (name, (FROZEN / name).read_bytes()) for name in names
    ]


def long_text(text):
    """Enough text for counts to fade and rates to settle, in an order that no library decides."""
    lines = text.splitlines(keepends=True)
    return b"".join(lines[n * n // 7 % len(lines)] for n in range(6000))


def test_a_long_archive_of_format_1_still_opens(tmp_path):
    paths = bitextidx.unpack(FROZEN / "parallel-long.btz", tmp_path)
    assert [path.read_bytes() for path in paths] == [long_text(ENGLISH), long_text(SPANISH)]
