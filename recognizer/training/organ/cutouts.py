"""Loads the cut-outs of Schneider et al., split before anything is composed from them."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

import cv2
import numpy as np

from .signs import Glyph, Plane, single

PAPER_GREY = 205
_STEM_DISTANCE = 10


def part_of(file: Path) -> str:
    """Name the part that a file belongs to, by the last digit of its number. The Go tests agree."""
    return {"3": "test", "7": "validation"}.get(file.stem[-1], "training")


@dataclass
class Cutouts:
    """Glyphs by label, and the paper that they are printed on."""

    glyphs: dict[str, list[Glyph]] = field(default_factory=lambda: defaultdict(list))
    groups: list[Glyph] = field(default_factory=list)  # all durations, joined or not
    papers: list[Plane] = field(default_factory=list)
    borders: list[Plane] = field(default_factory=list)


def _read(file: Path, flags: int) -> Plane:
    image = cv2.imread(str(file), flags)
    if image is None:
        raise ValueError(f"{file} is not an image")
    return image.astype(np.float32)


def _ink(file: Path) -> Plane:
    image = _read(file, cv2.IMREAD_UNCHANGED)
    grey = cv2.cvtColor(image, cv2.COLOR_BGRA2GRAY)
    return np.asarray(np.clip(1 - grey / PAPER_GREY, 0, 1) * image[..., 3] / 255, np.float32)


def _paper(file: Path) -> Plane:
    grey = _read(file, cv2.IMREAD_GRAYSCALE)
    return np.asarray(1 - grey / np.percentile(grey[::7, ::7], 80), np.float32)


def _stems(ink: Plane, count: int) -> tuple[float, ...]:
    """Find the stems of joined durations: the columns that are inked furthest down."""
    lower = (ink[ink.shape[0] // 3 :] > 0.3 * ink.max()).sum(0).astype(np.float64)
    columns = np.convolve(lower, [1, 2, 1], "same")
    found = []
    for _ in range(count):
        x = int(columns.argmax())
        found.append(x + 0.5)
        columns[max(x - _STEM_DISTANCE, 0) : x + _STEM_DISTANCE + 1] = -1
    return tuple(sorted(found))


def load(data: Path, parts: Collection[str]) -> Cutouts:
    """Read the given parts of the folder that holds note/, duration/, rest/, special/ and backgrounds/."""
    found = Cutouts()
    for file in sorted(data.glob("*/*/*_*.*")):
        if part_of(file) not in parts:
            continue
        label, kind = file.stem.split("_")[0], file.parent.parent.name
        if file.parent.name == "paper":
            found.papers.append(_paper(file))
        elif kind == "backgrounds":
            found.borders.append(_ink(file))
        elif kind == "duration" and label not in ("0", "1"):
            ink, values = _ink(file), tuple(label.split())
            found.groups.append(Glyph(ink, values, _stems(ink, len(values))))
        elif kind == "duration":
            found.groups.append(single(_ink(file), label))
        else:
            found.glyphs[label].append(single(_ink(file), label))
    if not found.groups:
        raise ValueError(f"{data} holds no cut-outs for {', '.join(parts)}")
    return found
