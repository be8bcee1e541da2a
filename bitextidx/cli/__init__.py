"""The command line: one module a command."""

import atexit
import gc
import os
import sys


def main() -> None:
    # Nothing here multiplies large matrices, and starting threads for that delays every query.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # So does looking for garbage among modules, as they are loaded and again at the exit.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    from bitextidx.cli.app import make_app
    from bitextidx.cli.output import prepare_streams

    prepare_streams()
    make_app(sys.argv[1:])(prog_name="bitextidx")
