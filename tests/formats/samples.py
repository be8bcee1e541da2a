"""Small files of every format, made from given pairs, and a short way to read them."""

import csv
import io
import json
import struct
from xml.sax.saxutils import escape

from bitextidx.formats.reading import read

EN_ES = ("en", "es")
PAIRS = [
    ("The door is open.", "La puerta está abierta."),
    ('He said "no", twice; then left.', "Dijo «no», dos veces; y se marchó."),
    ("Is R&D < 5%?", "¿Es I+D < 5%?"),
    ("The lamp is on.", "La lámpara está encendida."),
]
FRENCH = [
    "La porte est ouverte.",
    "Il a dit « non » deux fois, puis il est parti.",
    "La recherche est-elle sous les 5 % ?",
    "La lampe est allumée.",
]
TERMS = [("door", "puerta"), ("house", "casa"), ("dog", "perro")]


def lines(texts):
    return "".join(f"{text}\n" for text in texts)


def pairs_of(reading):
    return [pair for batch in reading for pair in zip(batch.sources, batch.targets, strict=True)]


def pairs_in(*paths, **options):
    return pairs_of(read(paths, **options))


def tmx_of(body, prolog=""):
    return f'{prolog}<tmx version="1.4"><header srclang="en"/><body>\n{body}\n</body></tmx>\n'


def tu(*variants):
    """A unit from (tag, markup) couples."""
    tuvs = "".join(f'<tuv xml:lang="{tag}"><seg>{seg}</seg></tuv>' for tag, seg in variants)
    return f"<tu>{tuvs}</tu>"


def tmx(pairs):
    units = "\n".join(tu(("en", escape(s)), ("es", escape(t))) for s, t in pairs)
    return tmx_of(units, '<?xml version="1.0" encoding="UTF-8"?>\n')


def xliff_of(body, root=""):
    return (
        f'<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2" {root}>\n'
        f'<file source-language="en" target-language="es"><body>\n{body}\n</body></file></xliff>\n'
    )


def _sides(source, target):
    return f"<source>{escape(source)}</source><target>{escape(target)}</target>"


def xliff(pairs):
    return xliff_of("\n".join(f"<trans-unit>{_sides(*pair)}</trans-unit>" for pair in pairs))


def xliff2(pairs):
    units = "\n".join(f"<unit><segment>{_sides(*pair)}</segment></unit>" for pair in pairs)
    return f'<xliff version="2.0" srcLang="en" trgLang="es"><file>\n{units}\n</file></xliff>\n'


PO_HEADER = 'msgid ""\nmsgstr ""\n"Language: es\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n'


def po(pairs):
    quoted = [[json.dumps(text, ensure_ascii=False) for text in pair] for pair in pairs]
    return PO_HEADER + "".join(f"\nmsgid {source}\nmsgstr {target}\n" for source, target in quoted)


def mo(pairs, order="<", charset="UTF-8"):
    messages = [("", f"Language: es\nContent-Type: text/plain; charset={charset}\n"), *pairs]
    count = len(messages)
    tables = strings = b""
    for text in [message[side].encode(charset) for side in (0, 1) for message in messages]:
        tables += struct.pack(f"{order}2I", len(text), 28 + 16 * count + len(strings))
        strings += text + b"\0"
    head = struct.pack(f"{order}7I", 0x950412DE, 0, count, 28, 28 + 8 * count, 0, 0)
    return head + tables + strings


def table(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", **dialect).writerows(rows)
    return text.getvalue()


def jsonl(pairs):
    records = [{"translation": {"en": source, "es": target}} for source, target in pairs]
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


def wordfast(pairs):
    units = "".join(f"20240102~030405\tA\t0\tEN\t{s}\tES\t{t}\n" for s, t in pairs)
    header = "%20240102~030405\t%A\t%TU=00000001\t%EN\t%Wordfast TM\t%ES\t%---\n"
    return header + units.replace("&", "&'26;")


def giza(pairs):
    return "".join(
        f"# Sentence pair\n{target}\nNULL ({{ }}) {' ({ }) '.join(source.split())} ({{ 1 }})\n"
        for source, target in pairs
    )


TEXT_FORMATS = {
    "a.tmx": tmx,
    "a.xlf": xliff,
    "a.xliff": xliff2,
    "a.po": po,
    "a.csv": lambda pairs: table([("English", "Spanish"), *pairs]),
    "a.tsv": lambda pairs: "".join(f"{source}\t{target}\n" for source, target in pairs),
    "a.jsonl": jsonl,
    "wordfast.txt": wordfast,
    "a.A3.final": giza,
    "bars.txt": lambda pairs: "".join(f"{source} ||| {target}\n" for source, target in pairs),
}
