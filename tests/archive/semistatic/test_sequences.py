import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter
from bitextidx.archive.semistatic.sequences import Sequences
from bitextidx.arrays import starts_of

all_runs = st.lists(st.lists(st.integers(1, 3), max_size=5).map(tuple))


def collect(runs):
    lengths = np.array([len(run) for run in runs], np.int64)
    text = np.array([word for run in runs for word in run], np.int32)
    return Sequences.collect(text, starts_of(lengths)[:-1], lengths, 4)


@given(all_runs)
def test_each_number_spells_its_run(runs):
    sequences, numbers = collect(runs)
    out = FieldWriter()
    sequences.write(out)
    text, starts = Sequences.read(FieldReader(bytes(out.payload), 1000), 4).expand()
    assert [tuple(text[starts[n] : starts[n + 1]]) for n in numbers] == runs
    assert len(set(numbers)) == len(set(runs))


@given(all_runs, st.integers(1, 3))
def test_a_sequence_extends_only_to_the_beginning_of_a_run(runs, word):
    sequences, numbers = collect(runs)
    beginnings = {run[:length] for run in runs for length in range(2, 6) if len(run) > 1}
    longer = sequences.extend(numbers, np.full(len(runs), word))
    assert (longer > 0).tolist() == [(*run, word) in beginnings for run in runs]
