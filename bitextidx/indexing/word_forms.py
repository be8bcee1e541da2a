"""What a segment stores about its words' forms, so that a query needs no dictionary."""

from __future__ import annotations

import numpy as np

from bitextidx.formats.languages import base
from bitextidx.morphology.access_keys import find_access_keys, keyed_phrases
from bitextidx.morphology.forms import WordForms
from bitextidx.morphology.lemmas import lemmatize
from bitextidx.store.access_keys import write_access_keys
from bitextidx.store.bulk import Bitext
from bitextidx.store.layout import LEFT, RIGHT
from bitextidx.store.lemmas import write_lemmas


def word_form_sections(bitext: Bitext, languages: tuple[str, str]) -> dict[str, bytes]:
    """The lemmas and the access keys of both sides."""
    texts, links = (bitext.left, bitext.right), bitext.links
    forms = [WordForms.of(text, base(tag)) for text, tag in zip(texts, languages, strict=True)]
    linked = [
        text.ids[np.repeat(text.starts[:-1], np.diff(links.starts)) + places]
        for text, places in zip(texts, (links.left, links.right), strict=True)
    ]
    sections: dict[str, bytes] = {}
    for side, other in ((LEFT, RIGHT), (RIGHT, LEFT)):
        lemmas = lemmatize(forms[side], forms[other], (linked[side], linked[other]))
        sections |= write_lemmas(texts[side], lemmas, side)
        signs = find_access_keys(texts[side], texts[other])
        sections |= write_access_keys(keyed_phrases(texts[side], signs), side)
    return sections
