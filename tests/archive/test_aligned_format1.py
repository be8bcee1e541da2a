"""Archives written by the first release. They are never regenerated, and must always open."""

from pathlib import Path

import pytest

import bitextidx

FROZEN = Path(__file__).parent.parent / "format1"
SAMPLE = {name: (FROZEN / name).read_bytes() for name in ("sample.en", "sample.es")}

every_codec = pytest.mark.parametrize("codec", ["2lcab", "tre", "multi"])


def varied(text):
    """A text long and uneven enough to fill the tables of contexts that the sample leaves empty."""
    lines, out = text.splitlines(), []
    for n in range(4000):
        words = lines[n * n // 7 % len(lines)].split()
        place = n * n // 11 % len(words)
        if n % 5 == 0:
            words[place] = lines[n * n // 13 % len(lines)].split()[-2:][0]
        if n % 4 == 0:
            words.append(words.pop(place).title())
        if n % 3 == 0:
            words = [word + b" " * (len(word) == 2) for word in words]
        out.append(b" ".join(words) + b"\r" * (n % 64 < 9))
    return b"\n".join(out)


def unpacked(archive, folder, **options):
    paths = bitextidx.unpack(FROZEN / archive, folder, **options)
    return {path.name: path.read_bytes() for path in paths}


@every_codec
def test_the_sample_still_opens(codec, tmp_path):
    assert unpacked(f"{codec}.btz", tmp_path) == SAMPLE


@every_codec
def test_a_long_archive_still_opens(codec, tmp_path):
    expected = {name: varied(text) for name, text in SAMPLE.items()}
    assert unpacked(f"{codec}-long.btz", tmp_path) == expected


def test_lines_across_two_sections_still_open(tmp_path):
    lines = SAMPLE["sample.es"].splitlines(keepends=True)
    found = unpacked("multi.btz", tmp_path, lang="es", lines=(250, 260))
    assert found == {"sample.es": b"".join(lines[249:260])}
