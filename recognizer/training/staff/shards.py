"""Keeps staves on disk, so that they are engraved once and seen many times."""

import pickle
from pathlib import Path

from .symbols import Staff


def save(staves: list[Staff], file: Path) -> None:
    """Write staves so that a run which is reading the folder never sees half a file."""
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_suffix(".partial")
    partial.write_bytes(pickle.dumps(staves))
    partial.replace(file)


def load(folder: Path, pattern: str) -> list[Staff]:
    """Read the files that save wrote."""
    return [staff for file in sorted(folder.glob(pattern)) for staff in pickle.loads(file.read_bytes())]
