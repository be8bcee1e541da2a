"""Aligns the sentences of some documents with those of their translations, all together."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from bitextidx.arrays import Booleans
from bitextidx.documents.alignment.beads import Beads
from bitextidx.documents.alignment.confidence import confidences
from bitextidx.documents.alignment.couple import Couple
from bitextidx.documents.alignment.learning import Learner
from bitextidx.documents.alignment.side import Collection
from bitextidx.documents.alignment.similarity import Similarity
from bitextidx.documents.document import Document
from bitextidx.documents.options import AlignmentOptions

_ROUNDS = 2  # of learning a lexicon and aligning again
_STAGE = "aligning sentences"

# Evidence for a translation, in nats a sentence. Unrelated documents reach 1 or 2.
_BEYOND_DOUBT = 4.0
_MARGIN = 0.8  # over a control; short documents need up to `_NOISE` more
_NOISE = 2.0
_TOO_SHORT = 5  # sentences, to tell anything


@dataclass(frozen=True)
class Alignment:
    """Of one couple of documents."""

    source: Document
    target: Document
    beads: Beads
    """Every sentence once, in order."""
    copied: Booleans
    """Which beads have the same text on both sides."""
    is_translation: bool
    """Whether one document translates the other, or a good part of it."""


def align_sentences(
    documents: Sequence[tuple[Document, Document]],
    options: AlignmentOptions,
    note: Callable[[str, str], None] = lambda topic, text: None,
) -> list[Alignment]:
    """Align each source with its target. None may be empty. They share one lexicon."""
    couples = _refined(documents, options, note)
    alignments = []
    for (source, target), couple in zip(documents, couples, strict=True):
        best = couple.posterior.best
        beads = replace(best, probabilities=confidences(source, target, best, couple.meanings))
        is_translation = _is_translation(source, target, couple.evidence(), options)
        alignments.append(Alignment(source, target, beads, couple.copied(best), is_translation))
    return alignments


def _refined(
    documents: Sequence[tuple[Document, Document]],
    options: AlignmentOptions,
    note: Callable[[str, str], None],
) -> list[Couple]:
    encoder = None
    if options.encoder or options.encoder_model:
        from bitextidx.encoder.model import load_encoder

        encoder = load_encoder(options.encoder_model, options.progress)
    collections = [Collection([couple[column] for couple in documents]) for column in (0, 1)]
    learner = Learner(collections, options)
    lexicon = learner.lexicon(Beads.none())
    couples = [
        Couple(source, target, lexicon)
        for source, target in zip(*(collection.sides for collection in collections), strict=True)
    ]
    for couple in couples:
        couple.refine(lexicon)
        couple.refine(lexicon)

    similarity = None
    for round_ in range(_ROUNDS + bool(encoder)):
        teaching = Beads.joined([couple.beads(teaching=True) for couple in couples])
        if encoder and round_ == _ROUNDS - 1:
            beads = Beads.joined([couple.beads() for couple in couples])
            similarity = Similarity.measure(encoder, collections, beads, teaching, options)
            if similarity is None:
                note(
                    "encoder",
                    f"{encoder.name} does not seem to know these two languages, "
                    "so their sentences were aligned without it",
                )
        if round_ == _ROUNDS and similarity is None:
            break
        lexicon = learner.lexicon(teaching)
        for number, couple in enumerate(couples):
            options.progress(
                _STAGE, round_ * len(couples) + number, (_ROUNDS + bool(encoder)) * len(couples)
            )
            couple.search_again(lexicon)
            couple.refine(lexicon, similarity)
    options.progress(_STAGE, 1, 1)
    return couples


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
    (control,) = _refined(
        [(source, backwards)], AlignmentOptions(jobs=options.jobs), lambda *_: None
    )
    return evidence - control.evidence() > _MARGIN + _NOISE / size**0.5
