import random

from bitextidx.archive.parallel.pairing import pairings


def lines_of(seed, letters):
    """Lines in a made-up language. One seed gives the same lengths in any language."""
    lengths, chance = random.Random(seed), random.Random(letters)
    return [
        bytes(chance.choices(letters, k=lengths.randrange(10, 300))) + b"\n" for _ in range(600)
    ]


SOURCE, TARGET = lines_of(1, b"abcdefg "), lines_of(1, b"stuvwxy ")


def passages(source, target):
    (pairing,) = pairings([b"".join(source), b"".join(target)])[1]
    return None if pairing.passages is None else pairing.passages.tolist()


def test_aligned_texts_go_line_by_line():
    assert passages(SOURCE, TARGET) is None


def test_a_gap_is_found_by_lengths_alone():
    expected = [[n, n + 1] for n in [*range(100), *range(180, 600)]]
    assert passages(SOURCE, TARGET[:100] + TARGET[180:]) == expected


def test_two_lines_joined_get_both_of_their_sources():
    joined = [*TARGET[:50], TARGET[50][:-1] + TARGET[51], *TARGET[52:]]
    assert passages(SOURCE, joined)[49:52] == [[49, 50], [50, 52], [52, 53]]


def test_shifted_lines_are_noticed_though_the_counts_agree():
    assert passages(SOURCE[1:], TARGET[:-1])[300] == [299, 300]


def test_the_most_alike_of_the_earlier_texts_guides_first():
    texts = [b"the cat sleeps\n", b"el gato duerme\n", b"die Katze\n", b"el gato come\n"]
    assert pairings(texts)[3][0].source == 1
