import pytest

from bitextidx.web.language_tags import Fit, fit, is_in_script, listed


@pytest.mark.parametrize(
    ("asked", "held", "expected"),
    [
        ("pt_br", "pt-BR", Fit.EXACT),
        ("pt_BR", "pt", Fit.ANY_REGION),
        ("pt", "pt-BR", Fit.SOME_REGION),
        ("pt_PT", "pt-BR", Fit.OTHER_REGION),
        ("nb_NO", "no", Fit.ANY_REGION),
        ("nn", "no", Fit.NONE),
        ("zh_hans", "zh-CN", Fit.EXACT),
        ("zh_hant", "zh-HK", Fit.SOME_REGION),
        ("zh_hans", "zh-TW", Fit.OTHER_SCRIPT),
        ("zh", "zh-TW", Fit.OTHER_REGION),
        ("sr", "sr-Latn-RS", Fit.OTHER_SCRIPT),
        ("sr_latn", "sr@latin", Fit.EXACT),
        ("pa_PK", "pa-Guru", Fit.OTHER_SCRIPT),
    ],
)
def test_a_tag_fits_by_language_then_script_then_region(asked, held, expected):
    assert fit(asked, held) is expected


def test_every_script_is_listed_so_that_none_is_dropped():
    assert listed(["sr-Latn"]) == ["sr", "sr_cyrl", "sr_latn"]
    assert {"zh_hans", "zh_hant", "zh_hant_hk", "zh_hk"} <= set(listed(["zh-HK"]))


@pytest.mark.parametrize(
    ("asked", "target", "expected"),
    [
        ("zh_Hans", "打开 PDF", True),
        ("zh_Hant", "打开 PDF", False),
        ("zh_Hans", "開啟 PDF", False),
        ("zh_Hant", "文件", True),
        ("sr_Cyrl", "Од PDF", True),
        ("sr_Cyrl", "Od PDF", False),
        ("ja_Jpan", "開く", True),
    ],
)
def test_where_an_index_names_no_script_its_text_tells(asked, target, expected):
    assert is_in_script(asked, asked[:2], "Open PDF", target) is expected
