"""The stored table against the list of dicts that it was written from."""

import random
from array import array
from collections import Counter
from datetime import date, datetime, timedelta, timezone
from fnmatch import fnmatchcase

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitextidx import BitextError
from bitextidx.store.metadata import column, pages
from bitextidx.store.metadata.dates import NO_DATE, period, timestamp
from bitextidx.store.metadata.filter import meta_filter
from bitextidx.store.metadata.table import ColumnStore
from bitextidx.store.metadata.writer import TableWriter

times = st.datetimes().map(lambda time: time.isoformat(timespec="seconds") + "Z")
near_times = st.sampled_from(["2024-02-30T00:00:00Z", "2024-01-01T24:00:00Z", "2024-01-01", "2024"])
values = st.text("ab[*\n\0é\udcff", max_size=4) | times | near_times
records = st.lists(st.dictionaries(st.sampled_from(["", "a", "é\ud800", "changed"]), values))
globs = st.text("ab*?[]é", max_size=4) | st.sampled_from(["2*", "2000-01-01T*", "*:00Z", "1???-*"])


@pytest.fixture(autouse=True)
def small_pages(monkeypatch):
    monkeypatch.setattr(pages, "PAGE_NUMBERS", 4)
    monkeypatch.setattr(pages, "_PAGE_STRINGS", 3)
    monkeypatch.setattr(pages, "_CACHED_PAGES", 2)
    monkeypatch.setattr(column, "_FEW_TIMESTAMPS", 1)


def section_of(records, batch=5):
    writer = TableWriter()
    for first in range(0, len(records), batch):
        writer.add(records[first : first + batch], len(records[first : first + batch]))
    return writer.to_bytes()


def table_of(records):
    return ColumnStore(memoryview(section_of(records)), len(records))


@given(records.filter(any), st.data())
def test_records_come_back_with_their_keys_in_order(records, data):
    table = table_of(records)
    first = data.draw(st.integers(0, len(records)))
    stop = data.draw(st.integers(first, len(records)))
    expected = [list(record.items()) for record in records]
    assert [list(table.record(pair).items()) for pair in range(len(records))] == expected
    assert [list(record.items()) for record in table.records(first, stop)] == expected[first:stop]
    assert table.counts == Counter(key for record in records for key in record)


@given(records.filter(any))
def test_the_bytes_do_not_depend_on_batches_or_on_copying(records):
    writer = TableWriter()
    writer.copy(table_of(records), 0, len(records))
    assert writer.to_bytes() == section_of(records, 1) == section_of(records, 100)


def test_empty_records_take_no_bytes():
    assert section_of([{}, {}]) == b""


@given(st.lists(st.none() | values).map(lambda some: [*some, "a"]), globs, st.booleans())
def test_a_glob_keeps_what_fnmatch_would(cells, glob, literal):
    glob = cells[0] if literal and cells[0] else glob
    stored = table_of([{} if cell is None else {"k": cell} for cell in cells]).column("k")
    mask = bytearray([1]) * len(cells)
    stored.keep_matching(mask, glob)
    assert list(mask) == [
        cell is not None
        and any(text == glob or fnmatchcase(text, glob) for text in (cell, *cell.split("\n")))
        for cell in cells
    ]
    assert stored.commonest(100) == Counter(cell for cell in cells if cell is not None)


@given(st.lists(values, min_size=1))
def test_a_column_gives_the_dates_that_its_values_are(cells):
    dates = array("q", [NO_DATE]) * len(cells)
    table_of([{"k": cell} for cell in cells]).column("k").fill_dates(dates)
    assert list(dates) == [(period(cell) or [NO_DATE])[0] for cell in cells]


def test_damage_gives_a_value_error_or_strings_and_nothing_worse():
    records = [{"id": str(n), "changed": timestamp(n**7), "by": "ab"[n % 2]} for n in range(20)]
    sound, rng, refused = section_of(records), random.Random(0), 0
    for place in range(len(sound)):
        data = bytearray(sound)
        data[place] ^= 1 << rng.randrange(8)
        try:
            table = ColumnStore(memoryview(data), len(records))
            table.records(0, len(records))
            for name in table.counts:
                table.column(name).keep_matching(bytearray([1]) * len(records), "*1*")
                table.column(name).fill_dates(array("q", [NO_DATE]) * len(records))
        except ValueError:
            refused += 1
    assert refused > len(sound) / 3


@pytest.mark.parametrize(
    ("when", "first", "last"),
    [
        ("2024", "2024-01-01T00:00:00Z", "2024-12-31T23:59:59Z"),
        ("2024-02", "2024-02-01T00:00:00Z", "2024-02-29T23:59:59Z"),
        ("9999-12", "9999-12-01T00:00:00Z", "9999-12-31T23:59:59Z"),
        (date(2024, 3, 1), "2024-03-01T00:00:00Z", "2024-03-01T23:59:59Z"),
        ("20240301T093000Z", "2024-03-01T09:30:00Z", "2024-03-01T09:30:00Z"),
        ("2024-03-01 09:30-0500", "2024-03-01T14:30:00Z", "2024-03-01T14:30:59Z"),
        (
            datetime(2024, 3, 1, 9, 0, 1, 5, timezone(timedelta(hours=2))),
            "2024-03-01T07:00:01Z",
            "2024-03-01T07:00:01Z",
        ),
    ],
)
def test_both_ends_of_a_date_are_included(when, first, last):
    wanted = meta_filter(since=when, until=when)
    assert (timestamp(wanted.since), timestamp(wanted.until)) == (first, last)


@pytest.mark.parametrize(
    "given", [{"since": "yesterday"}, {"until": "2024-13"}, {"where": "ana"}, {"where": 3}]
)
def test_a_malformed_filter_names_its_flag(given):
    with pytest.raises(BitextError, match=f"--{next(iter(given))} takes"):
        meta_filter(**given)
