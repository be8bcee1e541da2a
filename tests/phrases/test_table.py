from concurrent.futures import ThreadPoolExecutor
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.errors import BitextError
from bitextidx.phrases import table as tables
from bitextidx.phrases.table import PhraseTable, dump, write_table
from tests.phrases.test_ranks import EXAMPLE, after_dictionary


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("tables") / "table.phrases"


def packed(path, *texts):
    write_table(texts, path, origin="text")
    return PhraseTable(path)


words = st.sampled_from(["a", "b", "ab", "|", "é", "家", "#", "a\0b", "a\xa0b"])
numbers = st.one_of(
    st.sampled_from(["1", "0.50", "+.5", "2.718", "1E+06", "007", "-inf", "-0", "1" * 30]),
    st.floats(allow_nan=False).map(repr),
    st.floats(0, 1).map("{:g}".format),
)


@st.composite
def lines(draw, scores):
    """A line's source phrase, its entry and its text."""
    source, target = draw(st.lists(words, min_size=1, max_size=3)), draw(st.lists(words))
    fields = [source, target, draw(st.lists(numbers, min_size=scores, max_size=scores))]
    points = [(i, j) for i in range(len(source)) for j in range(len(target))]
    links = draw(st.lists(st.sampled_from(points))) if points else []
    links = draw(st.sampled_from([links, sorted(set(links)), by_target(links)]))
    fields += [[f"{i}-{j}" for i, j in links], draw(st.lists(numbers, max_size=3)), ["k=v"], []]
    kept = draw(st.integers(3, 7))
    bar = draw(st.sampled_from([" ||| ", " ||| ", "  |||\t"]))
    text = bar.join(draw(st.sampled_from([" ", " ", "  "])).join(f) for f in fields[:kept])
    entry = (
        " ".join(target),
        tuple(map(float, fields[2])),
        by_target(links) if kept > 3 else (),
        tuple(map(float, fields[4])) if kept > 4 else (),
    )
    return (
        " ".join(source),
        entry,
        (text + draw(st.sampled_from(["\n", " \n", "\r\n", "\n \n"]))).encode(),
    )


def by_target(links):
    return tuple(sorted(set(links), key=lambda link: link[::-1]))


@given(
    st.integers(0, 5).flatmap(lambda scores: st.lists(lines(scores), max_size=12)),
    st.booleans(),
    st.sampled_from([400, 1 << 20]),
)
def test_any_table_is_dumped_as_it_was_and_looked_up_in_order(path, rows, ordered, part_bytes):
    if ordered:
        rows.sort(key=lambda row: row[2])
    texts = [text for _, _, text in rows]
    with patch.object(tables, "SHARD_BYTES", part_bytes), packed(path, *texts) as table:
        assert len(table) == len(rows)
        assert b"".join(dump(table)) == b"".join(texts)
        for phrase in {source for source, _, _ in rows} | {"a", "a b", "a\0", "zebra", ""}:
            assert table.lookup(phrase) == [entry for source, entry, _ in rows if source == phrase]


def test_the_papers_example_is_decoded_with_its_links(path):
    with packed(path, after_dictionary(EXAMPLE)) as table:
        (entry,) = table.lookup(" a  bacillus strain")
    assert entry.target == "une souche de bacille"
    assert entry.links == ((0, 0), (2, 1), (1, 3))


def test_high_ranks_long_phrases_and_frequent_numbers_survive(path):
    long = " ".join(f"w{n}" for n in range(255))
    text = "".join(f"a ||| w{n} ||| 0.{n % 3}25 ||| 0-0 ||| {n}\n" for n in range(300))
    text += f"{long} ||| {long} ||| 1 ||| 254-0 0-254 200-254\n"
    with packed(path, text.encode()) as table:
        assert b"".join(dump(table)).decode() == text
        assert table.lookup("a")[299] == ("w299", (0.225,), ((0, 0),), (299,))
        assert isinstance(table.lookup("a")[299].counts[0], int)
        assert table.lookup(long)[0].links == ((254, 0), (0, 254), (200, 254))


def test_a_byte_order_mark_and_a_missing_last_newline_are_kept(path):
    text = "\ufeffa ||| x ||| 1\nb|||y|||2".encode()
    with packed(path, text) as table:
        assert b"".join(dump(table)) == text
        assert [table.lookup(phrase)[0].target for phrase in "ab"] == ["x", "y"]


def test_threads_share_a_table(path):
    with packed(path, after_dictionary(EXAMPLE)) as table, ThreadPoolExecutor(4) as pool:
        found = list(pool.map(table.lookup, ["a", "of"] * 200))
        assert found == [table.lookup("a"), table.lookup("of")] * 200


def test_a_closed_table_says_so(path):
    table = packed(path, EXAMPLE.encode())
    table.close()
    with pytest.raises(BitextError, match="closed"):
        table.lookup("zebra")


def test_any_changed_or_missing_byte_is_an_error(path, tmp_path):
    packed(path, EXAMPLE.encode()).close()
    whole = path.read_bytes()
    for place in range(0, len(whole), 7):
        flipped = whole[:place] + bytes([whole[place] ^ 4]) + whole[place + 1 :]
        for number, data in enumerate([flipped, whole[:place]]):
            broken = tmp_path / f"broken-{place}-{number}"
            broken.write_bytes(data)
            with pytest.raises(BitextError, match=r"broken.*damaged"):
                PhraseTable(broken).lookup("a bacillus strain")


def test_a_refused_table_leaves_the_old_file_as_it_was(tmp_path):
    path = tmp_path / "table"
    path.write_text("old")
    with pytest.raises(BitextError, match="line 2"):
        write_table([EXAMPLE.encode(), b"nonsense\n"], path, origin="text")
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]
