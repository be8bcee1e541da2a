from pathlib import Path

import pytest

DATA = Path(__file__).parents[2] / "data"


@pytest.fixture(scope="session")
def sample_pairs():
    sides = [(DATA / f"sample.{lang}").read_text("utf-8").splitlines() for lang in ("en", "es")]
    return list(zip(*sides, strict=True))
