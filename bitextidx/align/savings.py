from types import SimpleNamespace
from typing import Any

from bitextidx.align.suspects import find_suspects


def measure(*bitext: Any) -> Any:
    return SimpleNamespace(runs=lambda: find_suspects(*bitext).runs)
