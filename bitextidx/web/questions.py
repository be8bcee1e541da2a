"""The parameters of each route, and their limits. The names are those of the commands' flags."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

from bitextidx.search.filters import Filters
from bitextidx.search.searcher import Searcher
from bitextidx.web.effort import of_query

LONGEST_QUERY = 1000
LONGEST_SENTENCE = 4000
LARGEST_PAGE = 1000

Text = Annotated[str, Field(max_length=LONGEST_QUERY)]
Order = Literal["useful", "corpus"]


class Question(BaseModel):
    model_config = ConfigDict(frozen=True)

    index: Text | None = Field(None, description="The index's name. By default the first.")

    @model_validator(mode="before")
    @classmethod
    def _drop_blanks(cls, given: dict[str, Any]) -> dict[str, Any]:
        """A form sends its empty fields too."""
        return {k: v for k, v in given.items() if not isinstance(v, str) or v.strip()}


class Directed(Question):
    lang: str | None = Field(
        None, alias="from", max_length=35, description="The language to look in."
    )


class Filtered(Directed):
    q: Text = Field(description="Words; also perform*, *ción, *, big|large, take ... in.")
    exact: bool = Field(False, description="No folding and no query syntax.")
    with_: Text | None = Field(None, alias="with", description="The other side has this.")
    without: Text | None = Field(None, description="The other side lacks this.")
    translation: Text | None = Field(None, description="Only this entry of the ranked list.")
    origin: Text | None = Field(None, description="Only pairs from files with such a name.")

    def filters(self) -> Filters:
        return Filters(self.with_, self.without, self.translation, self.origin)

    def effort(self, searcher: Searcher) -> int:
        texts = filter(None, (self.q, self.with_, self.without))
        return sum(of_query(searcher, text, exact=self.exact) for text in texts)


class Spot(Filtered):
    n: int = Field(20, ge=0, le=LARGEST_PAGE, description="How many hits; 0 for all, if they fit.")
    skip: int | None = Field(None, ge=0, le=10**12, description="Start after this many hits.")
    order: Order = Field("useful", description="The best examples first, or the text's order.")


class Translations(Filtered):
    n: int = Field(20, ge=0, le=LARGEST_PAGE, description="How many translations; 0 for all.")


class Download(Filtered):
    format: Literal["csv", "tmx"] = "csv"


class Page(Filtered):
    q: Text = ""
    order: Order = "useful"
    page: int = Field(1, ge=1, le=10**10)
    around: Text | None = Field(None, description="The hit whose neighbouring pairs are shown.")


class Snippet(Directed):
    position: str = Field(max_length=40, description="PAIR or PAIR:WORD, from 1.")
    context: int = Field(0, ge=0, le=100, description="This many pairs on either side too.")
    words: int | None = Field(None, ge=0, le=10**6, description="Only this many on either side.")


class Match(Directed):
    q: str = Field(max_length=LONGEST_SENTENCE, description="The sentence, taken literally.")
    n: int = Field(20, ge=0, le=100, description="How many matches; 0 for the most, 100.")
    min_similarity: int = Field(50, ge=0, le=100, description="In percent.")


class Completions(Directed):
    q: Text = ""
