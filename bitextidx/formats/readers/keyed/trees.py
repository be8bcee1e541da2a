"""The strings of nested objects and lists, as JSON and YAML have them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from bitextidx.errors import InputError
from bitextidx.formats import limits
from bitextidx.formats.files.input_file import InputFile
from bitextidx.formats.languages import base, is_code
from bitextidx.formats.readers.keyed.resources import (
    MOST_CHARACTERS,
    OVERHEAD,
    Resource,
    noted,
    too_large,
)
from bitextidx.formats.readers.keyed.signatures import (
    CATEGORIES,
    ID_FIELDS,
    NEARLY_ALL,
    NOTE_FIELDS,
    TEXT_FIELDS,
)

_LANGUAGE_FIELDS = {"locale", "culture", "language", "lang"}
_DESCRIBING_FIELDS = {*NOTE_FIELDS, "placeholders", "context", "meaning", "character_limit"}
_GO_FIELDS = {"id", "description", "hash"}
"""What go-i18n writes beside a plural's forms."""


def without_language(tree: object, lang: str) -> object:
    """What lies under the tag, in a file that has everything under its language's tag."""
    if isinstance(tree, dict) and len(tree) == 1:
        [(tag, inner)] = tree.items()
        # Three letters are often a word, as `nav` is.
        is_tag = is_code(tag) and (not tag[2:3].isalpha() or base(tag) == base(lang))
        if is_tag and isinstance(inner, dict):
            return inner
    return tree


def resources_in(tree: object, file: InputFile) -> Iterator[Resource]:
    """Every string, under the keys that lead to it: `menu.file.open`, or `days[0]`."""
    if isinstance(tree, list):
        tree = {_first(item, ID_FIELDS): item for item in tree if isinstance(item, dict)}
        described = True
    elif isinstance(tree, dict):
        described = sum(map(_is_described, tree.values())) >= NEARLY_ALL * len(tree)
    else:
        return
    walk = _Walk(file)
    for key, node in tree.items():
        if _is_setting(key, node):
            continue
        about = tree.get(f"@{key}")  # ARB's description of the string
        if described and isinstance(node, dict):
            about, node = node, next((node[each] for each in TEXT_FIELDS if each in node), None)
        meta = noted(_first(about, NOTE_FIELDS)) if isinstance(about, dict) else None
        yield from walk.strings(node, Resource(key, "", meta=meta, original=key), 1)


class _Walk:
    """Counts what it visits, since YAML's aliases can make a small file stand for a vast one."""

    def __init__(self, file: InputFile) -> None:
        self._file = file
        self._size = 0

    def strings(self, node: object, at: Resource, depth: int) -> Iterator[Resource]:
        self._size += OVERHEAD + len(at.key)
        if self._size > MOST_CHARACTERS:
            raise too_large(self._file)
        if depth > limits.XML_DEPTH:
            raise too_deep(self._file)
        if isinstance(node, str):
            yield at._replace(text=node)
        elif isinstance(node, list):
            for index, item in enumerate(node):
                inner = at._replace(key=f"{at.key}[{index}]", original="", list_length=len(node))
                yield from self.strings(item, inner, depth + 1)
        elif isinstance(node, dict):
            if _is_go_plural(node):
                at = at._replace(meta=noted(_first(node, NOTE_FIELDS)))
                node = {key: form for key, form in node.items() if key in CATEGORIES}
            for key, child in node.items():
                inner = at._replace(key=f"{at.key}.{key}", original=key)
                yield from self.strings(child, inner, depth + 1)


def too_deep(file: InputFile) -> InputError:
    return InputError(
        f"{file.name}: it nests deeper than the limit of {limits.XML_DEPTH}. Flatten its keys"
    )


def _is_described(node: object) -> bool:
    """Whether this is one string with a description, as Chrome and FormatJS write each."""
    if not isinstance(node, dict):
        return False
    fields = node.keys() - _DESCRIBING_FIELDS
    return (
        len(fields) == 1 and (field := fields.pop()) in TEXT_FIELDS and isinstance(node[field], str)
    )


def _is_go_plural(node: Mapping[str, object]) -> bool:
    marked = "other" in node and ("hash" in node or "one" in node)
    return marked and node.keys() <= {*CATEGORIES, *_GO_FIELDS}


def _is_setting(key: str, node: object) -> bool:
    """Whether an entry at the top speaks of the file: `@@locale`, `$schema`, `"locale": "de"`."""
    if key in _LANGUAGE_FIELDS:
        return isinstance(node, str) and is_code(node)
    return key == "$schema" or key.startswith("@@") or (key[:1] == "@" and isinstance(node, dict))


def _first(node: Mapping[str, object], fields: tuple[str, ...]) -> str:
    return next((str(node[field]) for field in fields if node.get(field) is not None), "")
