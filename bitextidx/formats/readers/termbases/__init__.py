"""Termbases: concepts, each with its terms in several languages."""

from bitextidx.formats.readers.format import Format, xml_root

TBX_ROOTS = ("martif", "tbx", "TBX")
"""Those of TBX 2, of TBX 3, and of TBX-Min."""

FORMATS = (Format("TBX", f"{__name__}.tbx:TbxReader", xml_root(*TBX_ROOTS), (".tbx", ".tbxm")),)
