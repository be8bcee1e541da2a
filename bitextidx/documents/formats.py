"""Documents as formats for `formats.reading.read`, which then finds and pairs them like others."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

from bitextidx.documents.options import AlignmentOptions
from bitextidx.documents.readers import PLAIN_TEXT, TYPES, DocumentType, type_of
from bitextidx.documents.reading import DocumentReader, Queue
from bitextidx.formats.files.preview import Preview
from bitextidx.formats.readers.format import Format

_ADVICE = "Name it together with its translation, as in: report.en.docx report.es.docx"


@dataclass(frozen=True, eq=False, kw_only=True)
class _DocumentFormat(Format):
    queue: Queue

    def reader_class(self) -> Any:
        return partial(DocumentReader, queue=self.queue)


def document_formats(options: AlignmentOptions, *, everywhere: bool) -> list[Format]:
    """The formats for one reading.

    They claim the documents that the user named. With `everywhere`, which is `--documents`, they
    also claim plain text, and the documents in folders.
    """
    queue = Queue(options)
    return [
        _DocumentFormat(
            kind.name,
            f"{DocumentReader.__module__}:{DocumentReader.__name__}",
            partial(_claims, kind, named=named),
            kind.suffixes if everywhere else (),
            monolingual=True,
            unlabelled_source=not named,
            advice=_ADVICE,
            queue=queue,
        )
        for named in ((True, False) if everywhere else (True,))
        for kind in TYPES
        if everywhere or kind is not PLAIN_TEXT
    ]


def _claims(kind: DocumentType, preview: Preview, *, named: bool) -> bool:
    return preview.file.named == named and type_of(preview) is kind
