import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.align import pharaoh
from bitextidx.errors import BitextError
from bitextidx.text.tokens import tokenize

places = st.integers(0, 119)


def parse(lines, left, right):
    return pharaoh.parse(lines, tokenize(left), tokenize(right), file="a.links", first_line=11)


@given(st.lists(st.lists(st.tuples(places, places))), st.sampled_from([" ", "\t", "  "]))
def test_links_come_back_sorted_and_once(pairs, space):
    lines = [space.join(f"{i}-{j}" for i, j in links) + "\r" for links in pairs]
    text = ["w " * 120] * len(pairs)
    links = parse(lines, text, text)
    expected = [sorted(set(own)) for own in pairs]
    assert [links.of(pair) for pair in range(len(links))] == expected
    assert pharaoh.render(links).decode() == "".join(
        " ".join(f"{i}-{j}" for i, j in own) + "\n" for own in expected
    )


@pytest.mark.parametrize("link", ["2-1", "0-3", "4294967296-0", "0-" + "9" * 30])
def test_a_link_out_of_range_is_refused_with_its_place(link):
    message = f"a.links, line 12: the link {link} is out of range.* 2 source and 3 target"
    with pytest.raises(BitextError, match=message):
        parse(["0-0", f"0-0 {link} 1-1", "9-9"], ["a", "a b", "a"], ["x", "x y z", "x"])


@pytest.mark.parametrize("link", ["1", "1-", "-1", "0-0-0", "0?1", "0-1,", "a-b", "0–1", "٠-١"])
def test_a_malformed_link_is_quoted(link):
    with pytest.raises(BitextError, match="line 12") as error:
        parse(["", link], ["a", "a b"], ["x", "x y"])
    assert f"{link!r} is not a link" in str(error.value)


def test_too_few_lines_are_refused():
    with pytest.raises(BitextError, match="1 lines of links for 2 pairs"):
        parse(["0-0"], ["a", "b"], ["x", "y"])
