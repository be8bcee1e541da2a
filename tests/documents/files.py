"""Small documents in each format, written from the model-written sample."""

import zipfile
from html import escape
from pathlib import Path

DATA = Path(__file__).parents[2] / "data"
EN, ES = ((DATA / f"sample.{lang}").read_text("utf-8").splitlines() for lang in ("en", "es"))


def paragraphs(sentences, size=4):
    return [" ".join(sentences[first : first + size]) for first in range(0, len(sentences), size)]


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return path


def word_paragraph(text, style=""):
    properties = f"<w:pPr><w:pStyle w:val='{style}'/></w:pPr>" if style else ""
    return f"<w:p>{properties}<w:r><w:t>{escape(text)}</w:t></w:r></w:p>"


def write_docx(path, body):
    document = f"<w:document xmlns:w='w'><w:body>{body}</w:body></w:document>"
    return write_zip(path, {"word/document.xml": document})


def write_odt(path, body):
    spaces = " ".join(f"xmlns:{name}='{name}'" for name in ("office", "text", "table"))
    content = f"<office:document-content {spaces}>{body}</office:document-content>"
    return write_zip(
        path, {"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content}
    )


def write_pdf(path, pages):
    """Each page is a list of (height, text)."""
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Count {len(pages)}"
        f"/Kids[{' '.join(f'{4 + 2 * n} 0 R' for n in range(len(pages)))}]>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    ]
    for lines in pages:
        stream = "\n".join(
            f"BT /F 10 Tf 50 {height} Td <{text.encode('cp1252', 'replace').hex()}> Tj ET"
            for height, text in lines
        )
        objects += [
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents {len(objects) + 2} 0 R"
            "/Resources<</Font<</F 3 0 R>>>>>>",
            f"<</Length {len(stream)}>>\nstream\n{stream}\nendstream",
        ]
    text, table = "%PDF-1.4\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    trailer = f"trailer\n<</Size {len(objects) + 1}/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF\n"
    path.write_bytes((text + table + trailer).encode())
    return path


def write(path, sentences):
    """The sentences in paragraphs, in the format of the path's suffix."""
    path.parent.mkdir(exist_ok=True)
    texts = paragraphs(sentences)
    if path.suffix == ".docx":
        return write_docx(path, "".join(map(word_paragraph, texts)))
    if path.suffix == ".odt":
        return write_odt(path, "".join(f"<text:p>{escape(text)}</text:p>" for text in texts))
    if path.suffix == ".html":
        texts = [f"<p>{escape(text)}</p>" for text in texts]
    path.write_text("\n\n".join(texts), "utf-8")
    return path
