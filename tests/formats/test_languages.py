import subprocess
import sys

import pytest

from bitextidx.errors import BitextError
from bitextidx.formats.files.names import language_of, language_pair_of
from bitextidx.formats.languages import checked, match_language, recognize


@pytest.mark.parametrize(
    ("asked", "available", "expected"),
    [
        ("EN", ["en-US", "es"], "en-US"),
        ("pt_br", ["pt", "pt-BR"], "pt-BR"),
        ("pt", ["pt-BR", "pt"], "pt"),
        ("pt-BR", ["pt-PT", "pt"], "pt"),
        ("pt", ["pt-BR", "pt-PT"], None),
        ("zh-Hant", ["zh-CN", "zh-TW"], "zh-TW"),
        ("ger", ["en", "de"], "de"),
        ("Spanish", ["en", "es"], "es"),
        ("iw", ["en", "he"], "he"),
        ("fr", ["en", "es"], None),
        ("", ["en", "es"], None),
    ],
)
def test_matching_takes_any_spelling_and_the_closest_region(asked, available, expected):
    assert match_language(asked, available) == expected


def test_matching_two_letter_codes_loads_no_language_data():
    script = (
        "import sys; from bitextidx.formats.languages import match_language;"
        "assert match_language('ES', ['en-US', 'es-MX']); sys.exit('babel' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize(
    ("label", "tag"),
    [
        ("Español", "es"),
        ("Inglés", "en"),
        ("Portuguese (Brazil)", "pt-BR"),
        ("English (US)", "en-US"),
        ("Chinese (Simplified)", "zh-Hans"),
        ("日本語", "ja"),
        ("Suomi", "fi"),
        ("Notes", None),
    ],
)
def test_names_of_languages_are_recognized(label, tag):
    assert recognize(label) == tag


@pytest.mark.parametrize("langs", [("en", "EN"), ("en",), "en", ("en", "../x"), ("en", "")])
def test_languages_must_be_two_distinct_tags(langs):
    with pytest.raises(BitextError):
        checked(langs)


@pytest.mark.parametrize(
    ("name", "tag"),
    [
        ("Europarl.en-es.es", "es"),
        ("train.de.txt.gz", "de"),
        ("a.pt_BR", "pt-BR"),
        ("news.zh-Hans", "zh-Hans"),
        ("flores.deu", "deu"),
        ("manual_fr.txt", "fr"),
        ("spanish.txt", "es"),
        ("corpus.txt", None),
    ],
)
def test_a_name_gives_its_last_language(name, tag):
    assert (language_of(name) or [None])[0] == tag


@pytest.mark.parametrize(
    ("name", "pair"),
    [("tm.EN-ES.tsv", ("en", "es")), ("en-US_fr-CA.csv", ("en-US", "fr-CA")), ("en-US.csv", None)],
)
def test_a_name_may_give_two_languages(name, pair):
    assert language_pair_of(name) == pair
