import pytest

from bitextidx.errors import BitextError
from bitextidx.formats.reading import read
from tests.formats.samples import EN_ES, PAIRS, pairs_in, pairs_of, xliff, xliff2, xliff_of


def seg(mid, text):
    return f'<mrk mtype="seg" mid="{mid}">{text}</mrk>'


@pytest.fixture
def pairs_of_unit(save):
    def read_unit(content, root=""):
        return pairs_in(save("a.xlf", xliff_of(f"<trans-unit>{content}</trans-unit>", root)))

    return read_unit


def test_segments_pair_by_id_and_not_by_order(pairs_of_unit):
    assert pairs_of_unit(
        f"<source>A. B. C.</source><seg-source><g>{seg(1, 'A.')}</g>{seg(2, 'B.')}{seg(3, 'C.')}"
        f"</seg-source><target>{seg(2, 'Y.')}{seg(1, 'X.')}</target>"
    ) == [("A.", "X."), ("B.", "Y.")]


@pytest.mark.parametrize("deleted", ['mtype="x-sdl-deleted"', 'mtype="x-mq-tc" mq:tctype="del"'])
def test_deletions_suggestions_and_old_versions_are_not_text(pairs_of_unit, deleted):
    other = "<source>b</source><target>y</target>"
    assert pairs_of_unit(
        f"<source>a</source><target><mrk {deleted}>old</mrk><mrk>new</mrk></target>"
        f"<alt-trans>{other}</alt-trans><mq:minorversions>{other}</mq:minorversions>"
    ) == [("a", "new")]


def test_braces_are_tags_only_in_files_from_phrase(pairs_of_unit):
    unit = "<source>{1>Big&lt;1} {2}cat</source><target>x</target>"
    assert pairs_of_unit(unit, 'xmlns:m="http://www.memsource.com/mxlf/2.0"') == [("Big cat", "x")]
    assert pairs_of_unit(unit) == [("{1>Big<1} {2}cat", "x")]


def test_indentation_is_text_only_where_it_is_preserved(pairs_of_unit):
    unit = '<source>\n  a\n  b\n</source><target xml:space="preserve">x\n y</target>'
    assert pairs_of_unit(unit) == [("a b", "x\n y")]


def test_units_without_a_translation_are_counted(save):
    units = [
        "><source>a</source>",
        '><source>b</source><target state="needs-translation">b</target>',
        ' translate="no"><source>c</source><target>c</target>',
        "><source>OK</source><target>OK</target>",
    ]
    text = xliff_of("".join(f"<trans-unit{unit}</trans-unit>" for unit in units))
    reading = read([save("a.xlf", text)])
    assert pairs_of(reading) == [("OK", "OK")]
    assert reading.skipped == {"untranslated": 2, "marked not to be translated": 1}


def test_xliff_2_keeps_code_points_and_the_text_inside_codes(save):
    text = xliff2([("MARKUP", "x")]).replace("MARKUP", '<pc>a<cp hex="0001"/></pc><ph/> b')
    assert pairs_in(save("a.xlf", text)) == [("a\x01 b", "x")]


def test_the_namespace_may_have_a_prefix(save):
    text = xliff([("a", "x")]).replace("<", "<x:").replace("<x:/", "</x:")
    assert pairs_in(save("a.xml", text)) == [("a", "x")]


def test_each_file_element_has_its_own_languages(save):
    parts = "".join(
        f'<file source-language="{source}" target-language="{target}"><trans-unit>'
        f"<source>{source}</source><target>{target}</target></trans-unit></file>"
        for source, target in [EN_ES, ("en", "fr"), ("es", "en")]
    )
    path = save("a.xlf", f"<xliff>{parts}</xliff>")
    assert pairs_in(path, langs=EN_ES) == [EN_ES, EN_ES]
    with pytest.raises(BitextError, match="en, es, fr"):
        read([path])


@pytest.mark.parametrize("attribute", ["", ' target-language="en"'])
def test_a_missing_target_language_comes_from_the_name_or_the_user(save, attribute):
    text = xliff(PAIRS).replace(' target-language="es"', attribute)
    assert read([save("messages.es.xlf", text)]).langs == EN_ES
    with pytest.raises(BitextError, match="only one language, en"):
        read([save("messages.xlf", text)])
    assert pairs_in(save("messages.xlf", text), langs=EN_ES) == PAIRS


def test_stated_languages_are_never_relabelled(save):
    with pytest.raises(BitextError, match="en, es"):
        pairs_in(save("a.xlf", xliff(PAIRS)), langs=("en", "fr"))


def unit_of(attributes, target_attributes="", after="", target="x"):
    sides = f"<source>a</source><target {target_attributes}>{target}</target>"
    return f"<trans-unit {attributes}>{sides}{after}</trans-unit>"


def trados_unit(attributes, target="x"):
    after = f'<seg-source>{seg(1, "a")}</seg-source><sdl:seg-defs><sdl:seg id="1" {attributes}/>'
    return unit_of("", "", f"{after}</sdl:seg-defs>", seg(1, target))


@pytest.mark.parametrize(
    ("unit", "reason"),
    [
        (unit_of("", 'state="rejected"'), "rejected"),
        (unit_of("", 'state="translated" state-qualifier="rejected-grammar"'), "rejected"),
        (unit_of("", 'state="needs-translation"'), "stale"),
        (unit_of("", 'state-qualifier="fuzzy-match"'), "fuzzy"),
        (unit_of("", 'state="final" state-qualifier="fuzzy-match"'), None),
        (unit_of('approved="yes"', 'state-qualifier="fuzzy-match"'), None),
        (unit_of("", 'state="needs-review-translation"'), None),
        (trados_unit('conf="RejectedSignOff"'), "rejected"),
        (trados_unit('origin="tm" percent="85"'), "fuzzy"),
        (trados_unit('origin="source"', "a"), "untranslated"),
        (trados_unit('conf="Translated" origin="source"', "a"), None),
        (trados_unit('conf="Translated" origin="tm" percent="85"'), None),
        (trados_unit('conf="Draft" origin="interactive"'), None),
        (unit_of('mq:status="Rejected"'), "rejected"),
        (unit_of('mq:status="PreTranslated" mq:percent="75"'), "fuzzy"),
        (unit_of('mq:status="PreTranslated" mq:percent="101"'), None),
        (unit_of('mq:status="NotStarted"', target="a"), "untranslated"),
        (unit_of('m:confirmed="0" m:trans-origin="tm" m:score="0.8"'), "fuzzy"),
        (unit_of('m:confirmed="1" m:trans-origin="tm" m:score="0.8"'), None),
    ],
)
def test_rejected_stale_and_unconfirmed_fuzzy_units_are_no_translations(save, unit, reason):
    reading = read([save("a.xlf", xliff_of(unit + unit_of("")))])
    assert len(pairs_of(reading)) == 2 - bool(reason)
    assert list(reading.skipped) == ([reason] if reason else [])


def test_attributes_are_inherited_and_end_with_their_element(save):
    def unit(text, attributes=""):
        sides = f"<source>{text}\n a</source><target>x</target>"
        return f"<unit {attributes}><segment>{sides}</segment></unit>"

    yes = 'translate="yes"'
    text = (
        '<xliff version="2.0" srcLang="en" trgLang="es">'
        f'<file translate="no" xml:space="preserve"><group>{unit(1)}{unit(2, yes)}</group></file>'
        f'<file><group translate="no"><group {yes}>{unit(3)}</group>{unit(4)}</group>'
        f"{unit(5)}</file></xliff>"
    )
    assert [source for source, _ in pairs_in(save("a.xlf", text))] == ["2\n a", "3 a", "5 a"]


def test_a_segment_of_version_2_is_initial_unless_it_says_otherwise(save):
    assert pairs_in(save("a.xlf", xliff2([("a", "a"), ("b", "y")]))) == [("b", "y")]


@pytest.mark.parametrize(
    "code",
    [
        '<x id="1" ctype="lb"/>',
        '<x id="1" equiv-text="&#10;"/>',
        '<ph id="1" equiv-text="base64:Jmx0O2JyLyZndDs="/>',
        '<it id="1" pos="open">&lt;li></it>',
        '<g id="1" ctype="x-br"/>',
    ],
)
def test_a_code_for_a_line_break_parts_two_words(pairs_of_unit, code):
    assert pairs_of_unit(f"<source>one{code}two</source><target>x</target>") == [("one two", "x")]
