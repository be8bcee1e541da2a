"""Small inputs that bring their links, so that tests of an index's upkeep need no aligner."""

import bitextidx
from bitextidx.store.manifest import MANIFEST, read_manifest


def numbered(word, count):
    return [(f"{word} {n} here", f"aquí  {n} {word}o") for n in range(count)]


def write_linked(folder, name, pairs):
    """NAME.en, NAME.es and NAME.links, as keywords for `build` or `add`."""
    folder.mkdir(exist_ok=True)
    columns = {"en": [p[0] for p in pairs], "es": [p[1] for p in pairs]}
    for suffix, lines in {**columns, "links": ["0-2 1-1 2-0"] * len(pairs)}.items():
        (folder / f"{name}.{suffix}").write_text("".join(f"{x}\n" for x in lines), "utf-8")
    files = [folder / f"{name}.{lang}" for lang in columns]
    return {"files": files, "links": folder / f"{name}.links"}


def grow(index, *names, count=3, **options):
    """An index with an origin NAME.en for each name. A tiny `segment_mb` keeps them apart."""
    for name in names:
        given = write_linked(index.parent, name, numbered(name, count))
        if index.exists():
            bitextidx.add(index=index, **given)
        else:
            bitextidx.build(index=index, **given, **options)
    return index


def content(index):
    """All the pairs of an index that verifies, or None where there is no index."""
    if not (index / MANIFEST).exists():
        return None
    bitextidx.verify(index)
    with bitextidx.open(index) as opened:
        return list(opened.pairs())


def leftovers(index):
    listed = {entry.file for entry in read_manifest(index).segments}
    return {path.name for path in index.iterdir()} - {*listed, MANIFEST, "writer.lock"}
