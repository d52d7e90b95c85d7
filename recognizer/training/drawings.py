"""Draws synthetic signs: suzipu from strokes, lülüpu and jianzipu from the parts of a typeface."""

import re

import cv2
import numpy as np
from numpy.typing import NDArray

from . import fonts
from .corpus import Ink

Rng = np.random.Generator
Area = tuple[float, float, float, float]  # left, top, right, bottom, from 0 to 1
SIZE = 64

# Each stroke is a list of x,y points on a grid of ten; a bar parts strokes, and a slash parts forms of one sign.
_HOOK, _PAIR = "0,2 9,1 8,5 4,9", "2,1 2,6|8,0 8,6 5,10"
_LOOP = "0,4 6,3 9,5 8,8 5,10|5,0 4,5 1,8/4,0 4,7|4,7 0,6|0,6 7,3 10,5 9,8 5,10"
STROKES = {
    "合": "5,0 0,9 9,8|7,5 10,10",
    "四": "0,1 9,0 5,6|3,4 7,10",
    "一": "0,5 10,4.5",
    "上": "6,0 1,4|8,2 1,9 9,8|8,7 10,10",
    "勾": "2,0 1,9 10,8.5",
    "尺": "5,0 4,5 0,10|4.5,4 7,8 10,10",
    "工": _HOOK,
    "凡": _PAIR,
    "六": "4,0 1,4|3.5,2 8,2 5,7 0,10|5.5,6 10,10",
    "五": _LOOP,
    "高五": "0,1 10,0|1,5 6,4 9,6 8,9 5,10|5,1 4,6 1,9/0,1 7,0|4,1 4,7|4,7 0,6|0,6 7,4 10,5 9,8 5,10",
    "大頓": _LOOP,
    "小住": _PAIR,
    "丁住": _HOOK,
    "大住": "0,3 9,3 8,9 6,10|5,0 4,6 0,10/1,1 0,6|0,6 8,3 10,5 9,8 6,10|6,0 4,7 1,10",
    "折": "6,0 2,4 9,4 7,8 3,10",
    "拽": "6,0 3,3 9,4 6,7 0,10/6,0 8,3 7,7 2,10",
}


def trim(ink: Ink) -> Ink:
    """Cut away the blank border."""
    x, y, width, height = cv2.boundingRect((ink > 40).astype(np.uint8))
    return ink[y : y + height, x : x + width] if width else ink


def _round_corners(points: NDArray[np.float64], share: float) -> NDArray[np.float64]:
    near = points[:-1] * (1 - share) + points[1:] * share
    far = points[:-1] * share + points[1:] * (1 - share)
    return np.vstack([points[:1], np.stack([near, far], 1).reshape(-1, 2), points[-1:]])


def suzipu(value: str, rng: Rng) -> Ink:
    """Write a sign with a pen of random width."""
    pitch, _, secondary = value.partition(":")
    parts: list[tuple[str, Area]] = [(pitch, (0.1, 0.1, 0.9, rng.uniform(0.7, 1)))]
    if secondary:
        split = rng.uniform(0.25, 0.35) if pitch == "一" else rng.uniform(0.42, 0.58)
        if rng.random() < {"折": 0.7, "拽": 0.4}.get(secondary, 0.05):
            parts = [(pitch, (0, 0.1, 0.52, 0.8)), (secondary, (0.6, 0.1, 1, 1))]
        else:
            parts = [(pitch, (0.2, 0, 0.8, split)), (secondary, (0.2, split + rng.uniform(0, 0.14), 0.8, 1))]
    ink, pen = np.zeros((SIZE + 16, SIZE + 16), np.uint8), int(rng.integers(2, 6))
    for name, (left, top, right, bottom) in parts:
        for stroke in str(rng.choice(STROKES[name].split("/"))).split("|"):
            points = np.array([point.split(",") for point in stroke.split()], float)
            points = _round_corners(points + rng.normal(0, 0.4, points.shape), rng.uniform(0.02, 0.3)) / 10
            points = (points * (right - left, bottom - top) + (left, top)) * SIZE + 8
            cv2.polylines(ink, [(points * 16).astype(np.int32)], False, (255,), pen, cv2.LINE_AA, 4)
    return trim(ink)


def _compose(parts: list[tuple[str, Area]], rng: Rng, width: int = SIZE, height: int = SIZE) -> Ink:
    ink, face = np.zeros((height, width), np.uint8), int(rng.integers(len(fonts.FACES)))
    for character, area in parts:
        glyph = fonts.glyph(character, face)
        glyph = fonts.any_glyph(character, rng) if glyph is None else glyph
        x0, y0, x1, y1 = ((np.array(area) + rng.normal(0, 0.012, 4)).clip(0, 1) * ((width, height) * 2)).astype(int)
        if character == "一":
            y0, y1 = (y0 + y1) // 2 - 2, (y0 + y1) // 2 + 2
        window = ink[y0 : max(y1, y0 + 1), x0 : max(x1, x0 + 1)]
        part = cv2.resize(glyph, window.shape[::-1], interpolation=cv2.INTER_AREA)
        np.maximum(window, np.minimum(part * 1.6, 255).astype(np.uint8), out=window)  # shrinking pales the strokes
    return trim(ink)


def lulupu(value: str, rng: Rng) -> Ink:
    """Set a pitch's first character, with 清 or 字 beside or below it."""
    forms = {"黃": "黃黄", "清": "清淸", "蕤": "蕤蕤甤㽔", "無": "無無無无", "夾": "夾夾夾夹"}

    def form(character: str) -> str:
        return str(rng.choice(list(forms.get(character, character))))

    if value[-1] not in "清字":
        return fonts.any_glyph(form(value[0]), rng)
    first, second, layout = form(value[0]), form(value[-1]), rng.random()
    if layout < 0.55:
        return _compose([(first, (0.52, 0, 1, 1)), (second, (0, 0, 0.48, 1))], rng, 80, int(rng.integers(38, 66)))
    if layout < 0.75:
        return _compose([(first, (0, 0, 1, 0.5)), (second, (0.1, 0.54, 0.9, 1))], rng, int(rng.integers(40, 60)), 80)
    if layout < 0.88:
        return _compose([(first, (0.36, 0, 1, 1)), (second, (0, 0.35, 0.34, 0.95))], rng, 80, 54)
    return _compose([(first, (0, 0, 0.64, 1)), (second, (0.66, 0.35, 1, 0.95))], rng, 80, 54)


PLUCK = re.compile(r"(散|[大食中名](?:\d+(?:-\d+)?|外))?([挑打勾抹剔歷擘涓])([1-7])")
_NUMERALS = dict(zip(map(str, range(1, 11)), "一二三四五六七八九十", strict=True)) | {"外": "卜"}
_FINGERS = {"大": "大", "食": "人", "中": "中", "名": "夕"}
# The abbreviation of each stroke, its area, and the area of the string's number.
_PLUCKS: dict[str, tuple[str, Area, Area]] = {
    "挑": ("乚", (0, 0, 1, 1), (0.25, 0, 0.85, 0.75)),
    "打": ("丁", (0, 0, 1, 1), (0, 0.25, 0.5, 0.9)),
    "勾": ("勹", (0, 0, 1, 1), (0.1, 0.35, 0.7, 0.9)),
    "抹": ("木", (0, 0, 1, 0.55), (0.15, 0.55, 0.85, 1)),
    "歷": ("厂", (0, 0, 1, 1), (0.3, 0.25, 0.95, 0.95)),
    "擘": ("尸", (0, 0, 1, 1), (0.3, 0.5, 0.95, 1)),
}


def jianzipu(rng: Rng) -> tuple[Ink, str]:
    """Put together a random plucked note, and spell it."""
    stroke, string = str(rng.choice(list(_PLUCKS))), str(rng.integers(1, 8))
    finger, hui = str(rng.choice([*_FINGERS, "大", "散", ""])), int(rng.integers(1, 14))
    split = rng.uniform(0.36, 0.5)
    parts: list[tuple[str, Area]] = []
    if finger == "散":
        split -= 0.1
        parts.append(("艹", (0.05, 0, 0.95, split)))
    elif finger:
        place = f"{hui}-{hui + 1}" if hui < 10 and rng.random() < 0.3 else str(hui)
        numbers = ["10", str(hui - 10)] if hui > 10 else place.split("-")
        parts.append((_FINGERS[finger], (0, 0, 0.48, split)))
        for row, number in enumerate(numbers):
            parts.append((_NUMERALS[number], (0.5, split * row / len(numbers), 1, split * (row + 1) / len(numbers))))
        finger += place
    else:
        split = 0
    shape, outer, inner = _PLUCKS[stroke]
    for character, (left, top, right, bottom) in ((shape, outer), (_NUMERALS[string], inner)):
        parts.append((character, (left, split + top * (1 - split), right, split + bottom * (1 - split))))
    return _compose(parts, rng, SIZE, int(rng.integers(60, 80))), finger + stroke + string
