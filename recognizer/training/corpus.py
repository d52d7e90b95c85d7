"""Reads KuiSCIMA's labelled editions and practice sheets as pages of zones."""

import json
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from . import spelling

NOTATIONS = {"Suzipu": "suzipu", "Lvlvpu": "lulupu", "Jianzipu": "jianzipu"}
EDITIONS = {
    "lu": "01_lu_edition",
    "zhang": "02_zhang_edition",
    "siku": "03_siku_quanshu_edition",
    "zhu": "04_zhu_edition",
}

Ink = NDArray[np.uint8]  # 0 is paper, 255 is ink
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Zone:
    """One labelled sign or character."""

    kind: str  # "text" or a notation's name
    value: str  # empty where the data set gives a box but no reading
    box: Box
    role: str = ""
    work: str = ""
    place: int = 0  # the entry's index in its work, shared by a syllable and its sign
    misshapen: bool = False


@dataclass
class Page:
    """A scan with every zone that the data set marks on it."""

    path: Path
    ink: Ink
    zones: list[Zone] = field(default_factory=list)


def read_ink(path: Path) -> Ink:
    """Load a scan with ink bright."""
    grey = cv2.imread(str(path), cv2.IMREAD_GRAYSCALE)
    if grey is None:
        raise FileNotFoundError(path)
    return np.asarray(255 - grey, np.uint8)


def _add_work(file: Path, pages: dict[Path, Page]) -> None:
    work = json.loads(file.read_text(encoding="utf-8"))
    strip = []
    for name in reversed(work["images"]):  # the first image is the rightmost
        path = (file.parent / name).resolve()
        if path not in pages:
            pages[path] = Page(path, read_ink(path))
        strip.append(pages[path])
    width = max(page.ink.shape[1] for page in strip)

    def add(kind: str, value: str, corners: Any, entry: dict[str, Any], place: int) -> None:
        (x0, x1), (y0, y1) = (sorted(axis) for axis in zip(*corners, strict=True))
        index = min((x0 + x1) // 2 // width, len(strip) - 1)
        box = (x0 - index * width, y0, x1 - index * width, y1)
        if x1 > x0 and y1 > y0:
            role, misshapen = entry["box_type"].lower(), entry["is_excluded_from_dataset"]
            strip[index].zones.append(Zone(kind, value, box, role, file.stem, place, misshapen))

    for place, entry in enumerate(work["content"]):
        if entry.get("text_coordinates"):
            add("text", (entry["text_content"] or "").strip(), entry["text_coordinates"], entry, place)
        if entry.get("notation_coordinates") and work["notation_type"] in NOTATIONS:
            notation = NOTATIONS[work["notation_type"]]
            add(notation, spelling.spell(notation, entry["notation_content"]), entry["notation_coordinates"], entry, place)


def _read(files: list[Path]) -> list[Page]:
    pages: dict[Path, Page] = {}
    for file in sorted(files):
        _add_work(file, pages)
    return [pages[path] for path in sorted(pages) if pages[path].zones]


@cache
def edition(data: Path, name: str) -> list[Page]:
    """Return the labelled pages of one edition."""
    return _read(list((data / "KuiSCIMA/optical_symbolic_dataset" / EDITIONS[name]).glob("json/*/*.json")))


@cache
def practice(data: Path) -> list[Page]:
    """Return the sheets of suzipu signs that modern writers copied out."""
    return _read(list((data / "artificial_suzipu_dataset").glob("*.json")))
