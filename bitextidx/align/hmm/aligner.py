"""The default aligner, which needs nothing but the text."""

from __future__ import annotations

from dataclasses import dataclass

from bitextidx.align.hmm.posteriors import Posteriors
from bitextidx.align.hmm.preprocessing import preprocess
from bitextidx.align.hmm.seed import SeedCorpus
from bitextidx.align.hmm.symmetrization import symmetrize
from bitextidx.align.hmm.training import estimate
from bitextidx.align.links import Links
from bitextidx.align.protocol import Alignment
from bitextidx.progress import Progress, silent
from bitextidx.text.tokens import Text


@dataclass(frozen=True)
class HmmAligner:
    """An `Aligner` that learns from the text that it aligns, and from its `seed`."""

    seed: SeedCorpus | None = None

    @property
    def encoder_model(self) -> str | None:
        return None

    def trained(
        self, left: Text, right: Text, *, jobs: int = 1, progress: Progress = silent
    ) -> HmmAligner:
        corpus, preprocessing = preprocess(left, right, None)
        links = Posteriors.joined([part.links for part in estimate(corpus, jobs, progress)])
        return HmmAligner(SeedCorpus(corpus.left, corpus.right, links, preprocessing.breakers))

    def seeded(self, left: Text, right: Text, links: Links) -> HmmAligner:
        return HmmAligner(SeedCorpus.of(left, right, links))

    def align(
        self, left: Text, right: Text, *, jobs: int = 1, progress: Progress = silent
    ) -> Alignment:
        corpus, preprocessing = preprocess(left, right, self.seed)
        distinct = Links.joined([*symmetrize(estimate(corpus, jobs, progress)), Links.none(1)])
        del corpus
        return Alignment(Links.joined([Links.none(0), *preprocessing.restore(distinct)]))
