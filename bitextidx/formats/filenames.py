"""What a file's name says: its format's suffix, and the languages in it."""

from __future__ import annotations

import re
from pathlib import PurePath

from bitextidx.formats.languages import base, is_code, normalize, recognize

_PACKING = re.compile(r"(\.(gz|bz2|xz))+$", re.IGNORECASE)
_SEPARATOR = re.compile(r"([-_. ])")
SOURCE, TARGET = "source", "target"
_ROLES = {"src": SOURCE, "source": SOURCE, "tgt": TARGET, "trg": TARGET, "target": TARGET}
# Suffixes that are also language codes.
_NOT_LANGUAGES = {"mo", "tab", "bin", "bak", "doc", "log", "raw", "tok", "dev", "ids", "new"}


def suffix(name: str) -> str:
    """The suffix in lower case, compression aside: `.tmx` for `a.TMX.gz`."""
    return PurePath(_PACKING.sub("", name)).suffix.lower()


def _tags(name: str) -> list[tuple[int, int, str]]:
    """Each language in a name, as its start, its end and its tag, from left to right."""
    parts = _SEPARATOR.split(name)  # words at even places, separators between them
    found = []
    place = 0
    while place < len(parts):
        width = next((w for w in (5, 3, 1) if _is_tag(parts[place : place + w], w)), 0)
        text = "".join(parts[place : place + width])
        if width:
            start = len("".join(parts[:place]))
            found.append((start, start + len(text), normalize(text)))
        place += (width or 1) + 1
    return found


def _is_tag(parts: list[str], width: int) -> bool:
    text = "".join(parts)
    if len(parts) != width or text.lower() in _NOT_LANGUAGES or not is_code(text):
        return False
    if width == 1:
        return True
    # `en-es` and `EN-ES` are two languages, `en-US` and `pt_br` one.
    language, region = parts[0], parts[-1]
    if region.isdigit():
        return region == "419"
    return (
        not is_code(region)
        or (language.islower() and not region.islower())
        or language.lower() == region.lower()
        or f"{language}-{region}".lower() in {"pt-br", "zh-tw", "fr-ca"}
    )


def language_of(name: str) -> tuple[str, str] | None:
    """The last language in a path, and the path without it: `en` and `a.*.txt` for `a.en.txt`."""
    path = PurePath(_PACKING.sub("", name))
    tags = _tags(path.name)
    # Words of three letters are often codes by chance, so they count only after a dot.
    likely = [t for t in tags if len(base(t[2])) == 2 or path.name[: t[0]].endswith(".")]
    if likely:
        start, end, tag = likely[-1]
        return tag, str(path.parent / f"{path.name[:start]}*{path.name[end:]}")
    for word in reversed(re.findall(r"[^\W\d_]{5,}", path.name)):
        if (named := recognize(word)) and len(named) == 2:
            return named, str(path.parent / path.name.replace(word, "*"))
    return None


def role_of(name: str) -> tuple[str, str] | None:
    """`language_of` for names that say only which side they are, as `a.src` and `a.tgt` do."""
    stem, _, role = _PACKING.sub("", name).rpartition(".")
    return (_ROLES[role], f"{stem}.*") if role in _ROLES else None


def folder_language_of(name: str) -> tuple[str, str] | None:
    """`language_of` for layouts such as `en/a.txt` and `es/LC_MESSAGES/a.po`."""
    parts = list(PurePath(name).parts)
    place = -3 if parts[-2:-1] == ["LC_MESSAGES"] else -2
    if len(parts) < -place or not is_code(parts[place]) or len(base(parts[place])) != 2:
        return None
    tag, parts[place] = normalize(parts[place]), "*"
    return tag, str(PurePath(*parts))


def language_pair_of(name: str) -> tuple[str, str] | None:
    """The two languages that stand side by side in a name such as `memory.en-es.tsv`."""
    tags = [t for t in _tags(PurePath(name).name) if len(base(t[2])) == 2]
    for (_, end, source), (start, _, target) in zip(tags[-2::-1], tags[::-1], strict=False):
        if start == end + 1 and source != target:
            return source, target
    return None


def target_language_of(name: str, source: str) -> str:
    """The language of a translated file, from `messages.fr.xlf` or `fr/LC_MESSAGES/a.po`."""
    found = language_of(name) or folder_language_of(name)
    return found[0] if found and found[0] != source else ""
