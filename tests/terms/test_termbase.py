import pytest

from bitextidx.errors import InputError
from bitextidx.terms.termbase import TermRule, read_termbase

RULES = [
    TermRule("file", ("archivo",), ("fichero",)),
    TermRule("computer", ("equipo", "ordenador")),
]
TBX = """<martif type="TBX" xml:lang="en"><text><body>
<termEntry><langSet xml:lang="en-US"><tig><term>file</term></tig></langSet>
<langSet xml:lang="es"><tig><term>archivo</term></tig><tig><term>fichero</term>
<termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote></tig></langSet></termEntry>
<termEntry><langSet xml:lang="es"><tig><term>equipo</term></tig><tig><term>ordenador</term></tig>
</langSet><langSet xml:lang="en-US"><tig><term>computer</term></tig></langSet></termEntry>
</body></text></martif>"""
TERMBASES = {
    "a.tbx": TBX,
    "roles.csv": "Term,Approved,Forbidden\nfile,archivo,fichero\ncomputer,equipo; ordenador,\n",
    "turned.csv": "id;Spanish (do not use);Spanish;French;English\n"
    "1;fichero;archivo;fichier;file\n2;;equipo|ordenador;ordinateur;computer\n",
    "long.csv": "Source term,Approved translations,Forbidden terms,Note\n"
    "file,archivo,fichero,noun\ncomputer,equipo / ordenador,,\n",
    "status.tsv": "Our terms\n\nen\tes\tstatus\nfile\tarchivo\tpreferred\n"
    "File\tfichero\tforbidden\n"
    "computer\tequipo\t\ncomputer\tordenador\tadmitted\n",
    "marks.csv": "en,es,Forbidden\nfile,archivo,no\nfile,fichero,yes\n"
    "computer,equipo;ordenador,no\n",
    "bare.txt": "# mine\nfile\tarchivo\tfichero\ncomputer\tequipo;ordenador\n",
    "commas.txt": "en,es,es_forbidden\nfile,archivo,fichero\ncomputer,equipo|ordenador,\n",
}


@pytest.fixture
def read(tmp_path):
    def read(name, text, langs=("en", "es"), encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read_termbase(tmp_path / name, langs)[0]

    return read


@pytest.mark.parametrize("name", TERMBASES)
def test_each_layout_gives_the_same_rules(read, name):
    assert read(name, TERMBASES[name]) == RULES


def test_a_workbook_is_read_without_its_sheet_of_notes(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["Ask Ana", "before changing this"])
    sheet = book.create_sheet()
    for line in TERMBASES["roles.csv"].splitlines():
        sheet.append(line.split(","))
    book.save(tmp_path / "a.xlsx")
    assert read_termbase(tmp_path / "a.xlsx", ("en", "es"))[0] == RULES


def test_a_tbx_is_read_in_the_other_direction_too(read):
    assert [rule.term for rule in read("a.tbx", TBX, ("es", "en"))] == [
        *("archivo", "fichero", "equipo", "ordenador")
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_list_is_read_as_people_save_it(read, encoding):
    text = "# mine\r\ncafé\r\n\r\n  vía   férrea \r\nCafé\r\nsí, señor"
    terms = [rule.term for rule in read("terms.txt", text, encoding=encoding)]
    assert terms == ["café", "vía férrea", "sí, señor"]


def test_a_comment_is_no_forbidden_translation(read):
    rules = read("omegat.txt", "file\tarchivo\tonly for what is on a disk\n")
    assert rules == [TermRule("file", ("archivo",))]


def test_a_definition_is_no_translation(read):
    assert read("a.csv", "Term,Definition\nfile,data on a disk\n") == [TermRule("file")]


def test_what_one_sense_approves_is_not_forbidden_by_another(read):
    text = "en,approved,forbidden\nkey,tecla,clave\nkey,clave,llave\n"
    assert read("a.csv", text) == [TermRule("key", ("tecla", "clave"), ("llave",))]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.txt", "\n# none\n", "no terms"),
        ("a.csv", "en,fr\nfile,fichier\n", "headed as es"),
        ("a.csv", "de,es\nDatei,archivo\n", "headed as en"),
        ("a.tbx", TBX.replace('"es"', '"fr"'), "fr"),
    ],
)
def test_a_termbase_that_does_not_fit_is_refused(read, name, text, cause):
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        read(name, text)
