"""What a user would check first, on real corpora."""

import pytest

import bitextidx
from benchmarks import gold
from bitextidx.align.aligner import align
from bitextidx.text.tokens import tokenize

CHINESE = {
    "government": "政府",
    "police": "警方",
    "president": "总统",
    "economy": "经济",
    "market": "市场",
    "company": "公司",
    "hospital": "医院",
    "school": "学校",
    "russia": "俄罗斯",
    "trump": "特朗普",
    "technology": "技术",
    "investment": "投资",
    "students": "学生",
    "cooperation": "合作",
}


def indexed(files, folder):
    bitextidx.build(files, folder / "test.btx")
    return bitextidx.open(folder / "test.btx")


def test_europarl_spots_the_papers_example(corpora, tmp_path):
    files = [corpora / "europarl" / f"europarl.{language}" for language in ("en", "es")]
    with indexed(files, tmp_path) as index:
        spots = {hit.pair: hit.translation for hit in index.spot("in order to perform").hits}
    assert spots == {11445: "para poder realizar", 15845: "para llevar a cabo"}


def test_raw_chinese_gives_whole_words(corpora, tmp_path):
    files = [corpora / "news" / f"en-zh.{language}" for language in ("en", "zh")]
    with indexed(files, tmp_path) as index:
        assert {query: index.translations(query)[0].text for query in CHINESE} == CHINESE


@pytest.mark.usefixtures("corpora")
@pytest.mark.parametrize(("name", "most"), [("xlwa-es", 16), ("xlwa-ru", 18), ("tsinghua", 25)])
def test_small_gold_sets_keep_their_error_rate(name, most):
    data = gold.load(name)
    links = align(tokenize(data.left, tokenized=True), tokenize(data.right, tokenized=True))
    assert data.error_rate([set(links.of(pair)) for pair in range(len(data.sure))]) < most
