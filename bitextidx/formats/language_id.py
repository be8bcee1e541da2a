"""Language identification: whether a sample of text is in the language that is claimed for it.

py3langid's model takes a second and 100 MB to load. So function words and scripts are looked at
first, and the model is asked only about text that they do not confirm.
"""

from __future__ import annotations

import enum
import math
import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from bitextidx.formats.languages import Langs, base

_SAMPLE_CHARACTERS = 600
"""Enough to put the right language some 25 points ahead of an unrelated one."""
_SENTENCE_CHARACTERS = 60

# Points are differences in log-likelihood, over the root of the sample's bytes. On real memories,
# the model's favourite leads the true language by under 1.5, however short the text.
_NOISE = 1.5
_LIKELY = 3
"""Three words of one language lead an unrelated language by more than this."""
_CLEAR = 8
"""Three short sentences do by more than this."""

_LEAST_BYTES = 16
"""Less text than this cannot make a lead that counts."""

_FUNCTION_WORDS = {
    "en": "the of and to is in that for it with you this are not be was on as or he an no so my am",
    "es": "el la los las de del que y en es un una por con para se no está al lo su mi si ha",
    "pt": "o a os as de do da dos das que e em não um uma para com é se no na ao está",
    "gl": "o a os as de do da dos das que e en non un unha para con é se no na ao está",
    "ca": "el la els les de del que i en és un una per amb no es al està aquest",
    "fr": "le la les de des du et est un une que pour dans en pas ne vous sur au à se si sa il",
    "it": "il la le di del della che e è un una per non in con si sono i gli al da lo mi",
    "ro": "și şi de la în cu nu este un o pe că care pentru din să se a al",
    "de": "der die das und ist nicht ein eine zu den von mit sie für in auf des dem es so an am",
    "nl": "de het een en van is niet dat te in op voor met zijn die aan u ik",
    "af": "die en van is nie het te in op vir met wat ek om hy sy dit",
    "sv": "och att det är en ett som på för inte av med till den har i de",
    "da": "og at det er en et som på for ikke af med til den har i de",
    "no": "og å det er en et som på for ikke av med til den har i de",
    "fi": "ja on ei että se oli ovat tai kun mutta myös joka hän ole sen",
    "et": "ja on ei et see oli või kui aga ka mis ta ole selle",
    "pl": "i w nie na z się do że jest to o jak po dla od",
    "cs": "a v se na je že to s z do pro není jako o nebo jsou ve",
    "sk": "a v sa na je že to s z do pre nie ako o alebo sú vo",
    "hu": "a az és hogy nem egy is van meg ez de vagy",
    "tr": "ve bir bu için ile da de değil olarak çok daha",
    "id": "yang dan di untuk tidak ini dengan dari itu ke ada anda",
    "ru": "и в не на что с по это для как из он к от я",
    "uk": "і в не на що з у до для як це та від я",
    "bg": "и в не на да се за от е с че това са по",
    "ar": "في من على أن إلى عن التي هذا لا ما",
    "fa": "و در به از که را این است با برای",
    "hi": "के है में की और से का को नहीं यह",
}
_LANGUAGES_OF: dict[str, list[str]] = {}
for _lang, _words in _FUNCTION_WORDS.items():
    for _word in _words.split():
        _LANGUAGES_OF.setdefault(_word, []).append(_lang)
_WORD = re.compile(r"[^\s.,;:!?¿¡\"“”«»()]+")
_LEAST_FUNCTION_WORDS = 3
_FUNCTION_WORD_SHARE = 0.12
"""Running text has a quarter or more, and another language's text a twentieth."""

_KANA = "[\u3040-\u30ff]"
_OWN_SCRIPTS = {
    "el": "[\u0370-\u03ff]",
    "he": "[\u05d0-\u05ea]",
    "ja": _KANA,
    "ko": "[\uac00-\ud7af]",
    "th": "[\u0e00-\u0e7f]",
    "zh": "[\u4e00-\u9fff]",
}
_SCRIPT_SHARE = 0.2

# Languages that the model confuses, or names otherwise. Each stands for the others of its group.
_GROUPS = "bs hr sr sh cnr|ms id|no nb nn|zh yue wuu|ar ary arz|he hbo|el grc|en pcm|tl fil|ro mo"
_ALIKE = {lang: group.split() for group in _GROUPS.split("|") for lang in group.split()}
_NO_LANGUAGE = "zxx"


def is_function_word(word: str, lang: str) -> bool:
    return base(lang) in _LANGUAGES_OF.get(word.lower(), ())


class Sample:
    """Some text, spread over a run of sentences, and what it shows of its language."""

    def __init__(self, sentences: Sequence[str]) -> None:
        step = max(len(sentences) * _SENTENCE_CHARACTERS // (3 * _SAMPLE_CHARACTERS), 1)
        share = max(_SENTENCE_CHARACTERS, _SAMPLE_CHARACTERS // max(len(sentences), 1))
        self.text = " ".join(sentence[:share] for sentence in sentences[::step])[
            :_SAMPLE_CHARACTERS
        ]
        self._bytes = len(self.text.encode(errors="replace"))

    @property
    def has_words(self) -> bool:
        return any(map(str.isalpha, self.text))

    def is_plainly(self, lang: str, *, strictly: bool = True) -> bool:
        """Whether its function words or its script confirm `lang`, without the model.

        If not `strictly`, it is enough that they fit no other language better.
        """
        lang = base(lang)
        if script := _OWN_SCRIPTS.get(lang):
            if lang == "zh" and re.search(_KANA, self.text):
                return False
            return len(re.findall(script, self.text)) > _SCRIPT_SHARE * len(self.text)
        counts, words = self._function_words
        most = max((count for other, count in counts.items() if other != lang), default=0)
        if not strictly:
            return counts[lang] >= max(most, _FUNCTION_WORD_SHARE * words, 1)
        return counts[lang] >= max(most + 1, _FUNCTION_WORD_SHARE * words, _LEAST_FUNCTION_WORDS)

    @cached_property
    def _function_words(self) -> tuple[Counter[str], int]:
        """How many of its words are function words of each language, and how many there are."""
        words = _WORD.findall(self.text.lower())
        return Counter(lang for word in words for lang in _LANGUAGES_OF.get(word, ())), len(words)

    @cached_property
    def _scores(self) -> dict[str, float]:
        """The model's log-likelihood of each language, the highest first."""
        if self._bytes < _LEAST_BYTES:
            return {}
        import py3langid  # type: ignore[import-untyped]

        return dict(py3langid.rank(self.text))

    def lag(self, lang: str) -> float | None:
        """How many points `lang` lies behind the likeliest language, if that can be told."""
        alike = _ALIKE.get(base(lang), [base(lang)])
        if "-Latn" in lang and alike[0] != "bs":  # the model knows each in its usual script
            return None
        known = [self._scores[each] for each in alike if each in self._scores]
        return (
            (self._scores[next(iter(self._scores))] - max(known)) / math.sqrt(self._bytes)
            if known
            else None
        )

    @property
    def language(self) -> str:
        """The likeliest language. It is empty for too little text, or for codes and numbers."""
        best = next(iter(self._scores), _NO_LANGUAGE)
        return "" if best == _NO_LANGUAGE else best

    def is_in(self, lang: str, *rivals: str) -> bool:
        """Whether the text is likely to be in `lang`, and likelier than in any of `rivals`."""
        if self.is_plainly(lang):
            return True
        if (lag := self.lag(lang)) is None or lag > _NOISE:
            return False
        others = (self.lag(rival) for rival in rivals if rival and base(rival) != base(lang))
        return all(other is None or other > lag + _NOISE for other in others)

    def is_not_in(self, lang: str, *, clearly: bool = True) -> bool:
        if self.is_plainly(lang):
            return False
        return (self.lag(lang) or 0) > (_CLEAR if clearly else _LIKELY)


class Agreement(enum.Enum):
    """How the two sides of some pairs agree with two languages."""

    CONFIRMED = enum.auto()
    TURNED = enum.auto()
    """Each side is in the other's language."""
    UNDECIDED = enum.auto()
    DOUBTFUL = enum.auto()
    CONTRADICTED = enum.auto()


def samples_of(sources: Sequence[str], targets: Sequence[str]) -> tuple[Sample, Sample]:
    """A sample of each side. Pairs that are left untranslated show nothing, and are left out."""
    differ = [(s, t) for s, t in zip(sources, targets, strict=True) if s != t]
    return Sample([source for source, _ in differ]), Sample([target for _, target in differ])


def agreement(samples: tuple[Sample, Sample], langs: Langs, rival: str = "") -> Agreement:
    """`rival` is a third language, for which there is some other evidence."""
    if base(langs[0]) == base(langs[1]):
        return Agreement.UNDECIDED
    sides = list(zip(samples, langs, langs[::-1], strict=True))
    if all(sample.is_in(own, other, rival) for sample, own, other in sides):
        return Agreement.CONFIRMED
    if _is_turned(sides):
        return Agreement.TURNED
    if any(sample.is_not_in(own) and sample.language for sample, own, _ in sides):
        return Agreement.CONTRADICTED
    if any(sample.is_not_in(own, clearly=False) for sample, own, _ in sides):
        return Agreement.DOUBTFUL
    return Agreement.UNDECIDED


def is_unsuspicious(samples: tuple[Sample, Sample], langs: Langs) -> bool:
    """Whether languages that are claimed already can stand, without asking the model."""
    return all(s.is_plainly(lang, strictly=False) for s, lang in zip(samples, langs, strict=True))


def is_half_confirmed(samples: tuple[Sample, Sample], langs: Langs) -> bool:
    """Whether one side is in its language, and the other's is one that the model does not know."""
    return any(
        samples[side].is_in(langs[side])
        and samples[1 - side].lag(langs[1 - side]) is None
        and samples[1 - side].is_not_in(langs[side])
        for side in (0, 1)
    )


def _is_turned(sides: list[tuple[Sample, str, str]]) -> bool:
    if all(s.is_in(other) and s.is_not_in(own, clearly=False) for s, own, other in sides):
        return True
    # If the model knows only one of the languages, it is enough that it is on the wrong side.
    return any(
        sample.is_not_in(own, clearly=False) and sample.lag(other) is None and partner.is_in(own)
        for (sample, own, other), (partner, _, _) in zip(sides, sides[::-1], strict=True)
    )
