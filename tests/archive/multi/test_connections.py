import numpy as np

from bitextidx.align.links import Links
from bitextidx.archive.multi.connections import connect


def connections_in_first_line(source, target, links, times):
    """Each as the paper writes it: source start and length, target start and length."""
    left, right = np.tile(np.array(links, np.int32).T, times)
    found = connect(
        np.array([*source, 0] * times, np.int32),
        np.array([*target, 0] * times, np.int32),
        Links(left, right, np.arange(times + 1) * len(links)),
    )
    return [row for row in zip(*vars(found).values(), strict=True) if row[2] < len(target)]


SOURCE, TARGET, LINKS = [1, 2, 3], [1, 2, 3, 4], [(0, 3), (1, 0), (1, 1), (2, 1)]


def test_frequent_words_with_overlapping_links_form_a_phrase():
    assert connections_in_first_line(SOURCE, TARGET, LINKS, 20) == [(1, 2, 0, 2), (0, 1, 3, 1)]


def test_a_rare_phrase_falls_apart_into_words():
    found = connections_in_first_line(SOURCE, TARGET, LINKS, 2)
    assert found == [(1, 1, 0, 1), (1, 1, 1, 1), (0, 1, 3, 1)]


def test_words_linked_only_once_are_left_literal():
    assert connections_in_first_line(SOURCE, TARGET, LINKS, 1) == []
