"""The names that files have inside an archive."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path, PurePath

from bitextidx.errors import UsageError


def stored_names(paths: Sequence[Path]) -> tuple[str, ...]:
    """Each file's own name; if two share one, each file's path from the folder above them all."""
    whole = [Path(os.path.abspath(path)) for path in paths]
    for number, path in enumerate(whole):
        if path in whole[:number]:
            raise UsageError(f"{paths[number]}: the file is named twice. Name each file once")
    names = [path.name for path in whole]
    if len(set(names)) < len(names):
        levels = zip(*(path.parts for path in whole), strict=False)
        depth = next((n for n, parts in enumerate(levels) if n and len(set(parts)) > 1), 1)
        names = ["/".join(path.parts[depth:]) for path in whole]
    for path, name in zip(paths, names, strict=True):
        if not is_safe(name):
            raise UsageError(f"{path}: an archive cannot hold a file of this name. Rename it")
    return tuple(names)


def is_safe(name: str) -> bool:
    """Whether `name`, put under a folder, is a file in that folder."""
    parts = re.split(r"[/\\]", name)
    return "\0" not in name and not PurePath(name).drive and not {"", ".", ".."} & set(parts)


def of_language(names: Sequence[str], lang: str) -> list[int]:
    """The numbers of the files that `lang` picks out.

    The surest sign wins: the whole name, then the ending (`news.en-fr.fr`), then any dotted part
    or folder (`fr/news.txt`), then any word (`news_fr.txt`).
    """
    wanted = re.escape(lang)
    for pattern in (
        wanted,
        rf".*\.{wanted}",
        rf"(.*[./])?{wanted}[./].*",
        rf"(.*[\W_])?{wanted}([\W_].*)?",
    ):
        found = [n for n, name in enumerate(names) if re.fullmatch(pattern, name, re.IGNORECASE)]
        if found:
            return found
    return []
