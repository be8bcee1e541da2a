"""The parameters of each route, and their limits. The names are those of the commands' flags."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

from bitextidx.api.serving import Lookup

LONGEST_QUERY = 1000
LONGEST_SENTENCE = 4000
LONGEST_TAG = 35  # what BCP 47 asks every implementation to allow
LARGEST_PAGE = 1000
MOST_MATCHES = 100
_MOST_REPEATS = 100  # of one parameter

Text = Annotated[str, Field(max_length=LONGEST_QUERY)]
Texts = Annotated[tuple[Text, ...], Field(max_length=_MOST_REPEATS)]
Order = Literal["useful", "corpus", "newest"]


class IndexParameters(BaseModel):
    model_config = ConfigDict(frozen=True)

    index: Texts = Field(
        (), description="An index's name, by default the first. Repeat it to search several."
    )

    @model_validator(mode="before")
    @classmethod
    def _drop_blanks(cls, given: dict[str, Any]) -> dict[str, Any]:
        """A form sends its empty fields too."""
        return {
            name: list(filter(str.strip, value)) if isinstance(value, list) else value
            for name, value in given.items()
            if not isinstance(value, str) or value.strip()
        }


class LanguageParameters(IndexParameters):
    lang: str | None = Field(
        None, alias="from", max_length=LONGEST_TAG, description="The language to look in."
    )


class FilterParameters(LanguageParameters):
    origin: Text | None = Field(None, description="Only pairs from files with such a name.")
    where: Texts = Field((), description="KEY=GLOB: only pairs with such a field. Repeatable.")
    since: Text | None = Field(None, description="Only pairs of this date or later.")
    until: Text | None = Field(None, description="Only pairs of this date or earlier.")

    def pair_filters(self) -> dict[str, Any]:
        """As keywords of `Index.match`."""
        where = self.where or None
        return {"origin": self.origin, "where": where, "since": self.since, "until": self.until}


class SearchParameters(FilterParameters):
    q: Text = Field(description="Words; also perform*, *ción, *, big|large, take ... in.")
    exact: bool = Field(False, description="No folding and no query syntax.")
    inflect: bool = Field(False, description="Find every form of each word.")
    any_order: bool = Field(False, description="Find the words anywhere in a sentence.")
    ungrouped: bool = Field(False, description="List each form of a translation apart.")
    with_: Text | None = Field(None, alias="with", description="The other side has this.")
    without: Text | None = Field(None, description="The other side lacks this.")
    translation: Text | None = Field(None, description="Only this entry, or form, of the list.")

    def lookup(self) -> Lookup:
        return Lookup(self.q, **{name: getattr(self, name) for name in _LOOKUP_OPTIONS})


_LOOKUP_OPTIONS = SearchParameters.model_fields.keys() - {"index", "q"}


class SpotParameters(SearchParameters):
    n: int = Field(20, ge=0, le=LARGEST_PAGE, description="How many hits; 0 for all, if they fit.")
    skip: int | None = Field(None, ge=0, le=10**12, description="Start after this many hits.")
    order: Order = Field("useful", description="The best examples first, the text's, or by date.")


class TranslationsParameters(SearchParameters):
    n: int = Field(20, ge=0, le=LARGEST_PAGE, description="How many translations; 0 for all.")


class DownloadParameters(SearchParameters):
    format: Literal["csv", "tmx"] = "csv"


class PageParameters(SearchParameters):
    q: Text = ""
    order: Order = "useful"
    page: int = Field(1, ge=1, le=10**10)
    form: Text | None = Field(None, description="The form of `translation` that is shown.")
    around: Text | None = Field(None, description="The hit whose neighbouring pairs are shown.")
    field: Text | None = Field(None, description="With `value`, one more `where`.")
    value: Text | None = None


class SnippetParameters(LanguageParameters):
    position: str = Field(max_length=40, description="PAIR or PAIR:WORD, from 1.")
    context: int = Field(0, ge=0, le=100, description="This many pairs on either side too.")
    words: int | None = Field(None, ge=0, le=10**6, description="Only this many on either side.")


class MatchParameters(FilterParameters):
    q: str = Field(max_length=LONGEST_SENTENCE, description="The sentence, taken literally.")
    n: int = Field(20, ge=0, le=MOST_MATCHES, description="How many matches; 0 for the most.")
    min_similarity: int = Field(50, ge=0, le=100, description="In percent.")


class CompletionParameters(LanguageParameters):
    q: Text = ""


class ValuesParameters(IndexParameters):
    field: Text
