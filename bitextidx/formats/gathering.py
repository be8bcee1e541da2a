"""From what the user named (files, folders, archives, standard input) to a list of inputs."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO

from bitextidx.errors import BitextError, os_errors
from bitextidx.formats import limits
from bitextidx.formats.inputs import Input

Container = tuple[bytes, Callable[[Path, Path], Sequence[Path]]]
"""The magic of a packed file, and what unpacks one into a folder and lists the results."""

_ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
_TAR_MAGIC = slice(257, 263), (b"ustar\0", b"ustar ")
# Members that make a zip file one document and not an archive.
_DOCUMENT_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "word/document.xml", "mimetype"}


class Gatherer(ExitStack):
    """Finds inputs, and keeps open or on disk what they need until it is closed."""

    def __init__(self, containers: Sequence[Container] = ()) -> None:
        super().__init__()
        self._containers = containers

    def gather(self, paths: Sequence[str | os.PathLike[str]]) -> list[Input]:
        """Every file in or under `paths`, once, each with an origin of its own."""
        files: dict[str, Input] = {}
        for path in [os.fspath(path) for path in paths]:
            with os_errors(path):
                for file in self._under(path) if os.path.isdir(path) else [self.file(path)]:
                    files.setdefault(os.path.abspath(file.name), file)
        inputs = [member for file in files.values() for member in self._unpack(file, 0)]
        _tell_apart(inputs)
        return inputs

    def file(self, path: str) -> Input:
        """One file. A pipe is copied to disk, since formats are told by looking ahead."""
        if path == "-":
            if sys.stdin is None or sys.stdin.isatty():
                raise BitextError("'-' reads standard input, but nothing is piped in. Name a file")
            return _on_disk(self._copy(sys.stdin.buffer), "standard input", "stdin")
        with os_errors(path):
            if os.path.isfile(path):
                return _on_disk(Path(path), path, os.path.basename(path))
            with open(path, "rb") as pipe:
                return _on_disk(self._copy(pipe), path, os.path.basename(path))

    def _under(self, folder: str) -> Iterator[Input]:
        def fail(error: OSError) -> None:
            raise error

        for parent, folders, names in os.walk(folder, onerror=fail):
            folders[:] = sorted(f for f in folders if not _hidden(f) and not f.endswith(".btx"))
            for path in (Path(parent, name) for name in sorted(names) if not _hidden(name)):
                if path.is_file():
                    origin = path.relative_to(folder).as_posix()
                    yield _on_disk(path, str(path), origin, named=False)

    def _unpack(self, file: Input, depth: int) -> Iterator[Input]:
        """The file itself, or what it holds if it is an archive."""
        with os_errors(file.name):
            members = self._members(file)
        if members is None:
            yield file
            return
        if depth == limits.ARCHIVE_DEPTH:
            raise file.too_deep()
        unpacked = sum(member.size for member in members)
        for member in members:
            if any(map(_hidden, PurePosixPath(member.origin).parts)):
                continue
            member.name = f"{file.name}/{member.origin}"
            member.origin = f"{file.origin}/{member.origin}"
            member.named = False
            member.expansion = file.expansion * min(1, file.size / max(unpacked, 1))
            yield from self._unpack(member, depth + 1)

    def _members(self, file: Input) -> list[Input] | None:
        if file.head.startswith(_ZIP_MAGIC):
            return self._zip_members(file)
        if file.head[_TAR_MAGIC[0]] in _TAR_MAGIC[1]:
            return self._tar_members(file)
        for magic, unpack in self._containers:
            if file.head.startswith(magic):
                folder = Path(tempfile.mkdtemp(dir=self._scratch))
                paths = unpack(self._plain_path(file), folder)
                return [_on_disk(path, "", path.relative_to(folder).as_posix()) for path in paths]
        return None

    def _zip_members(self, file: Input) -> list[Input] | None:
        try:
            archive = self.enter_context(zipfile.ZipFile(self._plain_path(file)))
        except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
            raise file.damaged(error) from error
        entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
        file.check_expansion(sum(entry.file_size for entry in entries), file.size)
        if _DOCUMENT_MEMBERS.intersection(archive.namelist()):
            archive.close()
            return None

        def open_member(entry: zipfile.ZipInfo) -> IO[bytes]:
            try:
                return archive.open(entry)
            except (RuntimeError, ValueError) as error:
                cause = "it needs a password" if entry.flag_bits & 1 else error
                raise BitextError(f"{file.name}: {cause}. Unpack it and give the result") from error

        return [
            Input("", entry.filename, entry.file_size, partial(open_member, entry))
            for entry in entries
            if not entry.filename.endswith("/")
        ]

    def _tar_members(self, file: Input) -> list[Input]:
        import tarfile

        members = []
        try:
            with tarfile.open(self._plain_path(file), "r:") as archive:
                entries = sorted((e for e in archive if e.isfile()), key=lambda e: e.name)
                file.check_expansion(sum(entry.size for entry in entries), file.size)
                for entry in entries:
                    if stream := archive.extractfile(entry):
                        members.append(_on_disk(self._copy(stream), "", entry.name))
        except tarfile.TarError as error:
            raise file.damaged(error) from error
        return members

    def _plain_path(self, file: Input) -> Path:
        """The file's contents as an uncompressed file on disk: itself, if it is one."""
        if os.path.isfile(file.name):
            with open(file.name, "rb") as stored:
                if stored.read(len(file.head)) == file.head:
                    return Path(file.name)
        with tempfile.NamedTemporaryFile(dir=self._scratch, delete=False) as copy:
            copy.writelines(file.blocks())
        return Path(copy.name)

    def _copy(self, stream: IO[bytes]) -> Path:
        with tempfile.NamedTemporaryFile(dir=self._scratch, delete=False) as copy:
            shutil.copyfileobj(stream, copy)
        return Path(copy.name)

    @cached_property
    def _scratch(self) -> str:
        return self.enter_context(tempfile.TemporaryDirectory(prefix="bitextidx-"))


def _on_disk(path: Path, name: str, origin: str, *, named: bool = True) -> Input:
    return Input(name, origin, os.path.getsize(path), lambda: open(path, "rb"), named)


def _hidden(name: str) -> bool:
    """Whether a file is the system's or an editor's own: dot files, Office locks, Mac forks."""
    return name != ".." and name.startswith((".", "~$", "__MACOSX"))


def _tell_apart(inputs: list[Input]) -> None:
    """Where origins clash, use the whole path as it was given, then a number."""
    counts = Counter(file.origin for file in inputs)
    seen: Counter[str] = Counter()
    for file in inputs:
        origin = Path(file.name).as_posix() if counts[file.origin] > 1 else file.origin
        # A name that is not valid Unicode could be neither stored nor shown.
        origin = origin.encode(errors="replace").decode()
        seen[origin] += 1
        file.origin = origin if seen[origin] == 1 else f"{origin} ({seen[origin]})"
