from bitextidx.align.habits import Habits
from bitextidx.align.lexicon import Entries
from bitextidx.align.sentences import Sentences
from bitextidx.align.vocabulary import Vocabulary
from bitextidx.arrays import Bytes, Floats, Int64s

class Side:
    """One language's tables and scratch space. Each thread needs its own."""

    def __init__(
        self, sentences: Sentences, vocabulary: Vocabulary, entries: Entries, habits: Habits
    ) -> None: ...

class Round:
    """`mass` is the number of links counted. Affinities are raised to the power `sharpness`.

    With `reconsider` each piece is aligned twice, the second time knowing the first's links.
    """

    def __init__(
        self,
        left: Side,
        right: Side,
        priors: Floats,
        mass: float,
        sharpness: float,
        reconsider: bool,
    ) -> None: ...
    def run(self, old: Bytes, old_starts: Int64s, new: Bytes, starts: Int64s) -> None:
        """Fill in the soft links of the pieces, whose last links were `old`.

        Every piece has from 1 to 255 tokens on each side.
        """
