"""Requests are made as Weblate and Virtaal make them: the text is one quoted step of the path."""

from urllib.parse import quote

import pytest

import bitextidx


def ask(client, text, languages="en/es", root="/tmserver", **parameters):
    return client.get(f"{root}/{languages}/unit/{quote(text, safe='')}", params=parameters)


@pytest.mark.parametrize("root", ["/tmserver", "/api/v1"])
def test_languages_are_listed_as_weblate_spells_them(client, root):
    tags = ["ar", "en", "en_us", "es", "pt", "pt_br"]
    listed = client.get(f"{root}/languages/").json()
    assert listed == {"sourceLanguages": tags, "targetLanguages": tags}


@pytest.mark.parametrize("root", ["/tmserver", "/api/v1", "/api/v1/"])
def test_a_unit_is_found_by_path_and_by_query(client, root):
    text = "The debate is closed."
    best = {"source": text, "target": ask(client, text).json()[0]["target"]}
    assert "debate" in best["target"] != text
    by_query = client.get(f"{root}/en/es/unit/", params={"source": text}).json()
    assert ask(client, text, root=root).json() == by_query
    assert by_query[0] == best | {"quality": 100, "rank": 100}
    assert ask(client, best["target"], "es/en", root).json()[0]["target"] == text


@pytest.mark.parametrize("languages", ["en/pt_BR", "en_US/pt_br", "en/pt", "EN/pt-BR"])
@pytest.mark.parametrize("text", ["Open and/or save 100% of it?", "A house\r\nof two\0 lines"])
def test_any_text_and_any_spelling_of_a_tag_arrive_whole(client, languages, text):
    (unit,) = ask(client, text, languages).json()
    assert (unit["source"], unit["quality"]) == (text, 100)


def test_similarity_and_number_are_bounded(client):
    text = "The Council has approved the report."
    assert min(unit["quality"] for unit in ask(client, text).json()) >= 70
    assert ask(client, text, min_similarity=99).json() == []
    assert len(ask(client, text, min_similarity=1).json()) == 5
    qualities = [
        u["quality"] for u in ask(client, text, min_similarity=1, max_candidates=99).json()
    ]
    assert len(qualities) == 30
    assert qualities == sorted(qualities, reverse=True)


def test_no_match_is_an_empty_list_and_an_unknown_language_is_not_found(client):
    assert ask(client, "Zebras yawn loudly").json() == []
    assert ask(client, " ").json() == []
    assert ask(client, "La casa", "es/ar").json() == []
    assert ask(client, "house", "en/de").status_code == 404
    assert ask(client, "house", "en/pt_PT").status_code == 404


def test_the_question_with_which_weblate_checks_its_settings_is_answered(client):
    assert ask(client, "test", "en/de").json() == []


def test_all_indexes_of_the_two_languages_answer_together(connect, sample_index, tmp_path):
    pairs = [("Se acabó.", "The debate is closed.")]
    bitextidx.build_from_pairs(pairs, tmp_path / "more.btx", langs=("es", "en"))
    client = connect([sample_index, tmp_path / "more.btx"])
    units = ask(client, "The debate is closed.", min_similarity=100).json()
    assert len(units) == 2
    assert units[1]["target"] == "Se acabó."


def test_among_equals_a_real_translation_leads_and_then_the_newest(connect, tmp_path):
    for name, target, year in [("a", "Save", 2030), ("b", "Salvar", 2012), ("c", "Guardar", 2025)]:
        pairs = [("Save", target, {"changed": f"{year}-01-01T00:00:00Z"})]
        bitextidx.build_from_pairs(pairs, tmp_path / f"{name}.btx", langs=("en", "es"))
    units = ask(connect(sorted(tmp_path.glob("*.btx"))), "Save").json()
    assert [unit["target"] for unit in units] == ["Guardar", "Salvar", "Save"]


def test_a_masked_placeholder_is_masked_in_the_answer_too(connect, tmp_path):
    pairs = [("Delete <b>%s</b>?", "¿Eliminar <b>%s</b>?")]
    bitextidx.build_from_pairs(pairs, tmp_path / "a.btx", langs=("en", "es"))
    text = "Delete [X7X][X10X][X12X]?"
    (unit,) = ask(connect([tmp_path / "a.btx"]), text, min_similarity=100).json()
    assert (unit["source"], unit["target"]) == (text, "¿Eliminar [X7X][X10X][X12X]?")


def tmx(folder, *units):
    """An index of units, each a dict from a language to the content of its <seg>."""
    body = "".join(
        "<tu>"
        + "".join(f'<tuv xml:lang="{k}"><seg>{v}</seg></tuv>' for k, v in u.items())
        + "</tu>"
        for u in units
    )
    text = f'<tmx version="1.4"><header srclang="en"/><body>{body}</body></tmx>'
    (folder / "a.tmx").write_text(text, "utf-8")
    bitextidx.build([folder / "a.tmx"], folder / "a.btx", langs=("en", "pt"))
    return folder / "a.btx"


def test_a_mask_stands_for_an_inline_code_too(connect, tmp_path):
    unit = {
        "en": 'Move <ph x="1">%s</ph> to <ph x="2">%d</ph>?',
        "pt": 'Para <ph x="2">%d</ph> mover <ph x="1">%s</ph>?',
    }
    client = connect([tmx(tmp_path, unit)])
    best = ask(client, "Move [X5X] to [X11X]?", "en/pt").json()[0]
    assert (best["target"], best["quality"]) == ("Para [X11X] mover [X5X]?", 100)
    best = ask(client, "Para [X5X] mover [X14X]?", "pt/en").json()[0]
    assert (best["target"], best["quality"]) == ("Move [X14X] to [X5X]?", 100)


def test_the_regions_of_single_pairs_count_too(connect, tmp_path):
    units = [{"en": "The file", "pt-PT": "O ficheiro"}, {"en": "The file", "pt-BR": "O arquivo"}]
    client = connect([tmx(tmp_path, *units)])
    assert {"pt_br", "pt_pt"} <= set(client.get("/tmserver/languages/").json()["targetLanguages"])
    for code, target in (("pt_br", "O arquivo"), ("pt_pt", "O ficheiro")):
        found = ask(client, "The file", f"en/{code}").json()
        assert (found[0]["target"], [unit["quality"] for unit in found]) == (target, [100, 99])
