"""What files know of their pairs: read into `meta` and `markup`, and written out again."""

import csv
import json
from xml.sax.saxutils import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bitextidx.formats import limits
from bitextidx.formats.batch import Batch, turned
from bitextidx.formats.fields import iso_date
from bitextidx.formats.languages import closeness
from bitextidx.formats.reading import read
from bitextidx.formats.writing import render
from tests.formats.samples import (
    EN_ES,
    PAIRS,
    PO_HEADER,
    TEXT_FORMATS,
    mo,
    pairs_in,
    table,
    tmx_of,
    tu,
    xliff2,
    xliff_of,
)
from tests.formats.tmx_rules import faults_in, units_in

RICH = tmx_of(
    '<tu tuid="7" creationdate="20200102T030405Z" creationid="ana" changedate="20240506T070809Z"'
    ' changeid="ben" usagecount="3"><prop type="x-client">Acme</prop><note>First\nof two</note>'
    '<prop type="x-client" xml:lang="es">Beta &amp; Co</prop><prop type="x-empty"/>'
    '<note>Last</note><tuv xml:lang="EN-us"><prop type="x-before">Go.</prop>'
    '<seg>Delete <ph x="1">%s</ph>?</seg></tuv>'
    '<tuv xml:lang="es-MX" changeid="eva"><seg>¿Eliminar <ph x="1">%s</ph>?</seg></tuv></tu>'
)


def meta_in(path, **options):
    return [meta for batch in read([path], **options) for meta in batch.meta]


def exported(path, format="tmx", **options):
    reading = read([path], **options)
    batches = list(reading)
    fields = list({key: None for batch in batches for meta in batch.meta or () for key in meta})
    return "".join(render(batches, format, reading.langs, fields))


def test_a_tmx_unit_gives_its_attributes_properties_notes_and_tags(save):
    assert meta_in(save("a.tmx", RICH), langs=EN_ES) == [
        {
            "id": "7",
            "created": "2020-01-02T03:04:05Z",
            "creationid": "ana",
            "changed": "2024-05-06T07:08:09Z",
            "author": "ben",
            "usagecount": "3",
            "x-client": "Acme\nBeta & Co",
            "note": "First\nof two\nLast",
            "source.x-before": "Go.",
            "source.lang": "en-US",
            "target.author": "eva",
            "target.lang": "es-MX",
        }
    ]


def test_a_target_s_date_and_author_stand_for_a_unit_that_has_none(save):
    unit = tu(("en", "a"), ("es", "x")).replace(
        '"es"', '"es" changeid="eva" changedate="20240506T070809Z"'
    )
    assert meta_in(save("a.tmx", tmx_of(unit))) == [
        {"author": "eva", "changed": "2024-05-06T07:08:09Z"}
    ]


@pytest.mark.parametrize(
    "name", ["a.tmx", "a.xlf", "a.po", "a.csv", "a.tsv", "a.jsonl", "bars.txt"]
)
def test_a_plain_file_has_no_metadata(save, name):
    [batch] = read([save(name, TEXT_FORMATS[name](PAIRS))], langs=EN_ES)
    assert batch.meta is None and batch.markup is None


ODD_UNITS = [
    tu(("en", 'One<ph type="lb"/>two<ph/>Three'), ("es", '<hi type="b">Uno <it pos="end"/></hi>y')),
    tu(
        ("en", '<bpt i="1">&lt;a t="<sub>Tip<ph/></sub>"></bpt>b<ept i="1"/>'),
        ("es", "x<ut>y</ut>"),
    ),
    tu(("en", "file"), ("es", "archivo"), ("es", "fichero")),
    tu(("en", "a"), ("es", "x")).replace(
        "<tu>", '<tu tuid="" creationdate="soon" changedate="2024-01-02">'
    ),
    tu(("es", "y"), ("en", "b")).replace(
        "<tu>",
        '<tu tuid="1"><prop type="id">2</prop><prop type="source.x">3</prop>'
        '<prop type="created">4</prop>',
    ),
    tu(("en", "c"), ("es", "z")).replace("<seg>", "<note>same</note><note>again</note><seg>"),
]


@pytest.mark.parametrize("text", [RICH, tmx_of("".join(ODD_UNITS))], ids=["rich", "odd"])
@pytest.mark.parametrize("turn", [False, True])
def test_a_tmx_export_has_the_same_units_whichever_way_round(save, text, turn):
    batches = turned(read([save("a.tmx", text)], langs=EN_ES), turn)
    result = "".join(render(batches, "tmx", EN_ES[::-1] if turn else EN_ES))
    assert units_in(result) == units_in(text) and not faults_in(result)


def test_the_rules_of_tmx_catch_a_fault():
    assert faults_in(tmx_of(tu(("en", "<bpt/>"))))


def test_every_real_tmx_file_comes_back_valid_and_with_its_units(shared):
    with open(shared / "files" / "expected.tsv", encoding="utf-8") as listing:
        rows = csv.DictReader(listing, delimiter="\t", quoting=csv.QUOTE_NONE)
        memories = [row for row in rows if row["file"].endswith(".tmx")]
    assert memories
    for row in memories:
        path, langs = shared / "files" / row["file"], (row["source"], row["target"])
        data = path.read_bytes()
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8")
        units = units_in(
            text, lambda tag, langs=langs: any(closeness(lang, tag) > 1 for lang in langs)
        )
        result = exported(path, langs=langs)
        assert units_in(result) == [unit for unit in units if len(unit[-1]) > 1], path.name
        assert not faults_in(result), path.name


def test_every_real_file_exports_as_valid_tmx_with_the_same_text(shared, save):
    with open(shared / "files" / "expected.tsv", encoding="utf-8") as listing:
        rows = list(csv.DictReader(listing, delimiter="\t", quoting=csv.QUOTE_NONE))
    for row in rows:
        path, langs = shared / "files" / row["file"], (row["source"], row["target"])
        result = exported(path, langs=langs)
        assert not faults_in(result), path.name
        assert pairs_in(save("a.tmx", result), langs=langs) == pairs_in(path, langs=langs), (
            path.name
        )


PIECES = st.one_of(
    st.text(' \nabA.<&"', max_size=3).map(escape),
    st.sampled_from(["<ph/>", '<ph type="lb">br</ph>', '<bpt i="1">b</bpt>', "<hi>c<ph/></hi>"]),
)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(PIECES, max_size=6), st.lists(st.text(' \n\tx<"', max_size=3), max_size=3))
def test_any_codes_and_repeated_properties_come_back(tmp_path_factory, pieces, values):
    properties = "".join(f'<prop type="p">{escape(value)}</prop>' for value in values)
    text = tmx_of(
        tu(("en", "".join(pieces) + "z"), ("es", "x")).replace("<tu>", f"<tu>{properties}")
    )
    path = tmp_path_factory.getbasetemp() / "codes.tmx"
    path.write_bytes(text.encode())
    assert units_in(exported(path)) == units_in(text)


def test_the_header_comes_back_and_a_third_language_is_reported(save):
    header = '<header srclang="en" datatype="html"><prop type="x-name">Mine</prop></header>'
    text = tmx_of(tu(("en", "a"), ("es", "x"), ("fr", "y"))).replace(
        '<header srclang="en"/>', header
    )
    reading = read([save("a.tmx", text)], langs=EN_ES)
    result = "".join(render(reading, "tmx", EN_ES))
    assert 'datatype="html"' in result and "Mine" in result and not faults_in(result)
    assert reading.notes[0].endswith("its text in fr is not kept")


def test_omegat_s_codes_leave_the_text_and_come_back(save):
    text = tmx_of(tu(("en", escape("<f0>One</f0><br1/>two <x1> <h1>a</h1>")), ("es", "x")))
    assert pairs_in(save("a.tmx", text)) == [("One two <x1> <h1>a</h1>", "x")]
    assert units_in(exported(save("a.tmx", text))) == units_in(text)


def test_xliff_gives_ids_states_notes_and_codes_for_tmx(save):
    unit = (
        '<trans-unit id="u1"><source>\n  <g id="b">Save</g>\n'
        '  <x id="n" equiv-text="{0}"/> now\n</source>'
        '<target state="final"><x id="n" equiv-text="{0}"/> <g id="b">ya</g></target>'
        "<note>A verb</note>"
        '<context-group><context context-type="sourcefile">a.html</context>'
        '<context context-type="linenumber">5</context></context-group></trans-unit>'
    )
    path = save("a.xlf", xliff_of(unit))
    assert meta_in(path) == [
        {"id": "u1", "state": "final", "note": "A verb", "reference": "a.html:5"}
    ]
    result = exported(path)
    assert '<seg><bpt i="1" x="1"/>Save<ept i="1"/> <ph>{0}</ph>now</seg>' in result
    assert '<seg><ph>{0}</ph> <bpt i="1" x="1"/>ya<ept i="1"/></seg>' in result


def test_xliff_2_gives_its_notes_and_its_native_codes(save):
    data = '<originalData><data id="d">&lt;br/></data></originalData>'
    head = f'<unit id="u"><notes><note>Hi</note></notes>{data}'
    path = save(
        "a.xlf",
        xliff2([("a@b", "x")]).replace("<unit>", head).replace("@", '<ph id="1" dataRef="d"/>'),
    )
    assert pairs_in(path) == [("a b", "x")] and meta_in(path) == [{"id": "u", "note": "Hi"}]
    assert 'a<ph type="lb">&lt;br/&gt;</ph>b' in exported(path)


def test_catalogs_give_contexts_references_and_comments(save):
    entry = (
        '\n# Mine\n#. Theirs\n#: a.c:1 b.c:2\n#, c-format\nmsgctxt "menu"\nmsgid "a"\nmsgstr "x"\n'
    )
    assert meta_in(save("a.po", PO_HEADER + entry)) == [
        {
            "context": "menu",
            "note": "Mine\nTheirs",
            "reference": "a.c:1\nb.c:2",
            "flags": "c-format",
        }
    ]
    assert meta_in(save("a.mo", mo([("menu\x04a", "x")]))) == [{"context": "menu"}]


def test_wordfast_gives_its_fields_and_its_tags(save):
    path = save("a.txt", "20240102~030405\tAna\t2\tEN\t&tA;a\tES\tx\tLaw\n")
    assert meta_in(path) == [
        {"created": "2024-01-02T03:04:05Z", "author": "Ana", "usagecount": "2", "attribute2": "Law"}
    ]
    assert "<seg><ph>&amp;tA;</ph>a</seg>" in exported(path)


def test_a_table_gives_its_other_columns_but_not_its_other_languages(save):
    rows = [
        ("ID", "en", "es", "fr", "Client", "Updated"),
        (1, "a", "x", "y", "Acme", "2024-01-02 03:04"),
    ]
    assert meta_in(save("a.csv", table(rows)), langs=EN_ES) == [
        {"id": "1", "Client": "Acme", "changed": "2024-01-02T03:04:00Z"}
    ]


def test_a_json_object_gives_its_other_keys(save):
    record = {"en": "a", "es": "x", "score": 0.5, "ok": True, "job": {"client": "Acme"}, "no": None}
    assert meta_in(save("a.jsonl", json.dumps(record))) == [
        {"score": "0.5", "ok": "true", "job.client": "Acme"}
    ]


@pytest.mark.parametrize("format", ["tmx", "tsv", "csv", "jsonl"])
@pytest.mark.parametrize("langs", [EN_ES, ("en", "id")])
def test_metadata_is_exported_as_text_and_reads_back(save, format, langs):
    meta = [
        {"id": "=1+1", "author": '<b a="1">', "note": "a\tb\nc", "created": "2020-01-02T03:04:05Z"},
        {"target.lang": f"{langs[1]}-MX", "source.place": "@3"},
    ]
    fields = [*meta[0], *meta[1]]
    text = "".join(render([Batch("a", ["a", "b"], ["x", "y"], meta=meta)], format, langs, fields))
    assert meta_in(save(f"a.{format}", text)) == meta
    assert "'=1+1" in text if format in ("tsv", "csv") else "=1+1" in text


def test_fields_past_a_limit_are_left_out_and_reported(save):
    records = [{"en": "a", "es": "x", "long": "v" * (limits.FIELD_VALUE + 1)}]
    records += [{"en": "a", "es": "x", "meta": {f"k{n}": 1}} for n in range(limits.FIELDS)]
    reading = read([save("a.jsonl", "\n".join(map(json.dumps, records)))])
    [batch] = reading
    assert batch.meta[0] == batch.meta[-1] == {} and batch.meta[1] == {"k0": "1"}
    assert reading.skipped == {"fields of metadata past a limit": 2}


@pytest.mark.parametrize(
    ("text", "date"),
    [
        ("20240102T030405Z", "2024-01-02T03:04:05Z"),
        ("2024-01-02 03:04:05.5-01:30", "2024-01-02T04:34:05Z"),
        ("2024/01/02", "2024-01-02"),
        ("01/02/2024", None),
        ("20241302T000000Z", None),
    ],
)
def test_dates_become_iso_8601_only_where_they_are_unambiguous(text, date):
    assert iso_date(text) == date


def test_a_date_that_could_be_read_two_ways_stays_text_with_a_note(save):
    reading = read([save("a.csv", "en,es,created\na,x,01/02/2024\n")])
    assert next(iter(reading)).meta == [{"created-text": "01/02/2024"}]
    assert "line 2" in reading.notes[0]
