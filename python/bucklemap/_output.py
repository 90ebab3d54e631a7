"""New files that appear whole or not at all."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path


class FullDiskError(OSError):
    def __str__(self) -> str:
        return str(self.strerror)


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _lack_of_room(error: BaseException | None) -> int:
    """Its number, or 0. A library may keep only the system's text, or fail again as it gives up."""
    if error is None:
        return 0
    for number in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        if isinstance(error, OSError) and os.strerror(number) in str(error):
            return number
    return _lack_of_room(error.__context__)


@contextmanager
def saying_if_full(place: str | PathLike[str]) -> Iterator[None]:
    """Turns a library's word of a full disk into our own."""
    try:
        yield
    except Exception as error:
        if number := _lack_of_room(error):
            raise FullDiskError(
                number,
                f"{place}: writing failed ({os.strerror(number)}). Free some space, then run the "
                "command again.",
            ) from None
        raise


@contextmanager
def new_file(path: str | PathLike[str], force: bool) -> Iterator[Path]:
    """Yields a hidden name to write to, which becomes `path` if all goes well."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        raise ValueError(f"{path}: this is a folder or a device. Give the name of a file.")
    if target.exists() and not force:
        raise ValueError(
            f"{path}: the file exists. Choose another name, or replace it with --force."
        )
    staging = target.with_name(f".{os.getpid()}.{target.name}")
    try:
        with saying_if_full(path):
            staging.touch(exist_ok=False)
    except FullDiskError:
        raise
    except OSError as error:
        raise ValueError(
            f"{path}: cannot write here ({error.strerror}). "
            "Choose a folder that exists and is writable."
        ) from None
    try:
        with saying_if_full(path):
            yield staging
            _sync(staging)
        staging.replace(target)
        # The new name outlasts a power cut only then. Not every folder can be opened, or synced.
        with suppress(OSError):
            _sync(target.parent)
    finally:
        staging.unlink(missing_ok=True)
