import numpy as np

from bitextidx.archive.multi.families import read_families, write_families
from bitextidx.archive.semistatic.dictionary import write_dictionary
from bitextidx.archive.semistatic.fields import FieldReader, FieldWriter


def test_words_that_begin_alike_form_a_family_with_the_commonest_first():
    counts = {"normaux": 1, "eau": 90, "Normal": 4, "normale": 20, "Бог": 2, "бог": 1}
    words = [word.encode() for word in counts]
    dictionary, _ = write_dictionary(FieldWriter(), words, np.array(list(counts.values())))
    out = FieldWriter()
    write_families(out, dictionary)
    families = read_families(FieldReader(bytes(out.payload), 100), dictionary)
    assert [
        [dictionary.words[word].decode() for word in members]
        for members in np.split(families.members, families.starts[1:-1])
    ] == [["\n"], ["eau"], ["normale", "Normal", "normaux"], ["Бог", "бог"]]
