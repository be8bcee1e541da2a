"""What TMX 1.4b allows, as a table, and an independent view of a TMX file's units."""

import io
import re

from lxml import etree

_HISTORY = "o-encoding creationdate creationid changedate changeid"
_USE = f"{_HISTORY} datatype usagecount lastusagedate creationtool creationtoolversion o-tmf"
_TEXT = "(#PCDATA|bpt|ept|it|ph|hi|ut)*"
_NATIVE = "(#PCDATA|sub)*"
# Each element's content, its required attributes and its optional ones.
_ELEMENTS = {
    "tmx": ("(header,body)", "version", ""),
    "header": (
        "(note|prop|ude)*",
        "creationtool creationtoolversion segtype o-tmf adminlang srclang datatype",
        _HISTORY,
    ),
    "body": ("(tu*)", "", ""),
    "note": ("(#PCDATA)", "", "o-encoding xml:lang lang"),
    "prop": ("(#PCDATA)", "type", "o-encoding xml:lang lang"),
    "ude": ("(map+)", "name", "base"),
    "map": ("EMPTY", "unicode", "code ent subst"),
    "tu": ("((note|prop)*,tuv+)", "", f"{_USE} tuid segtype srclang"),
    "tuv": ("((note|prop)*,seg)", "xml:lang", f"{_USE} lang"),
    "seg": (_TEXT, "", ""),
    "hi": (_TEXT, "", "x type"),
    "sub": (_TEXT, "", "datatype type"),
    "bpt": (_NATIVE, "i", "x type"),
    "ept": (_NATIVE, "i", ""),
    "it": (_NATIVE, "pos", "x type"),
    "ph": (_NATIVE, "", "x assoc type"),
    "ut": (_NATIVE, "", "x"),
}
_VALUES = {"segtype": "(block|paragraph|sentence|phrase)", "pos": "(begin|end)", "version": "(1.4)"}
_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


def _declarations():
    for name, (content, required, optional) in _ELEMENTS.items():
        yield f"<!ELEMENT {name} {content}>"
        for names, need in ((required, "#REQUIRED"), (optional, "#IMPLIED")):
            for attribute in names.split():
                yield f"<!ATTLIST {name} {attribute} {_VALUES.get(attribute, 'CDATA')} {need}>"


def faults_in(text):
    """Why a TMX file is not valid, if it is not."""
    dtd = etree.DTD(io.StringIO("\n".join(_declarations())))
    dtd.validate(_parsed(text))
    return [error.message for error in dtd.error_log]


def units_in(text, is_wanted=lambda tag: True):
    """Each unit's attributes, properties and notes, with those of its wanted variants."""
    units = []
    for unit in _parsed(text).iter("tu"):
        variants = []
        for variant in unit.findall("tuv"):
            attributes, children = _fields(variant)
            tag = attributes.pop(_LANG, None) or attributes["lang"]
            attributes.pop("lang", None)
            if is_wanted(tag):
                variants.append(
                    (tag, sorted(attributes.items()), children, _whole(variant.find("seg")))
                )
        units.append((*_fields(unit), sorted(variants, key=repr)))
    return units


def _parsed(text):
    return etree.fromstring(re.sub(r"\A\ufeff?<\?xml.*?\?>", "", text))


def _fields(element):
    children = [_whole(child) for child in element if child.tag in ("prop", "note")]
    return dict(element.attrib), children


def _whole(element):
    inner = [(_whole(child), child.tail or "") for child in element]
    return element.tag, sorted(element.items()), element.text or "", inner
