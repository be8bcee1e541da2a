from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.arrays import starts_of
from bitextidx.text import characters
from bitextidx.text.spacing import Detokenizer, learn
from bitextidx.text.spacing_model import SpacingModel
from bitextidx.text.tokens import split, tokenize, tokenize_bytes


@pytest.mark.parametrize(
    ("sentence", "tokens"),
    [
        ("l'eau, peut-être", ["l", "'", "eau", ",", "peut", "-", "être"]),
        ("cafe\u0301\u00a05\x07kg", ["cafe\u0301", "5", "kg"]),
        ("存储USB设备", ["存", "储", "USB", "设", "备"]),
        ("น้ำใจ", ["น้ำ", "ใ", "จ"]),
        ("हिंदी 한국어", ["हिंदी", "한국어"]),
        ("می\u200cروم", ["می\u200cروم"]),
    ],
)
def test_tokens_follow_the_script(sentence, tokens):
    assert split(sentence) == tokens


def test_tokenized_text_is_cut_at_spaces_only():
    assert split(" l'eau 5\u00a0kg\t. ", tokenized=True) == ["l'eau", "5\u00a0kg", "."]


def naive_split(sentence):
    tokens, open_kind = [], characters.SPACE
    for character in sentence:
        kind = characters.kind_of(ord(character))
        joins = kind == characters.MARK or kind == open_kind == characters.LETTER
        if joins and open_kind != characters.SPACE:
            tokens[-1] += character
            continue
        open_kind = kind
        if kind != characters.SPACE:
            tokens.append(character)
    return tokens


@given(st.text() | st.text("ab \u0301.存\u200b"))
def test_tokens_match_a_naive_tokenizer(sentence):
    text = tokenize([sentence])
    assert [text.words[n].decode() for n in text.ids] == split(sentence) == naive_split(sentence)


@given(st.lists(st.binary() | st.text('ab "., \t存').map(str.encode)), st.booleans())
def test_any_bytes_come_back_through_the_spacing_model(sentences, tokenized):
    starts = starts_of(np.array(list(map(len, sentences)), np.int64))
    text = tokenize_bytes(b"".join(sentences), starts, tokenized=tokenized)
    model, exceptions = learn(text)
    model = SpacingModel.from_bytes(model.to_bytes())
    gaps = model.predict(text.ids, text.starts, model.classes(text.words))
    exceptions.correct(gaps, text.starts, len(model.spacings))
    written, _ = Detokenizer(text.words, model.spacings).detokenize(replace(text, gaps=gaps), b"\n")
    assert written == b"".join(sentence + b"\n" for sentence in sentences)


def test_regular_spacing_costs_no_exceptions():
    sentences = [f'He said "w{n}" twice, then (w{n}) "so".' for n in range(100)]
    assert len(learn(tokenize(sentences))[1].places) == 0
