"""The options of the commands that align text."""

from typing import Annotated

from bitextidx.cli.parameters import Option

Documents = Annotated[
    bool,
    Option("--documents", help="Align documents and plain text with their translations."),
]
Encoder = Annotated[
    bool, Option("--encoder", help="Align with a neural encoder too: slower, and better if small.")
]
EncoderModel = Annotated[
    str | None, Option(metavar="NAME_OR_FOLDER", help="The encoder's model. Implies --encoder.")
]
