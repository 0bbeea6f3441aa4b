"""Write files so that a failure or a later run never destroys what was there."""

import os
from pathlib import Path

from . import GradingError


def write_safely(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that it is never left half written."""
    draft = path.with_name(f".draft-{os.getpid()}")
    try:
        path.parent.mkdir(exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        if draft.exists():
            draft.unlink()
        raise GradingError(
            f"Cannot write {path}: {error.strerror}. If it is open in another "
            "program, close it and run again."
        ) from error


def back_up(path: Path, folder: Path) -> None:
    """Copy a file into `folder` under the next free number."""
    number = 1
    while (copy := folder / f"{path.stem}-{number:03}{path.suffix}").exists():
        number += 1
    write_safely(copy, path.read_bytes())
