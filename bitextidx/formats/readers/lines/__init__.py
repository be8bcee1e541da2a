"""Corpora in which every line counts, as machine translation tools have them."""

from bitextidx.formats.files.preview import Preview
from bitextidx.formats.readers.format import Format, text_start


def _has_bars(preview: Preview) -> bool:
    return sum("|||" in line for line in preview.lines) * 2 >= len(preview.lines) > 0


FORMATS = (Format("GIZA++", f"{__name__}.giza:GizaReader", text_start(r"\s*#.*\n.*\nNULL \(\{")),)

LINE_ALIGNED = Format("plain text", f"{__name__}.moses:MosesReader", monolingual=True)
FAST_ALIGN = Format("fast_align", f"{__name__}.fast_align:FastAlignReader", _has_bars)
