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
