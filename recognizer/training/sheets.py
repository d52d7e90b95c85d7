"""Draws synthetic pages for the detector: songs in the book's layout, and pages that hold none."""

import string
from pathlib import Path

import cv2
import numpy as np

from . import drawings, fonts, spelling
from .corpus import Ink, Page, Zone
from .crops import Sample
from .drawings import Rng

WIDTH, HEIGHT = 800, 1136


def _paste(page: Page, ink: Ink, kind: str, x: float, y: float, scale_x: float, scale_y: float) -> None:
    width, height = max(round(ink.shape[1] * scale_x), 2), max(round(ink.shape[0] * scale_y), 2)
    left, top = round(x - width / 2), round(y - height / 2)
    if left >= 0 and top >= 0 and left + width <= WIDTH and top + height <= HEIGHT:
        window = page.ink[top : top + height, left : left + width]
        np.maximum(window, cv2.resize(ink, (width, height), interpolation=cv2.INTER_AREA), out=window)
        page.zones.append(Zone(kind, "?", (left - 1, top - 1, left + width + 1, top + height + 1)))


def _sign(notation: str, practice: list[Sample] | None, rng: Rng) -> tuple[Ink, float]:
    """Return a sign and the factor that brings it to the size of a character."""
    if notation == "lulupu":
        return drawings.lulupu(str(rng.choice(list(spelling.LULU.values()))), rng), 0.85
    if notation == "jianzipu":
        return (drawings.jianzipu(rng)[0] if rng.random() < 0.85 else fonts.any_glyph(str(rng.choice(list("二四五六七"))), rng)), 0.85
    if practice:
        sample = practice[rng.integers(len(practice))]
        x0, y0, x1, y1 = map(int, sample.box)
        return drawings.trim(sample.ink[y0:y1, x0:x1]), 56 / max(x1 - x0, y1 - y0) * rng.uniform(0.8, 1)
    value = str(rng.choice(spelling.SUZIPU if rng.random() < 0.35 else list(spelling.PITCHES.values())))
    return drawings.suzipu(value, rng), 0.95 if ":" in value else 0.8


def song(practice: list[Sample], rng: Rng) -> Page:
    """Draw columns of titles, prose, and lyrics with their signs."""
    page = Page(Path(), np.zeros((HEIGHT, WIDTH), np.uint8))
    face, size, squat = int(rng.integers(len(fonts.FACES))), rng.uniform(0.8, 1.05), rng.uniform(0.75, 1.1)
    step_x, step_y = 56 * size * rng.uniform(1.08, 1.75), 56 * size * squat * rng.uniform(1.0, 1.4)
    margin, wobble, sign_size = rng.uniform(20, 90), rng.uniform(0, 2.5), size * rng.uniform(0.6, 1)
    notation = str(rng.choice(["suzipu", "suzipu", "lulupu", "lulupu", "jianzipu", ""]))
    hand, ruled = practice if rng.random() < 0.35 else None, rng.random() < 0.7
    rows, columns = int((HEIGHT - 2 * margin) / step_y), int((WIDTH - 2 * margin) / step_x)
    characters = fonts.common_characters()
    plain = "一二三人入七八九十了又力刀上下大小山川工久乃之不今夕黃林南無太應夾仲"  # these pass most easily for signs
    kinds: list[str] = []
    for column in range(columns):
        x = WIDTH - margin - (column + 0.5) * step_x
        if ruled and column:
            cv2.line(page.ink, (int(x + step_x / 2), int(margin)), (int(x + step_x / 2), int(HEIGHT - margin)), (255,), 1)
        if not kinds:
            sung = notation and rng.random() < 0.7
            kinds = ["text", notation] if sung else ["text"]
            first = 0 if sung else int(rng.integers(5))
            last = rows if rng.random() < 0.6 else int(rng.integers(first + 1, rows))
            small_from = last if sung or rng.random() < 0.6 else int(rng.integers(first, last))
            filled = [row for row in range(first, last) if rng.random() > 0.04]
        kind = kinds.pop()
        for row in filled:
            if kind == "text":
                character = plain[rng.integers(len(plain))] if rng.random() < 0.15 else characters[rng.integers(len(characters))]
                ink, scale = fonts.glyph(character, face), size * (0.65 if row >= small_from else 1)
            else:
                ink, scale = _sign(kind, hand, rng)
                scale *= max(sign_size, 0.7)
            if ink is not None and ink.size:
                scale_y = min(scale * squat, 0.98 * step_y / ink.shape[0])
                y = margin + (row + 0.5) * step_y + rng.normal(0, wobble)
                _paste(page, ink, kind, x + rng.normal(0, wobble), y, min(scale, step_x / ink.shape[1]), scale_y)
    if ruled or rng.random() < 0.5:
        corner = int(margin - 6)
        cv2.rectangle(page.ink, (corner, corner), (WIDTH - corner, HEIGHT - corner), (255,), int(rng.integers(1, 9)))
    if rng.random() < 0.5:
        _latin(page.ink, rng, HEIGHT - int(margin / 3), 0.6)
    return page


def _latin(ink: Ink, rng: Rng, y: int, size: float, font: int = 0) -> None:
    words = "".join(rng.choice(list(string.ascii_lowercase * 3 + string.ascii_uppercase + string.digits + " " * 22), 90))
    cv2.putText(ink, words, (int(rng.integers(60)), y), font, size, (255,), 1 + int(size * rng.random() * 2), cv2.LINE_AA)


def unrelated(rng: Rng) -> Page:
    """Draw Latin text, staves, scribbles or blots."""
    ink, kind = np.zeros((HEIGHT, WIDTH), np.uint8), rng.integers(4)
    if kind == 0:
        size, font = rng.uniform(0.6, 2.6), int(rng.integers(8))
        for y in range(60, HEIGHT, int(size * 36)):
            _latin(ink, rng, y, size, font)
    elif kind == 1:
        gap = int(rng.integers(7, 22))
        for top in range(40, HEIGHT, gap * 10):
            ink[top : top + 5 * gap : gap] = ink[top + 1 : top + 5 * gap : gap] = 255
            for x in range(30, WIDTH, gap * 3):
                y = top + int(rng.integers(-2, 11)) * gap // 2
                cv2.ellipse(ink, (x, y), (gap * 2 // 3, gap // 2), -20, 0, 360, (255,), int(rng.choice((-1, -1, 2))))
                cv2.line(ink, (x + gap // 2, y), (x + gap // 2, y - 3 * gap), (255,), 2)
    elif kind == 2:
        for _ in range(40):
            points = rng.integers(0, HEIGHT, 2) + rng.normal(0, 60, (8, 2)).cumsum(0)
            cv2.polylines(ink, [points.astype(np.int32)], False, (255,), int(rng.integers(1, 8)))
    else:
        cells = int(rng.integers(20, 300))
        noise = cv2.resize(rng.standard_normal((cells, cells)), (WIDTH, HEIGHT), interpolation=cv2.INTER_CUBIC)
        ink[noise > rng.uniform(0, 2)] = 255
    return Page(Path(), ink)
