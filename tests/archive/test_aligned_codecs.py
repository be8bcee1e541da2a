"""What holds for every codec that works from word links."""

import contextlib
import random
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bitextidx.archive.codec import CodecJob, load
from bitextidx.archive.packing import pack
from bitextidx.archive.unpacking import unpack

FORMAT_1 = Path(__file__).parent.parent / "format1"
SAMPLE = [(FORMAT_1 / name).read_bytes() for name in ("sample.en", "sample.es")]

every_codec = pytest.mark.parametrize("name", ["2lcab", "tre", "multi"])
pieces = st.sampled_from([b"a", b"Be", b"7", b" ", b" ", b"\n", b"\r\n", b'"', "中É".encode()])
files = st.lists(pieces | st.binary(max_size=2), max_size=60).map(b"".join)


def job_for(texts):
    return CodecJob([len(text) for text in texts])


def round_trip(name, texts):
    codec = load(name)
    return codec.decode(codec.encode(texts, job_for(texts)), job_for(texts))


@every_codec
@settings(max_examples=20)
@given(files, files, st.integers(1, 4))
def test_any_bytes_come_back(name, left, right, times):
    assert round_trip(name, [left * times, right * times]) == [left * times, right * times]


@every_codec
@pytest.mark.parametrize(
    "texts",
    [
        [b"", b""],
        [b"", b"\n" * 700],
        [b"one\r\ntwo\r\n", b"uno\r\ndos"],
        [b"caf\xe9 \xff\0\n", b"\xef\xbb\xbfcaf\xc3\n\n\n"],
        [b" \t ", b"x"],
        [b"word " * 3000, b"palabra " * 3000],
        [random.Random(0).randbytes(5000), bytes(5000)],
        [SAMPLE[0][:9000], SAMPLE[0][:9000]],
        [SAMPLE[0][:9000], SAMPLE[1][:4000]],
    ],
    ids=["empty", "blank", "crlf", "not utf-8", "no word", "long", "noise", "twins", "uneven"],
)
def test_awkward_files_come_back(name, texts):
    assert round_trip(name, texts) == texts


@every_codec
def test_a_translation_costs_less_than_the_same_lines_out_of_order(name):
    lines = SAMPLE[1].splitlines(keepends=True)
    shuffled = [SAMPLE[0], b"".join(random.Random(0).sample(lines, len(lines)))]
    encode, job = load(name).encode, job_for(SAMPLE)
    assert len(encode(SAMPLE, job)) < 0.97 * len(encode(shuffled, job))


@every_codec
def test_a_changed_payload_gives_text_or_an_error_that_unpack_reports(name):
    texts = [text[:3000] for text in SAMPLE]
    codec, chance = load(name), random.Random(0)
    payload = codec.encode(texts, job_for(texts))
    for _ in range(100):
        changed = bytearray(payload)
        changed[chance.randrange(len(changed))] = chance.randrange(256)
        with contextlib.suppress(ValueError, LookupError):
            assert len(codec.decode(bytes(changed), job_for(texts))) == 2
    with pytest.raises(ValueError, match="field"):
        codec.decode(payload[:-1], job_for(texts))


@every_codec
def test_files_come_back_through_an_archive(name, tmp_path):
    archive = pack([FORMAT_1 / "sample.en", FORMAT_1 / "sample.es"], tmp_path / "a", codec=name)
    assert [path.read_bytes() for path in unpack(archive, tmp_path / "out")] == SAMPLE


@every_codec
def test_progress_rises_within_the_chunk(name):
    heard, sizes = [], [len(text) for text in SAMPLE]
    load(name).encode(SAMPLE, CodecJob(sizes, advance=heard.append))
    assert heard == sorted(heard)
    assert 0 < heard[-1] <= sum(sizes)
