"""The page as the server renders it."""

import re
from html import unescape

import pytest

from bitextidx.web.examples import language


def link(page, pattern):
    found = re.search(pattern, page)
    return found and "/" + unescape(found[1])


def test_paging_reaches_every_hit_once(client):
    seen, url = [], "/?q=is&without=muy"
    while url:
        page = client.get(url).text
        seen += re.findall(r'id="hit-(\d+)-(\d+)"', page)
        url = link(page, r'rel="next" href="([^"#]+)')
    hits = client.get("/api/spot?q=is&without=muy&n=0").json()["hits"]
    assert len(hits) > 40
    assert sorted(map(":".join, seen)) == sorted(hit["position"] for hit in hits)


def test_a_page_past_the_end_is_the_last(client):
    assert "Examples 21–27 of 27" in client.get("/?q=house&page=99").text


def test_an_empty_form_is_the_first_page(client):
    response = client.get("/?q=&from=&with=&without=&origin=&order=")
    assert response.status_code == 200
    assert "perform*" in response.text


@pytest.mark.parametrize(
    ("query", "offer"),
    [
        ("q=huose", "?q=house"),
        ("q=casa&from=en", "?from=es&amp;q=casa"),
        ("q=house&origin=none", "?q=house"),
    ],
)
def test_without_hits_something_else_is_offered(client, query, offer):
    assert f'class="chip" href="{offer}"' in client.get(f"/?{query}").text


def test_a_new_sentence_shows_those_like_it(client):
    page = client.get("/?q=The Council has rejected the zebra.").text
    assert "The Council has rejected the <mark>proposal</mark>." in page


@pytest.mark.parametrize(
    ("query", "status", "cause"),
    [("q=*", 400, "tick “Exact”"), ("q=a&page=x", 400, "Page: "), ("q=a&index=x", 404, "no index")],
)
def test_an_error_shows_under_the_form_as_it_was_sent(client, query, status, cause):
    response = client.get(f"/?{query}")
    assert response.status_code == status
    assert cause in response.text
    assert f'value="{query[2]}"' in response.text


def test_a_direction_left_over_from_another_index_is_dropped(client):
    assert "<mark>house</mark>" in client.get("/?q=house&index=arabic&from=es").text


def test_a_very_long_sentence_is_cut_around_its_hit(client):
    page = client.get("/?q=needle&index=awkward").text
    (shown,) = re.findall(r">(…[word ]+<mark>needle</mark>[word ]+…)</p>", page)
    assert len(shown) < 3100


@pytest.mark.parametrize(
    ("tag", "name", "direction"),
    [
        ("he", "Hebrew", "rtl"),
        ("pt-BR", "Portuguese (BR)", "auto"),
        ("az-Arab", "Azerbaijani (Arab)", "rtl"),
        ("ar-Latn", "Arabic (Latn)", "auto"),
        ("src1", "src1", "auto"),
    ],
)
def test_a_language_has_a_name_and_a_direction(tag, name, direction):
    assert (language(tag).name, language(tag).direction) == (name, direction)
