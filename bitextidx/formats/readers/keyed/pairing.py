"""Pairs two languages' strings by key, and the forms of a plural by category."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence

from bitextidx.formats.languages import Langs, base
from bitextidx.formats.readers.base import UNTRANSLATED, Unit
from bitextidx.formats.readers.keyed.resources import REPEATED, Resource
from bitextidx.formats.readers.keyed.signatures import CATEGORIES, is_key

_CATEGORY_SUFFIX = re.compile(rf"(.+)([._])({'|'.join(CATEGORIES)})", re.DOTALL)
_NUMBER_SUFFIX = re.compile(r"(.+)_(plural|\d)", re.DOTALL)
_SINGULAR_NUMBERS = {"ar": "1", "sl": "1"}
"""Before version 4, i18next numbers the forms. The singular is 0, except in these languages."""
_REMINDER = re.compile(
    r"(?:[(\[]|__)[\w ]{0,12}(?i:translate.me|(?:not.|un)translated|missing.translation)"
    r"(?:[)\]]|__)\s*|[(\[](?:TODO|FIXME)[)\]]\s*|(?:TODO|FIXME):\s*"
)
_SURROGATE = re.compile("[\ud800-\udfff]")

_Forms = dict[str, Resource]
"""One string in each of its forms. A string without plurals has one, whose name is empty."""


def paired_by_key(
    sources: Sequence[Resource], targets: Sequence[Resource], langs: Langs, skipped: Counter[str]
) -> Iterator[Unit]:
    """The pairs, in the order of `sources`. What makes no pair is counted in `skipped`."""
    keys = {resource.key for side in (sources, targets) for resource in side}
    originals = _strings(_with_keys_as_text(sources), keys, langs[0], skipped)
    translations = _strings(targets, keys, langs[1], skipped)
    for place, (stem, forms) in enumerate(originals.items(), 1):
        translated = translations.pop(stem, None)
        if translated is None:
            skipped[next(iter(forms.values())).skip or UNTRANSLATED] += 1
        else:
            yield from _units(place, forms, translated, skipped)
    if translations:
        skipped[UNTRANSLATED] += len(translations)


def _strings(
    resources: Iterable[Resource], keys: Collection[str], lang: str, skipped: Counter[str]
) -> dict[str, _Forms]:
    strings: dict[str, _Forms] = {}
    for resource in resources:
        key, form = resource.key, resource.form
        stem, form = (key, form) if form else _stem_and_form(key, keys, lang)
        forms = strings.setdefault(stem, {})
        if form in forms:
            skipped[REPEATED] += 1
        forms[form] = resource
    return strings


def _stem_and_form(key: str, keys: Collection[str], lang: str) -> tuple[str, str]:
    """Rails, i18next and their like put a string's form at the end of its key."""
    if (found := _CATEGORY_SUFFIX.fullmatch(key)) and f"{found[1]}{found[2]}other" in keys:
        return found[1], found[3]
    if (found := _NUMBER_SUFFIX.fullmatch(key)) and f"{found[1]}_plural" in keys:
        names = {_SINGULAR_NUMBERS.get(base(lang), "0"): "", "plural": "other"}
        return found[1], names.get(found[2], found[2])
    return key, ""


def _units(place: int, sources: _Forms, targets: _Forms, skipped: Counter[str]) -> Iterator[Unit]:
    seen = set()
    for form, source, target in _matched_forms(sources, targets):
        if source is None or target is None or _is_pending(target.text, source.text):
            skipped[UNTRANSLATED] += 1
        elif reason := source.skip or target.skip:
            skipped[reason] += 1
        elif source.list_length != target.list_length:
            skipped["items of lists that differ in length"] += 1
        elif (source.text, target.text) not in seen:
            seen.add((source.text, target.text))
            key = targets.get(form, source).key
            meta = {"id": key} | (target.meta or {}) | (source.meta or {})
            if form and (source.form or target.form or max(len(sources), len(targets)) > 1):
                meta["plural" if form in CATEGORIES or form.isdigit() else "variant"] = form
            meta = {name: _whole_characters(value) for name, value in meta.items()}
            yield Unit(place, _whole_characters(source.text), _whole_characters(target.text), meta)


def _matched_forms(
    sources: _Forms, targets: _Forms
) -> Iterator[tuple[str, Resource | None, Resource | None]]:
    # With one form a side, `gender_other` and `gender` are two strings, and no plural.
    varies = max(len(sources), len(targets)) > 1 or any(each.form for each in targets.values())
    for form, target in targets.items():
        yield form, _counterpart(form, sources) if varies else sources.get(form), target
    for form in (form for form in sources if form not in targets):
        if form in ("two", "few", "many") or form.isdigit():
            yield form, sources[form], _counterpart(form, targets)


def _counterpart(form: str, forms: _Forms) -> Resource | None:
    """The same form or, in a language that lacks it, the general one."""
    device, _, category = form.rpartition(".")
    nearest = [form, f"{device}.other", device] if device else [form]
    nearest += [f"other.{category}", category, "other", "other.other", ""]
    return next((forms[each] for each in nearest if each in forms), None)


def _with_keys_as_text(sources: Sequence[Resource]) -> Iterator[Resource]:
    """Where keys are the source text, tools leave that language's own strings empty."""
    mostly_empty = sum(not source.text for source in sources) * 2 > len(sources)
    for source in sources:
        is_text = " " in source.original or (mostly_empty and not is_key(source.original))
        yield source._replace(text=source.original) if is_text and not source.text else source


def _is_pending(target: str, source: str) -> bool:
    """Whether the target is a reminder to translate: `[TODO] Save`, or `__NOT_TRANSLATED__`."""
    reminder = _REMINDER.match(target)
    return reminder is not None and target[reminder.end() :] in ("", source)


def _whole_characters(text: str) -> str:
    """Join the halves that escapes such as `\\ud83d\\ude00` leave. A lone half becomes U+FFFD."""
    if text.isascii() or not _SURROGATE.search(text):
        return text
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
