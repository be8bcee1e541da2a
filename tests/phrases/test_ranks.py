from bitextidx.phrases import moses
from bitextidx.phrases.ranks import PLAIN, rank_encode

# Figure 2 of Junczys-Dowmunt (2012).
DICTIONARY = {
    "a": ["un", "une", "de", "la"],
    "bacillus": ["bacillus", "bacille", "bacilles"],
    "strain": ["souche", "contrainte", "déformation"],
    "of": ["de", "d'", "du"],
}
EXAMPLE = "a bacillus strain ||| une souche de bacille ||| 1 ||| 0-0 2-1 1-3\n"


def after_dictionary(line):
    """A table that ends with `line`, and whose links are as frequent as the dictionary says."""
    words = [
        f"{source} ||| {target} ||| 1 ||| 0-0\n" * 3 * (4 - rank)
        for source, targets in DICTIONARY.items()
        for rank, target in enumerate(targets)
    ]
    return "".join([*words, line]).encode()


def encoded(line):
    """The line's symbols as the paper writes them, and its leftover links."""
    (lines,) = moses.parse([after_dictionary(line)], "table", batch_bytes=1)
    symbols = rank_encode(lines)
    written = []
    for place, token in enumerate(range(*lines.target.starts[-2:])):
        position, rank = symbols.positions[token], symbols.ranks[token]
        if position == PLAIN:
            written.append(lines.words[lines.target.items[token]].decode())
        else:
            written.append(f"[{rank}]" if position == place else f"[{position},{rank}]")
    leftover = symbols.leftover.items[symbols.leftover.starts[-2] :].tolist()
    return " ".join(written), [(link & 0xFF, link >> 8) for link in leftover]


def test_the_papers_example_has_three_kinds_of_symbol_and_no_link_left():
    assert encoded(EXAMPLE) == ("[1] [2,0] de [1,1]", [])


def test_a_word_with_two_links_takes_the_lower_rank_and_leaves_the_other():
    assert encoded("a of ||| de ||| 1 ||| 0-0 1-0\n") == ("[1,0]", [(0, 0)])


def test_among_equal_ranks_the_leftmost_source_word_wins():
    assert encoded("of of ||| x de ||| 1 ||| 0-1 1-1\n") == ("x [0,0]", [(1, 1)])


def test_without_links_each_word_is_ranked_under_its_likeliest_source():
    text = b"a ||| une ||| 1\nstrain ||| souche ||| 1\na strain ||| souche une ||| 1\n"
    (lines,) = moses.parse([text], "table", batch_bytes=1)
    symbols = rank_encode(lines)
    assert symbols.positions.tolist() == [0, 0, 1, 0]
    assert symbols.ranks.tolist() == [0, 0, 0, 0]
