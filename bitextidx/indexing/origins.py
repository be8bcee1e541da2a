"""Knows an input again: by digests of its content, and by the files that it was read from."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count

import numpy as np
from xxhash import xxh3_64, xxh3_128, xxh3_128_hexdigest

from bitextidx.formats.batch import Batch
from bitextidx.store.manifest import Provenance

FilesByOrigin = Callable[[], Mapping[str, Sequence[str]]]
"""Once the pairs have been read, gives each origin's files as the manifest names them."""


def no_files() -> Mapping[str, Sequence[str]]:
    return {}


class Fingerprints:
    """Digests the pairs of each origin as they pass. Format, encoding and name play no part."""

    def __init__(self) -> None:
        self._texts: dict[str, list[xxh3_128]] = {}
        self._details: dict[str, dict[str, xxh3_64]] = {}

    def watch(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        for batch in filter(lambda batch: batch.sources, batches):
            hashes = self._texts.setdefault(batch.origin, [xxh3_128() for _ in range(4)])
            for side, sentences in enumerate((batch.sources, batch.targets)):
                lengths = np.fromiter(map(len, sentences), "<u8", len(sentences))
                hashes[2 * side].update("".join(sentences).encode("utf-8", "surrogatepass"))
                hashes[2 * side + 1].update(lengths.tobytes())
            details = self._details.setdefault(batch.origin, {})
            for name in ("links", "meta", "markup"):
                if values := getattr(batch, name):
                    data = "".join(map(ascii, values)).encode()
                    details.setdefault(name, xxh3_64(name.encode())).update(data)
            yield batch

    def digests(self) -> dict[str, str]:
        """Of each origin's text."""
        return {
            origin: xxh3_128_hexdigest(b"".join(each.digest() for each in hashes))
            for origin, hashes in self._texts.items()
        }

    def provenances(self, files: FilesByOrigin, *, mirrored: bool) -> dict[str, Provenance]:
        paths = files()
        return {
            origin: Provenance(
                files=tuple(paths.get(origin, ())),
                details="".join(each.hexdigest() for each in details.values()),
                supplied_links="links" in details,
                mirrored=mirrored,
            )
            for origin, details in self._details.items()
        }


def free_name(origin: str, taken: Collection[str]) -> str:
    """The name with the first number after it that makes it new."""
    return next(name for n in count(2) if (name := f"{origin} ({n})") not in taken)
