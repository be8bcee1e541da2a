# cython: boundscheck=True
"""The loops that turn a source phrase's codewords into entries, or back into Moses lines.

Every index is checked here, so bits that make no sense raise IndexError or ValueError.
"""

from cpython.conversion cimport PyOS_string_to_double
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free

from bitextidx.phrases.buffer cimport Buffer, append, append_byte, content, reserve
from bitextidx.phrases.codes cimport (
    AS_BEFORE, BLANK, HEAD_RANKS, LAYOUT_CODE, LINK_CODE, NUMBER_CODES, OTHER_POSITION, PLAIN_WORD,
    RANK_CODE, RANKS_IN_HEAD, SAME_POSITION, SHAPES, STOP, STOP_BEFORE_LINKS, WORD_CODE, all_of,
    bits_for_digits, head_code, without,
)
from bitextidx.phrases.layout cimport (
    COUNT, LINKS_AS_WRITTEN, LINKS_BY_SOURCE, LINKS_BY_TARGET, MOST_LINKS, MOST_WORDS, SCORE,
    SOURCE, TARGET, hash_words, sort_links, spell_links,
)
from bitextidx.succinct._simple9 cimport Offsets
from bitextidx.succinct.huffman cimport (
    NO_SYMBOL, BitReader, Decoder, init_decoder, read_bits, read_symbol
)

cdef extern from "Python.h":
    object PyType_GenericAlloc(type kind, Py_ssize_t items)

cdef enum:
    SHORT = 16

# The links of short phrases, made once.
cdef tuple SHORT_LINKS = tuple([(link % SHORT, link // SHORT) for link in range(SHORT * SHORT)])


cdef struct Number:
    int32_t shape
    uint64_t digits  # the bit at which they start


cdef struct Cursor:
    BitReader reader
    int source_size
    uint32_t[MOST_WORDS] hashes
    int64_t[MOST_WORDS] rows  # each source word's place in the lexicon, or -1 until it is needed
    Buffer text
    # The entry read last:
    bint last
    int32_t layout
    int target_size, link_count
    int32_t[MOST_WORDS] target
    uint16_t[MOST_LINKS] links
    Number* numbers


cdef inline void set_item(object row, Py_ssize_t place, object item) noexcept:
    Py_INCREF(item)
    PyTuple_SET_ITEM(row, place, item)


cdef inline object as_count(object value):
    return int(value) if value.is_integer() else value


cdef class Collections:
    """All the entries of a part, in one collection for each source phrase."""

    cdef const uint8_t[::1] data
    cdef Offsets offsets
    cdef const uint32_t[::1] hashes, translation_starts, translations
    cdef list codes, words, shapes, layouts
    cdef Decoder* decoders
    cdef type entry
    # Worked out once from the above:
    cdef list score_values, count_values, blanks, scores_of, counts_of, aligned

    def __init__(self, data, Offsets offsets, lexicon, codes, words, shapes, layouts, type entry):
        cdef const int64_t[::1] per_length
        cdef const int32_t[::1] symbols
        cdef const int32_t* by_rank
        self.data, self.offsets, self.entry = data, offsets, entry
        self.hashes, self.translation_starts, self.translations = lexicon
        self.codes, self.words, self.shapes, self.layouts = codes, words, shapes, layouts
        if len(codes) < NUMBER_CODES:
            raise ValueError("too few codes")
        self.decoders = <Decoder*> calloc(len(codes), sizeof(Decoder))
        if self.decoders == NULL:
            raise MemoryError
        for place, code in enumerate(codes):
            per_length, symbols = code.per_length, code.symbols
            by_rank = NULL
            if symbols is not None:
                by_rank = &symbols[0]
            init_decoder(&self.decoders[<Py_ssize_t> place], &per_length[0], by_rank)

        self.blanks = [shape.count(BLANK) for shape in shapes]
        self.score_values = [None if BLANK in shape else float(shape) for shape in shapes]
        self.count_values = [None if v is None else as_count(v) for v in self.score_values]
        self.scores_of = [layout.count(SCORE) for layout in layouts]
        self.counts_of = [layout.count(COUNT) for layout in layouts]
        self.aligned = [max(layout) >= LINKS_BY_TARGET for layout in layouts]
        if max(self.scores_of) + max(self.counts_of) > len(codes) - NUMBER_CODES:
            raise ValueError("too few codes")

    def __dealloc__(self):
        free(self.decoders)

    def entries(self, bytes source, int64_t collection, list found):
        """Append the entries of `source` to `found`."""
        cdef Cursor cursor
        self.open(&cursor)
        try:
            self.seek(&cursor, source, collection)
            while not cursor.last:
                self.read_entry(&cursor)
                found.append(self.make_entry(&cursor))
        finally:
            close(&cursor)

    def spell(self, list sources):
        """The lines of some pairs of a source phrase and its collection."""
        cdef Cursor cursor
        cdef list lines = []
        self.open(&cursor)
        try:
            for source, collection in sources:
                self.seek(&cursor, source, collection)
                while not cursor.last:
                    self.read_entry(&cursor)
                    cursor.text.size = 0
                    self.spell_line(&cursor, source)
                    lines.append(content(&cursor.text))
            return lines
        finally:
            close(&cursor)

    cdef int open(self, Cursor* cursor) except -1:
        cursor.text = Buffer(NULL, 0, 0)
        cursor.numbers = <Number*> calloc(len(self.codes) - NUMBER_CODES + 1, sizeof(Number))
        if cursor.numbers == NULL:
            raise MemoryError
        return 0

    cdef int seek(self, Cursor* cursor, bytes source, int64_t collection) except -1:
        cdef int position
        cursor.reader = BitReader(
            &self.data[0], self.data.shape[0], 8 * self.offsets.at(collection)
        )
        cursor.last = False
        cursor.source_size = hash_words(source, len(source), cursor.hashes)
        for position in range(cursor.source_size):
            cursor.rows[position] = -1
        return 0

    cdef inline int32_t get(self, Cursor* cursor, int code) except -1:
        cdef int32_t symbol = read_symbol(&cursor.reader, &self.decoders[code])
        if symbol == NO_SYMBOL:
            raise ValueError("no such codeword")
        return symbol

    cdef int read_entry(self, Cursor* cursor) except -1:
        cdef int32_t symbol = self.get(cursor, LAYOUT_CODE)
        cdef int column, digits
        cursor.layout, cursor.last = symbol >> 1, symbol & 1
        self.read_target(cursor)
        for column in range(
            <int> self.scores_of[cursor.layout] + <int> self.counts_of[cursor.layout]
        ):
            symbol = self.get(cursor, NUMBER_CODES + column)
            if symbol != AS_BEFORE:
                cursor.numbers[column] = Number(symbol - SHAPES, cursor.reader.position)
                digits = self.blanks[symbol - SHAPES]
                cursor.reader.position += 3 * digits + (digits + 2) // 3
        return 0

    cdef int read_target(self, Cursor* cursor) except -1:
        cdef uint32_t unused = all_of(cursor.source_size)
        cdef int head, position, place = 0
        cdef int64_t rank
        cdef int32_t link
        cursor.link_count = 0
        while True:
            head = self.get(cursor, head_code(unused, place))
            if head == STOP or head == STOP_BEFORE_LINKS:
                break
            if place == MOST_WORDS:
                raise ValueError("too many words")
            if head == PLAIN_WORD:
                cursor.target[place] = self.get(cursor, WORD_CODE)
            else:
                position = place if head < OTHER_POSITION else (head - OTHER_POSITION) // HEAD_RANKS
                rank = (head - SAME_POSITION) % HEAD_RANKS
                if rank == RANKS_IN_HEAD:
                    rank += self.get(cursor, RANK_CODE)
                cursor.target[place] = self.translations[self.row(cursor, position) + rank]
                add_link(cursor, place << 8 | position)
                unused = without(unused, position)
            place += 1
        cursor.target_size = place
        if head == STOP_BEFORE_LINKS:
            link = 0
            while not link & 1:
                link = self.get(cursor, LINK_CODE)
                add_link(cursor, link >> 1)
            sort_links(cursor.links, cursor.link_count)
        return 0

    cdef inline int64_t row(self, Cursor* cursor, int position) except -1:
        """Where the translations of a source word start."""
        cdef int64_t low = 0, span = self.hashes.shape[0]
        if position >= cursor.source_size:
            raise ValueError("no such source word")
        if cursor.rows[position] < 0:
            while span > 1:
                low += span // 2 * (self.hashes[low + span // 2] <= cursor.hashes[position])
                span -= span // 2
            cursor.rows[position] = self.translation_starts[low]
        return cursor.rows[position]

    cdef int spell_target(self, Cursor* cursor) except -1:
        cdef bytes word
        cdef int place
        for place in range(cursor.target_size):
            if place:
                append_byte(&cursor.text, c" ")
            word = self.words[cursor.target[place]]
            append(&cursor.text, <const char*> word, len(word))
        return 0

    cdef int spell_number(self, Cursor* cursor, int column) except -1:
        cdef Number number = cursor.numbers[column]
        cdef BitReader reader = BitReader(cursor.reader.data, cursor.reader.size, number.digits)
        cdef bytes shape = self.shapes[number.shape]
        cdef int left = self.blanks[number.shape], digits
        cdef uint32_t group = 0, unit = 0
        cdef uint8_t* out = reserve(&cursor.text, len(shape))
        cdef uint8_t byte
        for byte in shape:
            if byte == BLANK:
                if not unit:
                    digits = min(left, 3)
                    left -= digits
                    group = read_bits(&reader, bits_for_digits(digits))
                    unit = 100 if digits == 3 else 10 if digits == 2 else 1
                byte = <uint8_t> (c"0" + group // unit % 10)
                unit //= 10
            out[0] = byte
            out += 1
        out[0] = 0
        cursor.text.size += len(shape)
        return 0

    cdef int spell_line(self, Cursor* cursor, bytes source) except -1:
        cdef bytes layout = self.layouts[cursor.layout]
        cdef int column = 0
        cdef uint8_t byte
        cdef uint8_t* out
        for byte in layout:
            if byte == SOURCE:
                append(&cursor.text, <const char*> source, len(source))
            elif byte == TARGET:
                self.spell_target(cursor)
            elif byte == SCORE or byte == COUNT:
                self.spell_number(cursor, column)
                column += 1
            elif byte == LINKS_BY_TARGET or byte == LINKS_BY_SOURCE:
                out = reserve(&cursor.text, 8 * cursor.link_count)
                cursor.text.size += spell_links(out, cursor.links, cursor.link_count, byte) - out
            elif byte != LINKS_AS_WRITTEN:
                append_byte(&cursor.text, byte)
        return 0

    cdef tuple make_numbers(self, Cursor* cursor, int first, int count, list known):
        cdef tuple numbers = PyTuple_New(count)
        cdef int place
        for place in range(count):
            value = known[cursor.numbers[first + place].shape]
            if value is None:
                cursor.text.size = 0
                self.spell_number(cursor, first + place)
                value = PyOS_string_to_double(<const char*> cursor.text.data, NULL, NULL)
                if known is self.count_values:
                    value = as_count(value)
            set_item(numbers, place, value)
        return numbers

    cdef object make_entry(self, Cursor* cursor):
        cdef int scores = self.scores_of[cursor.layout], counts = self.counts_of[cursor.layout]
        cursor.text.size = 0
        self.spell_target(cursor)
        target = PyUnicode_DecodeUTF8(<char*> cursor.text.data, cursor.text.size, "surrogatepass")
        # What tuple.__new__ does for a named tuple, without the tuple in between.
        entry = PyType_GenericAlloc(self.entry, 4)
        set_item(entry, 0, target)
        set_item(entry, 1, self.make_numbers(cursor, 0, scores, self.score_values))
        set_item(entry, 2, make_links(cursor) if self.aligned[cursor.layout] else ())
        set_item(entry, 3, self.make_numbers(cursor, scores, counts, self.count_values))
        return entry


cdef inline int add_link(Cursor* cursor, int link) except -1:
    if cursor.link_count == MOST_LINKS:
        raise ValueError("too many links")
    cursor.links[cursor.link_count] = <uint16_t> link
    cursor.link_count += 1
    return 0


cdef tuple make_links(Cursor* cursor):
    cdef tuple links = PyTuple_New(cursor.link_count)
    cdef int place, source, target
    for place in range(cursor.link_count):
        source, target = cursor.links[place] & 0xFF, cursor.links[place] >> 8
        if source < SHORT and target < SHORT:
            set_item(links, place, SHORT_LINKS[SHORT * target + source])
        else:
            set_item(links, place, (source, target))
    return links


cdef inline void close(Cursor* cursor) noexcept:
    free(cursor.numbers)
    free(cursor.text.data)
