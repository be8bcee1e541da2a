"""TMX 1.4b. A unit from a TMX file comes back as it was; other metadata goes where it fits."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain

from bitextidx.formats.batch import SIDES, Batch
from bitextidx.formats.fields import REPEAT, iso_date
from bitextidx.formats.languages import Langs
from bitextidx.formats.markup import (
    OWN_SIDE,
    SEGMENT_TYPES,
    TMX_ATTRIBUTES,
    TMX_DATES,
    attributes_text,
    codes_in,
    default_header,
    element_text,
    escaped,
    escaped_sentence,
    template_in,
    tmx_date,
)

_ATTRIBUTES = {"id": "tuid", "created": "creationdate", "changed": "changedate"}
_END_OF_UNIT = "    </tu>\n"


def render_tmx(batches: Iterable[Batch], langs: Langs) -> Iterator[str]:
    batches = iter(batches)
    first = next(batches, None)
    header = first.markup[0].get("header") if first and first.markup else None
    header = header or element_text("header", default_header(langs[0]))
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n  {header}\n  <body>\n'
    units = _Units(langs)
    for batch in chain([first] if first else [], batches):
        yield "".join(units.of(batch))
    yield f"{units.end()}  </body>\n</tmx>\n"


class _Units:
    """Writes units. The last stays open, since the next pair may bring it another variant."""

    def __init__(self, langs: Langs) -> None:
        self._langs = langs
        self._start = ""
        self._variants: list[str] = []

    def end(self) -> str:
        ending, self._start = self._start and _END_OF_UNIT, ""
        return ending

    def of(self, batch: Batch) -> Iterator[str]:
        pairs = zip(batch.sources, batch.targets, strict=True)
        if not batch.meta and not batch.markup:
            left, right = (
                f"      <tuv{attributes_text({'xml:lang': t})}><seg>" for t in self._langs
            )
            yield self.end()
            for source, target in pairs:
                yield (
                    f"    <tu>\n{left}{escaped_sentence(source)}</seg></tuv>\n"
                    f"{right}{escaped_sentence(target)}</seg></tuv>\n{_END_OF_UNIT}"
                )
            return
        for number, texts in enumerate(pairs):
            meta = dict(batch.meta[number]) if batch.meta else {}
            yield self._unit(texts, meta, batch.markup[number] if batch.markup else {})

    def _unit(self, texts: tuple[str, str], meta: dict[str, str], markup: Mapping[str, str]) -> str:
        unit = _Element("tu", "", markup.get("tu"), meta)
        # The order is the reader's, since the lines of a repeated field are taken in turn.
        target, source = (
            _Element("tuv", side, markup.get(f"{side}tuv"), meta) for side in SIDES[::-1]
        )
        variants = []
        for element, side, lang, text in zip(
            (source, target), SIDES, self._langs, texts, strict=True
        ):
            own = meta.pop(f"{side}lang", lang)
            element.attributes = {"xml:lang": own} | element.attributes
            element.add({key: meta.pop(key) for key in list(meta) if key.startswith(side)})
            segment = _segment(text, codes_in(markup, side))
            variants.append(
                f"      {element.start()}{''.join(element.children)}<seg>{segment}</seg></tuv>\n"
            )
        unit.add(meta)
        start = f"    {unit.start()}\n" + "".join(f"      {child}\n" for child in unit.children)
        new = [variant for variant in variants if variant not in self._variants]
        if "more" in markup and start == self._start and len(new) < len(variants):
            self._variants += new
            return "".join(new)
        ending = self.end()
        self._start, self._variants = start, variants
        return ending + start + "".join(variants)


class _Element:
    """The attributes, properties and notes of a <tu> or a <tuv>."""

    def __init__(self, tag: str, side: str, template: str | None, meta: dict[str, str]) -> None:
        """Take the fields that `template` places out of `meta`."""
        self._tag = tag
        self._side = side
        self.attributes: dict[str, str] = {}
        self.children: list[str] = []
        for kind, name, key, lines in template_in(template) if template else ():
            if kind == "literal":
                self.attributes[name] = key
                continue
            key = side + key.removeprefix(OWN_SIDE) if side and key.startswith(OWN_SIDE) else key
            if kind == "attribute":
                if (value := meta.pop(key, None)) is not None:
                    self.attributes[name] = tmx_date(value) if name in TMX_DATES else value
            elif not lines or key in meta:
                values = meta.pop(key).split(REPEAT, lines) if lines else []
                meta.update((key, rest) for rest in values[lines:])
                self.children.append(
                    f"<{kind}{name}>{escaped(REPEAT.join(values[:lines]))}</{kind}>"
                )

    def add(self, fields: Mapping[str, str]) -> None:
        """Add fields that no template places: as attributes where TMX has them."""
        for full, value in fields.items():
            key = full.removeprefix(self._side)
            name = _ATTRIBUTES.get(key, key)
            if key == "author":
                changed = any(self._side + each in fields for each in ("creationid", "changed"))
                name = "changeid" if changed else "creationid"
            date = iso_date(value) if name in TMX_DATES else None
            valid = date if name in TMX_DATES else name != "segtype" or value in SEGMENT_TYPES
            if valid and name in TMX_ATTRIBUTES[self._tag] and name not in self.attributes:
                self.attributes[name] = tmx_date(date) if date else value
            elif key == "note":
                self.children.append(f"<note>{escaped(value)}</note>")
            else:
                self.children.append(element_text("prop", {"type": key}, escaped(value)))

    def start(self) -> str:
        return f"<{self._tag}{attributes_text(self.attributes)}>"


def _segment(text: str, codes: Iterable[tuple[int, str]]) -> str:
    pieces = []
    start = 0
    for place, code in codes:
        pieces += [escaped_sentence(text[start:place]), code]
        start = max(start, place if code else place + 1)
    return "".join(pieces) + escaped_sentence(text[start:])
