"""Aligns the sentences of some documents with those of their translations, all together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from bitextidx.arrays import Booleans
from bitextidx.documents.alignment.beads import Beads
from bitextidx.documents.alignment.confidence import confidences
from bitextidx.documents.alignment.couple import Couple
from bitextidx.documents.alignment.learning import Learner
from bitextidx.documents.alignment.side import Collection
from bitextidx.documents.document import Document
from bitextidx.documents.options import AlignmentOptions

if TYPE_CHECKING:
    from bitextidx.documents.alignment.similarity import Similarity
    from bitextidx.encoder.model import Encoder

_ROUNDS = 2  # of learning a lexicon and aligning again; a third changes little
_STAGE = "aligning sentences"

# The evidence for a translation is in nats a sentence. Unrelated documents reach 1 or 2.
_BEYOND_DOUBT = 4.0
_MARGIN = 0.8  # over a control
_NOISE = 2.0  # of one sentence's evidence: the margin is wider for few
_TOO_SHORT = 5  # sentences, to tell anything


@dataclass(frozen=True)
class SentenceAlignment:
    """Of one couple of documents."""

    source: Document
    target: Document
    beads: Beads
    """Every sentence once, in order, with each bead's confidence."""
    copied: Booleans
    """Which beads have the same text on both sides."""
    is_translation: bool
    """Whether one document translates the other, or a good part of it."""
    distrusted_encoder: str
    """The model that was asked for, if it failed its trial on these languages."""


def align_sentences(
    documents: Sequence[tuple[Document, Document]], options: AlignmentOptions
) -> list[SentenceAlignment]:
    """Align each source with its target. None may be empty. They share one lexicon."""
    encoder = _encoder(options)
    training = _Refinement(documents, options)
    distrusted = encoder.name if encoder and not training.consult(encoder) else ""
    alignments = []
    for (source, target), couple in zip(documents, training.couples, strict=True):
        best = couple.posterior.best
        beads = replace(best, probabilities=confidences(source, target, best, couple.meanings))
        related = _is_translation(source, target, couple.evidence(), options)
        alignments.append(
            SentenceAlignment(source, target, beads, couple.copied(best), related, distrusted)
        )
    return alignments


def _encoder(options: AlignmentOptions) -> Encoder | None:
    if not (options.encoder or options.encoder_model):
        return None
    from bitextidx.encoder.model import load_encoder

    return load_encoder(options.encoder_model, options.progress)


class _Refinement:
    """Aligns by lengths, breaks and cognates, and then learns words and aligns in turns."""

    def __init__(
        self, documents: Sequence[tuple[Document, Document]], options: AlignmentOptions
    ) -> None:
        self._options = options
        self._collections = [Collection([two[column] for two in documents]) for column in (0, 1)]
        self._learner = Learner(self._collections, options)
        lexicon = self._learner.lexicon(Beads.none())
        self.couples: list[Couple] = []
        for sides in zip(*(collection.sides for collection in self._collections), strict=True):
            options.progress(_STAGE, len(self.couples), (_ROUNDS + 1) * len(documents))
            self.couples.append(couple := Couple(sides[0], sides[1], lexicon))
            couple.refine(lexicon)
            couple.refine(lexicon)
        for done in range(_ROUNDS):
            self._round(None)
            options.progress(_STAGE, done + 2, _ROUNDS + 1)

    def consult(self, encoder: Encoder) -> bool:
        """Align again with the help of `encoder`, if it proves to know the languages."""
        from bitextidx.documents.alignment.similarity import Similarity
        from bitextidx.documents.alignment.synonyms import find_synonyms

        beads, sure = self._beads(teaching=False), self._beads(teaching=True)
        similarity = Similarity.measure(encoder, self._collections, beads, sure, self._options)
        if similarity:
            source, target = self._collections
            self._learner.cognates |= find_synonyms(encoder, source, target, self._options)
            for _ in range(_ROUNDS):
                self._round(similarity)
        return similarity is not None

    def _round(self, similarity: Similarity | None) -> None:
        lexicon = self._learner.lexicon(self._beads(teaching=True))
        for couple in self.couples:
            couple.search_again(lexicon)
            couple.refine(lexicon, similarity)

    def _beads(self, *, teaching: bool) -> Beads:
        return Beads.joined([couple.beads(teaching=teaching) for couple in self.couples])


def _is_translation(
    source: Document, target: Document, evidence: float, options: AlignmentOptions
) -> bool:
    """Whether two documents fit clearly better than they do with one of them read backwards.

    A model that learns from the text finds some fit in any text. That control shows how much.
    """
    size = min(len(source), len(target))
    if evidence > _BEYOND_DOUBT or size <= _TOO_SHORT:
        return True
    backwards = replace(target, sentences=target.sentences[::-1], layouts=target.layouts[::-1])
    (control,) = _Refinement([(source, backwards)], AlignmentOptions(jobs=options.jobs)).couples
    return bool(evidence - control.evidence() > _MARGIN + _NOISE / size**0.5)
