import pytest

from bitextidx.errors import BitextError
from bitextidx.formats.job import Job
from bitextidx.store.layout import LEFT
from bitextidx.store.snapshot import open_snapshot
from bitextidx.terms.consistency import TermChecker, read_terms


@pytest.fixture(scope="module")
def checker(memory):
    return TermChecker(open_snapshot(memory), LEFT)


def test_a_second_translation_is_found_with_its_position(checker):
    usage = checker.usage("Invoice")
    assert usage.is_inconsistent
    assert [(r.text, len(r.hits)) for r in usage.renderings] == [("factura", 10), ("recibo", 1)]
    assert usage.renderings[1].hits[0].position == "51:2"


@pytest.mark.parametrize("term", ["house", "report", "European Union", "zebra", "a|b*"])
def test_one_translation_in_any_of_its_forms_or_none_is_consistent(checker, term):
    assert not checker.usage(term).is_inconsistent


def test_function_words_at_the_edge_of_a_translation_are_cut(checker):
    assert [r.text for r in checker.usage("the railway").renderings] == ["vía férrea"]


def test_the_glossary_holds_the_listed_terms_alone(checker):
    usages = [checker.usage("invoice"), checker.usage("zebra")]
    (entry,) = checker.glossary(usages, min_count=2, min_confidence=0.3)
    assert (entry.source, entry.target, entry.count) == ("invoice", "factura", 10)
    assert entry.confidence == pytest.approx(20 / 21)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_list_is_read_as_people_save_it(tmp_path, encoding):
    text = "# mine\r\ncafé\tcoffee\r\n\r\n  vía   férrea \r\ncafé"
    (tmp_path / "terms.txt").write_bytes(text.encode(encoding))
    assert read_terms(tmp_path / "terms.txt", Job()) == ["café", "vía férrea"]


def test_a_list_without_terms_is_refused(tmp_path):
    (tmp_path / "terms.txt").write_text("\n# none\n")
    with pytest.raises(BitextError, match="no terms"):
        read_terms(tmp_path / "terms.txt", Job())
