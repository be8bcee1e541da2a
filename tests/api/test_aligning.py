import io
from pathlib import Path

import bitextidx
from bitextidx.api.aligning import align_words

SAMPLE = [Path(__file__).parents[2] / "data" / f"sample.{language}" for language in ("en", "es")]


def test_the_links_are_those_that_an_index_holds_and_the_command_prints(tmp_path, run):
    links = align_words(SAMPLE)
    bitextidx.build(SAMPLE, tmp_path / "sample.btx")
    with bitextidx.open(tmp_path / "sample.btx") as index:
        assert len(links) == len(index)
        assert list(links) == [pair.links for pair in index.pairs()]
    links.write(written := io.BytesIO())
    assert written.getvalue().decode() == run("align", *SAMPLE).stdout
