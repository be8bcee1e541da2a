"""Writing files so that either all of them appear, whole, or none does."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from bitextidx.atomic import publish
from bitextidx.errors import UsageError


@contextmanager
def staged(folder: Path, names: Sequence[str], *, force: bool) -> Iterator[list[Path]]:
    """Paths for drafts, which become `names` in `folder` if the block ends well.

    If it does not, nothing is left behind, not even the folder if that is new.
    """
    _check_free(folder, names, force)
    new_folders = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".bitextidx-", dir=folder) as stage:
            drafts = [Path(stage, name) for name in names]
            for draft in drafts:
                draft.parent.mkdir(parents=True, exist_ok=True)
            yield drafts
            _check_free(folder, names, force)  # The work may have taken minutes.
            for name in names:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
            publish([(draft, folder / name) for draft, name in zip(drafts, names, strict=True)])
    except BaseException:
        for path in new_folders:
            with suppress(OSError):
                path.rmdir()
        raise


def _check_free(folder: Path, names: Sequence[str], force: bool) -> None:
    for name in names:
        path = folder / name
        for parent in path.parents:
            if parent.exists() and not parent.is_dir():
                raise UsageError(f"{parent}: a file is here, where a folder must go. Change -o")
        if not path.parent.resolve().is_relative_to(folder.resolve()):
            raise UsageError(f"{path.parent}: this link leads out of {folder}. Change -o")
        if path.is_dir():
            raise UsageError(f"{path}: a folder is here, where a file must go. Change -o")
        if path.exists() and not path.is_file():
            raise UsageError(f"{path}: a device or pipe is here, where a file must go. Change -o")
        if os.path.lexists(path) and not force:
            raise UsageError(f"{path}: the file exists. Pass --force to replace it")
