"""A number as a spreadsheet shows it: `15%` for 0.15 in `0%`, and `007` for 7 in `000`."""

from __future__ import annotations

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|E[+-]|.', re.DOTALL | re.IGNORECASE)
_DIGITS = ("0", "#", "?")
_DIGITS_SHOWN = 15
_EXACT = Context(prec=700, rounding=ROUND_HALF_UP)  # any double, in a format of any length
_LONGEST_FORMAT = 255


def general(number: float) -> str:
    return f"{number:.{_DIGITS_SHOWN}g}"


def shown(number: float, code: str) -> str:
    """Formats of dates, fractions and conditions give the plain number."""
    sections = _sections(code[:_LONGEST_FORMAT])
    which = 1 if number < 0 else 2 if number == 0 else 0
    tokens = sections[which if which < len(sections) else 0]
    value = Decimal(general(abs(number)))
    if not value.is_finite() or any(re.fullmatch(r"[/@ymdhs]|\[[<>=].*", t, re.I) for t in tokens):
        return general(number)
    sign = "-" if number < 0 and len(sections) == 1 else ""
    if not any(token in _DIGITS for token in tokens):
        plain = general(abs(number))
        return sign + "".join(plain if t.lower() == "general" else _literal(t) for t in tokens)
    return sign + _filled(value.scaleb(2 * tokens.count("%")), list(tokens)).strip()


@lru_cache(maxsize=256)
def _sections(code: str) -> list[list[str]]:
    """The tokens for positive numbers, for negative ones and for zero."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _filled(value: Decimal, tokens: list[str]) -> str:
    exponent = ""
    if mark := next((token for token in tokens if token.upper() in ("E+", "E-")), None):
        power = value.adjusted() if value else 0
        tokens, after = tokens[: tokens.index(mark)], tokens[tokens.index(mark) + 1 :]
        exponent = f"E{'-' if power < 0 else mark[1].strip('-')}{abs(power):0{after.count('0')}}"
        value = value.scaleb(-power)
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = tokens[:point], tokens[point + 1 :]
    last = max((i for i, token in enumerate(tokens) if token in _DIGITS), default=0)
    value = value.scaleb(-3 * tokens[last:].count(","))  # a comma after the digits is a thousand
    places = sum(token in _DIGITS for token in after)
    rounded = _EXACT.quantize(value, Decimal(1).scaleb(-places))
    whole, _, fraction = f"{rounded:f}".partition(".")
    whole = whole.lstrip("0").zfill(before.count("0"))
    if "," in before[:last]:
        whole = re.sub(r"(?<=\d)(?=(\d{3})+\Z)", ",", whole)
    fraction = fraction.rstrip("0").ljust(after.count("0"), "0")
    text = _placed(whole[::-1], before[::-1], backwards=True)
    return text + ("." if point < len(tokens) else "") + _placed(fraction, after) + exponent


def _placed(digits: str, tokens: list[str], *, backwards: bool = False) -> str:
    """One digit for each of the tokens' places, and all that are left for the last."""
    room = sum(token in _DIGITS for token in tokens)
    parts = []
    for token in tokens:
        if token in _DIGITS:
            room -= 1
            part, digits = (digits[:1], digits[1:]) if room else (digits, "")
            parts.append(part[::-1] if backwards else part)
        elif token != ",":
            parts.append(_literal(token))
    return "".join(reversed(parts) if backwards else parts)


def _literal(token: str) -> str:
    if token.startswith("["):  # a currency and its locale, or a colour
        return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    if len(token) > 1 and token[0] in "_*":  # padding
        return ""
    return token.strip('"') if token.startswith('"') else token.removeprefix("\\")
