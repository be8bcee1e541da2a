"""What a check of terms gives back, and its JSON and rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from bitextidx.search.records import Hit

FORBIDDEN, MISSING, INCONSISTENT = "forbidden", "missing", "inconsistent"


@dataclass(frozen=True)
class Finding:
    """A pair that departs from the termbase."""

    term: str
    problem: str
    """It has a "forbidden" translation, or the approved one is "missing". A term that was listed
    with neither is "inconsistent" where it lacks its commonest translation."""
    used: str
    """What was used instead, under its commonest form. Empty if nothing was spotted."""
    hit: Hit
    """The term in its pair, with what was used instead as its spot."""

    def to_json(self) -> dict[str, Any]:
        return {"problem": self.problem, "used": self.used, **self.hit.to_json()}


class Rendering(NamedTuple):
    """One translation of a term, in all its forms."""

    text: str
    positions: list[str]


@dataclass(frozen=True)
class TermUsage:
    """How one term of the termbase is translated."""

    term: str
    approved: tuple[str, ...]
    forbidden: tuple[str, ...]
    total: int
    """Its hits in any inflection, but for those in code or in a longer term."""
    renderings: list[Rendering]
    """The approved translations and the others, most frequent first."""
    findings: list[Finding]
    """In the order of the pairs."""
    other_senses: dict[str, int]
    """Forms and phrases that seem to be other terms, with the findings left out for each."""

    def used_instead(self) -> list[tuple[tuple[str, str], int]]:
        """Each text and problem of the findings, and its count, most frequent first."""
        return Counter((finding.used, finding.problem) for finding in self.findings).most_common()

    def to_json(self) -> dict[str, Any]:
        return {
            "term": self.term,
            "approved": list(self.approved),
            "forbidden": list(self.forbidden),
            "total": self.total,
            "used": [
                {"text": text, "problem": problem, "count": count}
                for (text, problem), count in self.used_instead()
            ],
            "other_senses": [{"text": t, "count": n} for t, n in self.other_senses.items()],
            "origins": _origins_json(self.findings),
            "findings": [finding.to_json() for finding in self.findings],
        }


@dataclass(frozen=True)
class TermReport:
    """The result of `check`."""

    source_lang: str
    target_lang: str
    terms: list[TermUsage]
    """In the termbase's order."""
    notes: list[str]
    """What was guessed or left out in reading the termbase."""

    @property
    def findings(self) -> list[Finding]:
        """Those of all the terms. There are none if all is well."""
        return [finding for usage in self.terms for finding in usage.findings]

    def to_json(self) -> dict[str, Any]:
        """The object that `bitextidx check --json` prints."""
        findings = self.findings
        return {
            "from": self.source_lang,
            "to": self.target_lang,
            "total": len(findings),
            "origins": _origins_json(findings),
            "terms": [usage.to_json() for usage in self.terms],
        }


def by_origin(findings: list[Finding]) -> dict[str, list[Finding]]:
    """The origin with the most findings comes first."""
    groups: dict[str, list[Finding]] = {}
    for finding in findings:
        groups.setdefault(finding.hit.origin, []).append(finding)
    return dict(sorted(groups.items(), key=lambda group: -len(group[1])))


def finding_rows(report: TermReport) -> Iterator[tuple[object, ...]]:
    """A header and a row for each finding, by term and then by origin."""
    yield "term", "approved", "problem", "used", "origin", "pair", "position", "source", "target"
    for usage in report.terms:
        for origin, findings in by_origin(usage.findings).items():
            for finding in findings:
                hit = finding.hit
                verdict = "; ".join(usage.approved), finding.problem, finding.used
                yield usage.term, *verdict, origin, hit.pair, hit.position, hit.source, hit.target


def _origins_json(findings: list[Finding]) -> list[dict[str, Any]]:
    return [{"origin": name, "count": len(found)} for name, found in by_origin(findings).items()]
