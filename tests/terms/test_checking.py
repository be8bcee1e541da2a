import pytest

from bitextidx import check

TERMBASE = """en,approved,forbidden
file,archivo,fichero
file system,sistema de ficheros,
database,base de datos,
invalid,no válido,
deadline,plazo,
directory,directorio,carpeta
log,archivo de registro,registro
IT,TI,
"""
BACKGROUND = [
    ("the folder is here .", "la carpeta está aquí .", "0-0 1-1 2-2 3-3 4-4"),
    ("a folder and a lamp", "una carpeta y una lámpara", "0-0 1-1 2-2 3-3 4-4"),
]
# Each pair with its links, and then the term, the problem and what was used, if it has a finding.
CASES = [
    ("open file", "abrir archivo", "0-0 1-1", None),
    ("open Files", "abrir ARCHIVOS", "0-0 1-1", None),
    ("open file", "abrir archivo", "1-0", None),
    ("open file", "abrir Ar&chivo", "0-0", None),
    ("open files", "abrir documentos", "0-0 1-1", ("file", "missing", "documentos")),
    ("open file", "abrir", "0-0", ("file", "missing", "")),
    ("open file", "abrir file", "0-0 1-1", ("file", "missing", "file")),
    ("open files", "abrir ficheros", "0-0 1-1", ("file", "forbidden", "ficheros")),
    ("file", "archivo o ficheros", "0-0", ("file", "forbidden", "ficheros")),
    ("file , file", "archivo , documentos", "0-0 1-1 2-2", ("file", "missing", "documentos")),
    ("file , file", "archivo , él", "0-0 1-1", None),
    ("use -- file = x", "use -- file = x ya", "0-0 1-1 2-2", None),
    ("run File Roller", "ejecute File Roller", "0-0 1-1 2-2", None),
    ("file systems", "sistemas de ficheros", "0-2 1-0", None),
    ("databases", "bases de los datos", "0-0 0-3", None),
    ("database", "base militar", "0-0 0-1", ("database", "missing", "base militar")),
    ("invalid dates", "fechas no son válidas", "0-3 1-0", None),
    ("invalid name", "nombre válido", "0-1 1-0", ("invalid", "missing", "válido")),
    ("deadline", "plaza", "0-0", ("deadline", "missing", "plaza")),
    ("directory , folder", "directorio , carpeta", "0-0 1-1 2-2", None),
    ("log", "archivo de registro", "0-0 0-1 0-2", None),
    ("file it", "archivarlo", "0-0", None),
    ("in directory Open", "en directorioAbrir", "0-0 1-1 2-1", None),
    ("the Database class", "la clase Database", "0-0 1-2 2-1", None),
    ("database", "BaseDeDatos", "0-0", None),
    ("it rains", "llueve", "1-0", None),
    ("IT", "informática", "0-0", ("IT", "missing", "informática")),
]


def checked(index, folder, termbase, **options):
    (folder / "terms.csv").write_text(termbase, encoding="utf-8")
    return check(index, folder / "terms.csv", **options)


@pytest.fixture(scope="module")
def report(index_with_links, tmp_path_factory):
    index = index_with_links([case[:3] for case in CASES] + BACKGROUND)
    return checked(index, tmp_path_factory.mktemp("terms"), TERMBASE)


@pytest.mark.parametrize("number", range(len(CASES)), ids=lambda n: " = ".join(CASES[n][:2]))
def test_a_pair_has_a_finding_only_if_it_departs(report, number):
    found = [(f.term, f.problem, f.used) for f in report.findings if f.hit.pair == number + 1]
    assert found == list(filter(None, CASES[number][3:]))


def test_a_forbidden_term_is_marked_where_it_stands(report):
    (hit,) = (f.hit for f in report.findings if f.hit.target == "archivo o ficheros")
    assert hit.target_spans == ((10, 18),)


@pytest.mark.parametrize(
    ("lang", "approved", "passing", "failing"),
    [
        ("de", "Datei", "Dateinamen", "Daten"),
        ("de", "gültig", "gültigen", "ungültig"),
        ("fi", "tiedosto", "tiedostoista", "asiakirja"),
        ("ru", "файл", "файлами", "документ"),
        ("zh", "文 件", "打 开 文 件", "文 本 附 件"),
        ("ko", "파일", "파일을", "문서를"),
    ],
)
def test_each_language_has_its_own_forms(
    index_with_links, tmp_path, lang, approved, passing, failing
):
    index = index_with_links([("term", passing, "0-0"), ("term", failing, "0-0")], ("en", lang))
    report = checked(index, tmp_path, f"en,{lang}\nterm,{approved}\n")
    assert [finding.hit.target for finding in report.findings] == [failing]


def test_a_term_without_translations_is_held_to_its_commonest(memory, tmp_path):
    report = checked(memory, tmp_path, "Invoice\nreport\nzebra\na|b*\n")
    assert [(f.term, f.problem, f.used, f.hit.position) for f in report.findings] == [
        ("Invoice", "inconsistent", "recibo", "51:2")
    ]
    assert [usage.total for usage in report.terms] == [11, 11, 0, 0]


def test_a_stray_spot_is_no_inconsistency(index_with_links, tmp_path):
    pairs = [("butter", "manteca", "0-0")] * 40
    pairs += [("fresh butter", "manteca fresca", "1-1")] * 5 + [("butter up", "adular", "0-0")]
    assert checked(index_with_links(pairs), tmp_path, "butter\n").findings == []


def test_terms_in_the_wrong_language_are_not_passed_in_silence(memory, tmp_path):
    assert "--from es" in checked(memory, tmp_path, "factura,invoice\n").notes[-1]
    assert checked(memory, tmp_path, "factura,invoice\n", lang="es").terms[0].total == 10


def test_a_common_phrase_in_another_sense_is_named_and_left_out(index_with_links, tmp_path):
    pairs = [("package", "paquete", "0-0")] * 60 + [
        ("package leaflet", "prospecto", "0-0 1-0")
    ] * 20
    pairs += [("packages", "embalaje", "0-0")] * 10 + [("big package", "bulto", "1-0")]
    termbase = "en,approved,forbidden\npackage,paquete,embalaje\n"
    (usage,) = checked(index_with_links(pairs), tmp_path, termbase).terms
    assert [finding.used for finding in usage.findings] == ["embalaje"] * 10 + ["bulto"]
    assert usage.other_senses == {"package leaflet": 20}


def test_a_translation_that_serves_only_as_a_modifier_is_left_out(index_with_links, tmp_path):
    pairs = [("computer", "equipo", "0-0")] * 40 + [("computer", "máquina", "0-0")] * 10
    pairs += [(f"computer part{n}", f"pieza{n} informática", "0-1 1-0") for n in range(10)]
    (usage,) = checked(index_with_links(pairs), tmp_path, "en,approved\ncomputer,equipo\n").terms
    assert [finding.used for finding in usage.findings] == ["máquina"] * 10
    assert usage.other_senses == {"computer as informática": 10}


def test_a_common_word_that_is_spotted_once_is_no_inconsistency(index_with_links, tmp_path):
    pairs = [("butter", "manteca", "0-0")] * 5 + [("eat butter", "comer", "1-0")]
    pairs += [("eat .", "comer .", "0-0 1-1")] * 30
    assert checked(index_with_links(pairs), tmp_path, "butter\n").findings == []
