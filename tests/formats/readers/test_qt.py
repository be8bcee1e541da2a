import pytest

from bitextidx.errors import BitextError
from tests.formats.readers.results import EN_DE, Result

DOOR = "<source>The door is open.</source><translation>Die Tür ist offen.</translation>"


def ts(*messages, root='language="de_DE"'):
    body = "".join(f"<message>{message}</message>" for message in messages)
    return f"<!DOCTYPE TS>\n<TS {root}><context><name>Main</name>{body}</context></TS>"


def test_finished_messages_are_pairs_and_others_are_counted(save):
    content = ts(
        f"{DOOR}<comment>state</comment><extracomment>Shown once</extracomment>",
        '<source>a</source><translation type="unfinished">b</translation>',
        '<source>a</source><translation type="vanished">b</translation>',
        '<source>a</source><translation type="unfinished"><numerusform/></translation>',
    )
    result = Result(save("a.ts", content))
    assert (result.langs, len(result.pairs)) == (("en", "de-DE"), 1)
    assert result.meta == [{"context": "Main", "disambiguation": "state", "note": "Shown once"}]
    assert result.skipped == {"unfinished": 1, "obsolete": 1, "untranslated": 1}


def test_each_plural_form_and_length_is_a_pair(save):
    content = ts(
        """<source>%n file(s)<byte value="x9"/><byte value="33"/></source><translation>
        <numerusform>%n Datei</numerusform><numerusform variants="yes">
        <lengthvariant>%n Dateien</lengthvariant><lengthvariant>%n Dat.</lengthvariant>
        </numerusform></translation>"""
    )
    forms = ["%n Datei", "%n Dateien", "%n Dat."]
    assert Result(save("a.ts", content)).pairs == [("%n file(s)\t!", form) for form in forms]


@pytest.mark.parametrize("root", ["", 'language="en_US"'])
def test_the_name_gives_the_language_where_the_file_does_not(save, root):
    assert Result(save("app_de.ts", ts(DOOR, root=root))).langs == EN_DE


def test_a_folder_gives_only_the_wanted_language(save, tmp_path):
    save("app_de.ts", ts(DOOR))
    save("app_fr.ts", ts(DOOR.replace("Die Tür ist offen", "La porte"), root='language="fr"'))
    save(
        "app_en.ts", ts(DOOR.replace("Die Tür ist offen", "The door is open"), root='language="en"')
    )
    assert Result(tmp_path, langs=EN_DE).pairs == [("The door is open.", "Die Tür ist offen.")]
    with pytest.raises(BitextError):
        Result(tmp_path, langs=("de", "it"))
