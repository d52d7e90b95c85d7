"""The signs of gongche as strokes in a unit square, to be cut or brushed anew each time."""

from functools import cache

import cv2
import numpy as np

from ..corpus import Ink
from ..crops import Floats
from .scenes import Rng

# A stroke is a weight (h for a hairline, s for a stem, d for a dot or a swelling sweep) and its points, in hundredths.
CARVED = {
    "上": ["s 44,0 44,100; h 44,46 84,42; h 0,100 100,98"],
    "工": ["h 12,2 86,0; s 49,0 49,100; h 0,100 100,98"],
    "尺": [
        "h 28,2 78,0; s 78,0 75,40; h 28,38 76,38; s 28,0 27,50 18,80 0,100; d 50,40 68,76 100,98",
        "h 30,4 74,0; s 74,0 72,44; h 30,42 72,42; s 28,0 28,45 20,76 0,100; d 56,44 70,74 96,100",
    ],
    "六": [
        "d 44,0 53,26; h 0,35 100,32; s 38,54 26,80 4,100; d 62,55 88,97",
        "s 48,0 50,32; h 0,35 100,32; s 40,44 30,74 6,100; d 58,48 74,72 88,100",
    ],
    "五": ["h 12,2 86,0; s 47,0 33,100; h 14,46 72,44; s 72,44 69,100; h 0,100 100,98"],
    "四": [
        "s 4,0 6,100; h 4,3 96,0; s 96,0 93,100; h 6,92 93,92; s 38,3 36,45 22,68; s 62,3 62,58 90,62",
        "s 4,0 6,100; h 4,3 96,0; s 96,0 93,100; h 6,92 93,92; s 37,3 33,85; s 64,3 63,85",
    ],
    "合": ["s 50,0 30,28 0,50; d 50,2 72,28 100,44; h 32,42 68,42; s 25,62 27,100; h 25,62 76,62; s 76,62 74,100; h 27,96 74,96"],
    "一": ["s 0,55 100,45"],
    "凡": ["s 26,0 25,55 16,82 0,100; h 26,2 68,0; s 68,0 67,85 76,100 100,98 100,76; d 40,36 52,60"],
    "乙": ["h 10,2 74,0; s 74,0 30,48 10,80 20,99 90,100 100,72"],
    "亻": ["s 90,0 55,32 0,58; s 62,30 62,100"],
}
CURSIVE = {
    "上": ["s 42,0 46,85; d 50,42 80,36; s 0,100 45,86 100,88", "s 40,0 42,50 72,42 40,88; s 0,100 40,88 100,90"],
    "工": ["s 15,10 78,0 48,30 45,88; s 0,100 45,88 100,90", "s 15,8 75,0 45,55 15,98 100,88"],
    "尺": ["s 28,8 74,0 66,36 30,42; s 28,8 26,60 0,100; d 44,44 66,78 100,92"],
    "六": ["d 44,0 56,18; s 5,46 92,34; d 28,72 14,100; d 66,70 88,94", "d 44,0 54,18; s 10,48 84,36 40,70; d 18,78 22,100; d 70,74 86,94"],
    "五": ["s 20,6 78,0; s 48,4 30,92; s 16,50 70,42 62,90; s 0,100 100,90"],
    "四": ["s 55,8 35,70 12,85 2,55 25,12 62,0 95,25 92,70 58,100", "s 2,12 12,95; s 4,14 96,0 84,95 12,88; h 38,14 36,80; h 64,10 60,80"],
    "合": ["s 52,0 0,58; d 50,6 100,40; d 36,44 60,42; s 26,66 32,100; s 28,68 74,62 66,94 32,96"],
    "一": ["s 0,60 100,40"],
    "凡": CARVED["凡"],
    "乙": CARVED["乙"],
}

# Each mark's strokes, or with f its filled outline, then its width and height in hundredths of a character.
_RING = "h 50,0 85,14 100,50 85,86 50,100 15,86 0,50 15,14 50,0"
CARVED_MARKS: dict[str, list[tuple[str, float, float]]] = {
    "1": [
        ("f 0,0 50,12 92,48 100,85 72,100 45,60", 11, 12),
        ("f 0,0 70,10 100,50 85,100 50,80", 12, 12),
        ("f 0,0 75,30 100,70 70,100 45,80", 8, 13),
    ],
    "3": [
        ("h 0,0 100,0 100,100 0,100 0,0", 10, 11),
        ("h 0,6 96,0 100,94 6,100 0,6", 10.5, 10.5),
        ("h 10,0 90,0 100,50 90,100 8,100 0,50 10,0", 10, 11),
    ],
    "4": [
        ("h 0,0 55,8 96,45 100,82 68,100 36,66 0,0", 12, 12),
        ("h 0,10 45,0 100,50 70,100 25,62 0,10", 11, 12),
        ("h 0,0 70,12 100,60 75,100 30,70 0,0", 9.5, 10.5),
    ],
    "5": [("s 0,50 100,50", 16, 3), ("s 0,55 100,45", 15, 3), ("s 8,0 4,100 100,98", 10, 21)],
    "7": [("h 0,0 100,0 100,100 0,100 0,0", 8, 21)],
    "8": [("h 0,0 48,0 48,68 100,68 100,100 0,100 0,0", 15, 23)],
}
BRUSHED_MARKS: dict[str, list[tuple[str, float, float]]] = {
    "1": [("f 0,85 25,15 65,0 100,45 90,85", 26, 17), ("f 0,100 30,25 100,0 95,65", 26, 14)],
    "2": [("f 50,0 100,40 75,100 20,95 0,40", 9, 10)],
    "3": [(_RING, 21, 23), (_RING, 16, 17)],
    "4": [("s 0,45 100,55; s 55,0 45,100", 22, 22), ("s 0,0 100,100; s 100,0 0,100", 18, 18)],
    "5": [("d 0,100 100,0", 42, 52), ("s 0,100 100,0", 36, 44)],
    "6": [("s 0,10 40,100 100,0", 15, 11), ("s 0,0 25,100 100,45", 13, 13)],
    "7": [("h 10,0 100,30 20,100 10,0", 19, 20), ("h 50,0 100,100 0,100 50,0", 21, 18)],
    "8": [("h 0,15 30,100; h 35,0 100,70; h 90,0 40,80", 25, 22)],
}
TAIL = "s 0,0 85,10 100,30 55,100"
BREATH = "h 0,0 30,100 100,60"


@cache
def _parse(shape: str) -> tuple[Floats, list[tuple[str, slice]]]:
    points: list[list[float]] = []
    strokes = []
    for stroke in shape.split("; "):
        weight, *pairs = stroke.split()
        strokes.append((weight, slice(len(points), len(points) + len(pairs))))
        points += [[float(number) / 100 - 0.5 for number in pair.split(",")] for pair in pairs]
    return np.array(points, np.float32), strokes


def draw(
    ink: Ink, shape: str, centre: tuple[float, float], size: tuple[float, float], pen: tuple[float, float], turn: float, rng: Rng
) -> None:
    """Draw a shape with unsteady points. The pen is the width of a hairline and of a stem; turn is anticlockwise."""
    points, strokes = _parse(shape)
    shake = rng.standard_normal((len(points) + 2, 2))
    bend = np.sin(3 * points[:, ::-1] + 3 * shake[-1]) * shake[-2] * 0.035
    cos, sin = np.cos(turn), np.sin(turn)
    placed = ((points + bend + 0.022 * shake[:-2]) * size) @ np.array([[cos, -sin], [sin, cos]]) + centre
    fixed = (placed * 16).astype(np.int32)
    for (weight, span), chance in zip(strokes, rng.random(len(strokes)).tolist(), strict=True):
        line = fixed[span]
        if weight == "f":
            cv2.fillPoly(ink, [line], (255,), cv2.LINE_8, 4)
        # OpenCV widens a line by about one pixel.
        width = max(int(pen[weight in "sd"] - 1.2 + 1.4 * chance), 1)
        cv2.polylines(ink, [line], False, (255,), width, cv2.LINE_8, 4)
        if weight == "d":
            swell = line[-1] * 0.8 + line[-2] * 0.2
            cv2.circle(ink, (int(swell[0]), int(swell[1])), int(pen[1] * (7 + 4 * chance)), (255,), -1, cv2.LINE_8, 4)
        elif weight == "h" and len(line) == 2 and chance > 0.35 and abs(points[span][1, 0]) > 0.3:  # the serif of a Song face
            cv2.circle(ink, (int(line[1, 0] - 30), int(line[1, 1] - 14)), int(pen[0] * 11), (255,), -1, cv2.LINE_8, 4)
