"""A short way to see all that a reading gave."""

from bitextidx.formats.reading import read

EN_DE = ("en", "de")


class Result:
    def __init__(self, *paths, **options):
        reading = read(paths, **options)
        batches = list(reading)
        self.pairs = [pair for b in batches for pair in zip(b.sources, b.targets, strict=True)]
        self.meta = [meta for b in batches for meta in b.meta or [{}] * len(b.sources)]
        self.batches = batches
        self.langs = reading.langs
        self.skipped = dict(reading.skipped)
        self.notes = "\n".join(reading.notes)

    def field(self, key):
        return [meta.get(key) for meta in self.meta]
