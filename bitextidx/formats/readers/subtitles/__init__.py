"""Subtitles, one file for each language.

`cues` reads a file, `sentences` joins its cues, `timing` brings two files to one clock, and
`overlap` pairs what is shown at the same time.
"""

from bitextidx.formats.readers.format import Format, text_start

FORMATS = (
    Format(
        "a subtitle file",
        f"{__name__}.reader:SubtitleReader",
        text_start(
            r"\s*(?:WEBVTT\b|(?:\d+[ \t]*\n\s*)?[\d:]+:\d\d[,.]\d+[ \t]*-->"
            r"|\d+:\d\d:\d\d\.\d+,\d+:\d\d:\d\d\.\d+[ \t]*\n)"
        ),
        (".srt", ".vtt", ".sbv"),
        monolingual=True,
        unlabelled_source=True,
        advice="Give it together with the subtitles of another language",
    ),
)
