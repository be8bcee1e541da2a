"""The formats in which every line counts: line-aligned files, triple bars, links and GIZA++."""

import pytest

from bitextidx.errors import BitextError
from bitextidx.formats.reading import read
from tests.formats.samples import EN_ES, pairs_in, pairs_of


def test_text_is_kept_exactly_and_blank_lines_keep_their_number(save):
    paths = save("a.en", " a\tb  \n\nc ||| d\n\n"), save("a.es", "x\ty\nz\n \n\n")
    assert pairs_in(*paths) == [(" a\tb  ", "x\ty"), ("", "z"), ("c ||| d", " "), ("", "")]


def test_tabs_do_not_make_tables_of_files_named_for_one_language(save):
    paths = save("a.en.txt", "1\tdoor\n"), save("a.es.txt", "1\tpuerta\n")
    assert pairs_in(*paths) == [("1\tdoor", "1\tpuerta")]


def test_files_of_unlike_line_lengths_stay_in_step(save):
    count = 30_000
    paths = (
        save("a.en", "".join(f"{n}\n" for n in range(count))),
        save("a.es", "".join(f"{n:40}\n" for n in range(count))),
    )
    links = save("a.links", "".join(f"{n}-0\n" for n in range(count)))
    seen = 0
    for batch in read(paths, links=links):
        numbers = list(range(seen, seen + len(batch.sources)))
        assert list(map(int, batch.sources)) == list(map(int, batch.targets)) == numbers
        assert batch.links == [f"{n}-0" for n in numbers]
        assert batch.tokenized and batch.links_line == seen + 1
        seen += len(numbers)
    assert seen == count


def test_names_decide_which_file_is_which_and_links_follow(save):
    paths = save("a.en", "red car\n"), save("a.es", "un coche rojo\n")
    [batch] = read(paths, langs=("es", "en"), links=save("a.links", "0-2 1-1\n"))
    assert (batch.sources, batch.links) == (["un coche rojo"], ["2-0 1-1"])


@pytest.mark.parametrize(("links", "count"), [("0-0\n", 1), ("0-0\n\n0-0\n", 3)])
def test_links_need_a_line_for_each_pair(save, links, count):
    paths = save("a.en", "a\nb\n"), save("a.es", "x\ny\n")
    with pytest.raises(BitextError, match=rf"a\.links has {count} lines, but there are 2 pairs"):
        list(read(paths, links=save("a.links", links)))


def test_nameless_languages_must_be_given(save):
    paths = save("one.txt", "a\n"), save("two.txt", "x\n")
    with pytest.raises(BitextError, match="--langs"):
        read(paths)
    assert pairs_in(*paths, langs=EN_ES) == [("a", "x")]


def test_langs_overrule_names_unless_the_files_must_fit(save):
    paths = save("a.en", "a\n"), save("a.fr", "x\n")
    reading = read(paths, langs=EN_ES)
    assert pairs_of(reading) == [("a", "x")] and "names differ" in reading.notes[0]
    with pytest.raises(BitextError, match="en, fr"):
        pairs_in(*paths, langs=EN_ES, relabel=False)


def test_one_side_alone_is_refused(save):
    with pytest.raises(BitextError, match="two line-aligned files"):
        read([save("a.en", "Yes, please.\nNo, thanks.\n")], langs=EN_ES)


@pytest.mark.parametrize("line", ["no bars", "a ||| b ||| c"])
def test_a_line_needs_one_set_of_bars(save, line):
    with pytest.raises(BitextError, match=r"a\.txt, line 3"):
        pairs_in(save("a.txt", f"a ||| x\n\n{line}\n"), langs=EN_ES)


GIZA = (
    "# Sentence pair (1) source length 2\nel coche rojo \nNULL ({ 1 }) red ({ 3 }) car ({ 2 }) \n"
)


def test_giza_links_become_pharaoh_links(save):
    [batch] = read([save("a.A3.final", GIZA)], langs=EN_ES)
    assert (batch.sources, batch.targets) == (["red car"], ["el coche rojo"])
    assert batch.tokenized and batch.links == ["0-2 1-1"]


@pytest.mark.parametrize("second", [GIZA[:45], GIZA[:-13], GIZA.replace("{ 3 }", "{ 4 }")])
def test_a_broken_giza_pair_is_refused_with_its_line(save, second):
    with pytest.raises(BitextError, match=r"line [46]"):
        pairs_in(save("a.A3.final", GIZA + second), langs=EN_ES)
