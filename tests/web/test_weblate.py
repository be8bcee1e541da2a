"""Weblate's own client against a running server.

Weblate is under the GPL, and no dependency: $BITEXTIDX_WEBLATE names its wheel, from which the
client is imported with Django and Weblate's database modules stubbed.
"""

import functools
import importlib
import os
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

import bitextidx

STUBBED = """django django.core django.core.cache django.core.exceptions django.utils
    django.utils.functional django.utils.html django.utils.safestring django.utils.translation
    django.db django.db.models weblate.checks.base weblate.checks.utils weblate.lang.models
    weblate.machinery.forms weblate.machinery.types weblate.utils.errors weblate.utils.hash
    weblate.utils.html weblate.utils.requests weblate.utils.similarity weblate.utils.site"""
LONG = " ".join(f"Clause {word} binds both parties." for word in map(chr, range(97, 123)))
MEMORIES = {
    "es": [
        ("Delete %s?", "¿Eliminar %s?"),
        ("Delete everything?", "¿Eliminar todo?"),
        ("Move %(file)s to %(folder)s", "A %(folder)s va %(file)s"),
        ("Copy %s to %s", "A %2$s se copia %1$s"),
        ("Line one\r\nline two", "Línea uno\r\nlínea dos"),
        (LONG, "Las cláusulas obligan."),
        ("%s says: " + LONG + " Ask %s.", "%s dice que obligan. Pregunte a %s."),
    ],
    "zh-TW": [("Open the file", "開啟檔案"), ("Save the file", "儲存檔案")],
    "zh-HK": [("Open the file", "打開檔案")],
    "zh-CN": [("Open the file", "打开文件")],
    "sr-Latn": [("Open the file", "Otvori datoteku")],
    "uz": [("Open the file", "Faylni ochish"), ("Open the file", "Файлни очиш")],
    "no": [("Open the file", "Åpne filen")],
    "pt": [("Open the file", "Abrir o documento")],
    "pt-PT": [("Open the file", "Abrir o ficheiro")],
    "pt-BR": [("Open the file", "Abrir o arquivo")],
}


@pytest.fixture(scope="module")
def client_class():
    wheel = os.environ.get("BITEXTIDX_WEBLATE")
    if not wheel:
        pytest.skip("needs Weblate's wheel: set BITEXTIDX_WEBLATE to it (see .ci/run)")
    requests = pytest.importorskip("requests")
    session = requests.Session()
    session.trust_env = False
    stubs = {name: MagicMock() for name in STUBBED.split()}
    stubs["django.core.cache"].cache.get = lambda key, default=None: default
    stubs["django.utils.functional"].cached_property = functools.cached_property
    stubs["weblate.checks.base"].TargetCheck = stubs["weblate.checks.base"].SourceCheck = object
    stubs["weblate.utils.site"].get_site_url = lambda: "http://localhost/"
    stubs["weblate.utils.requests"].request = lambda *arguments, raise_for_status, **options: (
        session.request(*arguments, **options)
    )
    with pytest.MonkeyPatch.context() as patch, session:
        patch.syspath_prepend(wheel)
        for name, stub in stubs.items():
            patch.setitem(sys.modules, name, stub)
        rules = importlib.import_module("weblate.checks.format").FLAG_RULES
        stubs["weblate.checks.utils"].highlight_string = lambda text, unit, **_: [
            (*found.span(), found[0]) for found in rules[unit.format][0].finditer(text)
        ]
        yield importlib.import_module("weblate.machinery.tmserver").TMServerTranslation


@pytest.fixture(scope="module")
def weblate(client_class, serve, tmp_path_factory):
    folder = tmp_path_factory.mktemp("weblate")
    for tag, pairs in MEMORIES.items():
        bitextidx.build_from_pairs(pairs, folder / f"{tag}.btx", langs=("en", tag))
    with serve(*(folder / f"{tag}.btx" for tag in MEMORIES)) as address:
        yield client_class({"url": f"{address}tmserver"})


def suggestions(weblate, text, code="es", format="python-format"):
    """What Weblate shows for a string: each translation with its quality."""
    translation = MagicMock(language=SimpleNamespace(code=code))
    translation.component.source_language = SimpleNamespace(code="en")
    found = weblate.search(SimpleNamespace(translation=translation, format=format), text, None)
    return [(each["text"], each["quality"]) for each in found]


def test_its_check_of_the_settings_passes(weblate):
    weblate.validate_settings()
    assert weblate.is_supported("en", "es")


@pytest.mark.parametrize(
    ("text", "format", "translation"),
    [
        ("Delete %s?", "python-format", "¿Eliminar %s?"),
        ("Delete %(name)s?", "python-format", "¿Eliminar %(name)s?"),
        ("Delete {name}?", "python-brace-format", "¿Eliminar {name}?"),
        ("Move {0} to {1}", "c-sharp-format", "A {1} va {0}"),
        ("Line one\r\nline two", "c-format", "Línea uno\r\nlínea dos"),
    ],
)
def test_a_translation_comes_with_the_string_s_own_placeholders(weblate, text, format, translation):
    assert suggestions(weblate, text, format=format)[0] == (translation, 100)


def test_placeholders_that_the_translation_renumbered_are_kept_and_not_vouched_for(weblate):
    assert suggestions(weblate, "Copy %s to %s")[0] == ("A %2$s se copia %1$s", 99)


def test_a_string_that_was_cut_finds_the_whole_one(weblate):
    assert len(LONG) > 700
    assert suggestions(weblate, LONG)[0] == ("Las cláusulas obligan.", 99)
    assert suggestions(weblate, MEMORIES["es"][-1][0])[0] == (MEMORIES["es"][-1][1], 99)


@pytest.mark.parametrize(
    ("code", "translations"),
    [
        ("zh_Hans", ["打开文件"]),
        ("zh_Hans_SG", ["打开文件"]),
        ("zh_Hant", ["開啟檔案", "打開檔案"]),
        ("zh_Hant_HK", ["打開檔案"]),
        ("sr_Latn", ["Otvori datoteku"]),
        ("sr_Cyrl", []),
        ("sr", []),
        ("uz_Latn", ["Faylni ochish"]),
        ("nb_NO", ["Åpne filen"]),
        ("nn", []),
        ("pt_BR", ["Abrir o arquivo", "Abrir o documento"]),
        ("pt_PT", ["Abrir o ficheiro", "Abrir o documento"]),
    ],
)
def test_answers_are_in_the_script_and_from_the_region_first(weblate, code, translations):
    found = suggestions(weblate, "Open the file", code)
    assert [text for text, quality in found if quality > 90] == translations
    assert [quality for _, quality in found].count(100) == min(len(translations), 1)


def test_a_script_is_no_fallback_for_another(weblate):
    assert suggestions(weblate, "Save the file", "zh_Hant")[0] == ("儲存檔案", 100)
    assert suggestions(weblate, "Save the file", "zh_Hans") == []
