"""A searchable compressed bitext index and translation spotter.

The names exported here are the whole public API. Every module of the package is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from bitextidx.errors import BitextError as BitextError

__version__ = "1.0.0"

if TYPE_CHECKING:
    from bitextidx.api.building import build as build
    from bitextidx.api.building import build_from_pairs as build_from_pairs
    from bitextidx.api.index import Index as Index
    from bitextidx.api.index import open as open
    from bitextidx.api.upkeep import add as add
    from bitextidx.api.upkeep import add_pairs as add_pairs
    from bitextidx.api.upkeep import compact as compact
    from bitextidx.api.upkeep import remove as remove
    from bitextidx.api.upkeep import salvage as salvage
    from bitextidx.api.upkeep import verify as verify
    from bitextidx.archive.packing import pack as pack
    from bitextidx.archive.unpacking import unpack as unpack
    from bitextidx.indexing.pipeline import Summary as Summary
    from bitextidx.phrases.table import PhraseTable as PhraseTable
    from bitextidx.search.matching.matches import Match as Match
    from bitextidx.search.matching.matches import Matches as Matches
    from bitextidx.search.records import Hit as Hit
    from bitextidx.search.records import Translation as Translation
    from bitextidx.search.result import Result as Result
    from bitextidx.search.spotting.snippets import Snippet as Snippet
    from bitextidx.store.walk import Pair as Pair

# Each name is imported when it is first used, so that a query never pays for the aligner.
_HOMES = {
    "build": "api.building",
    "build_from_pairs": "api.building",
    "add": "api.upkeep",
    "add_pairs": "api.upkeep",
    "compact": "api.upkeep",
    "remove": "api.upkeep",
    "salvage": "api.upkeep",
    "verify": "api.upkeep",
    "Summary": "indexing.pipeline",
    "open": "api.index",
    "Index": "api.index",
    "Result": "search.result",
    "Hit": "search.records",
    "Translation": "search.records",
    "Matches": "search.matching.matches",
    "Match": "search.matching.matches",
    "Snippet": "search.spotting.snippets",
    "Pair": "store.walk",
    "PhraseTable": "phrases.table",
    "pack": "archive.packing",
    "unpack": "archive.unpacking",
}
__all__ = ["BitextError", *_HOMES]


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'bitextidx' has no attribute '{name}'")
    globals()[name] = value = getattr(import_module(f"bitextidx.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
