"""Generates whole pages for the character detector, and windows crowded with notes for the note reader."""

import cv2

from .canvas import EM, Canvas
from .glyphs import Glyphs
from .scenes import Rng, Scenes

WIDTH, HEIGHT = 1200, 1400


def upright_window(width: int, height: int, scenes: Scenes, glyphs: Glyphs, rng: Rng) -> Canvas:
    """Fill a window with stacks of notes and, as their neighbours, lines of characters."""
    canvas = Canvas(width, height, True, scenes, glyphs, rng)
    x, text = rng.uniform(-70, 5), rng.random() < 0.5
    while x < width - 20:
        y, double = rng.uniform(-50, 10), rng.random() < 0.13
        breadth = (EM if rng.random() < 0.5 else 55) if text else 88 if double else 50
        while y < height:
            if text:
                canvas.character((x + breadth / 2, y + EM / 2), (breadth, EM if breadth == EM else 78))
                y += 118
            else:
                y = canvas.group(x + breadth / 2 - 7, y, double) + rng.uniform(3, 30)
        x += breadth + rng.uniform(-3, 20)
        if rng.random() < 0.07:
            cv2.line(canvas.ink, (int(x), 0), (int(x), height), (255,), int(rng.integers(3, 12)))
            x += 12
        text = not text and rng.random() < 0.4
    return canvas


def diagonal_window(width: int, height: int, scenes: Scenes, glyphs: Glyphs, rng: Rng) -> Canvas:
    """Fill a window with a lyric column and its runs of notes, at times with speech beside them."""
    canvas = Canvas(width, height, False, scenes, glyphs, rng)
    x, step = rng.uniform(-75, -30), rng.uniform(90, 120)
    first = rng.uniform(-step, 0)
    for row in range(3):
        y = first + row * step + 30
        canvas.character((x, y), (EM, EM))
        canvas.diagonal(x + rng.normal(95, 7), y + rng.normal(0, 8))
    if rng.random() < 0.2:
        for row in range(3):
            canvas.character((width - 5, row * 75), (65, 65))
    else:  # the ends of runs that began further up
        canvas.diagonal(x + 95 + step * 0.9, first + 20)
    return canvas


def _frame(canvas: Canvas, rng: Rng) -> None:
    left, top, right, bottom = 62, 62, WIDTH - 130, HEIGHT - 62
    cv2.rectangle(canvas.ink, (left, top), (right, bottom), (255,), int(rng.integers(2, 7)))
    cv2.rectangle(canvas.ink, (left - 24, top - 24), (WIDTH + 20, bottom + 24), (255,), int(rng.integers(10, 28)))
    # The fold halves the running title, which is therefore not to be read.
    unread = len(canvas.characters)
    for y in range(200, 1100, 75):
        canvas.character((right + 62, y), (90, 62))
    del canvas.characters[unread:]
    canvas.ink[620:690, right:] = 255
    canvas.ink[:, right + int(rng.integers(45, 68)) :] = 0


def _upright_column(canvas: Canvas, x: float, step: float, rng: Rng) -> None:
    title, gloss, y = rng.random() < 0.18, 0, 126.0
    while y < HEIGHT - 115:
        chance, at = rng.random(), (x + rng.normal(0, 2), y + rng.normal(0, 2))
        if gloss:
            for side in (-29, 29)[rng.random() < 0.1 :]:
                canvas.character((x + side, y), (52, 80), "small")
            gloss -= 1
        elif title:
            if chance < 0.55:
                canvas.character(at, (EM, EM))
        elif chance < 0.04:
            gloss = int(rng.integers(1, 5))
            continue
        elif chance < 0.2:
            canvas.character((x + rng.uniform(5, 24), y), (56, 76), "small", str(rng.choice(list("句讀韻韻"))))
        else:
            small = chance > 0.88
            canvas.character(at, (66, 86) if small else (EM, EM), "small" if small else "large", "一" if 0.5 < chance < 0.52 else "")
            double = rng.random() < 0.06
            canvas.group(x + rng.normal(89, 3), y - rng.normal(46, 4), double)
        y += step


def _diagonal_column(canvas: Canvas, x: float, step: float, rng: Rng) -> None:
    y = 126.0
    while y < HEIGHT - 115:
        chance, rows = rng.random(), int(rng.integers(2, 9))
        end = min(y + rows * step, HEIGHT - 115)
        if chance < 0.3:  # speech, in up to three lines of smaller characters
            side = rng.uniform(58, 72)
            for line in range(rng.integers(1, 4)):
                for row in range(int((end - y) / (side * 1.12))):
                    canvas.character((x - 10 + line * side * 1.5, y + row * side * 1.12), (side, side), "small")
            y = end + 10
        while y < end:
            canvas.character((x + rng.normal(0, 3), y), (EM, EM * 0.95), character="一" if rng.random() < 0.02 else "")
            if rng.random() < 0.1:  # a reader's mark of tone
                cv2.circle(
                    canvas.ink, (int(x + rng.choice((-45, 45))), int(y + rng.choice((-45, 45)))), 8, (255,), int(rng.choice((-1, 3)))
                )
            if chance > 0.4:
                canvas.diagonal(x + rng.normal(95, 7), y + rng.normal(0, 8))
            y += step


def page(upright: bool, scenes: Scenes, glyphs: Glyphs, rng: Rng) -> Canvas:
    """Generate a page in either layout."""
    canvas = Canvas(WIDTH, HEIGHT, upright, scenes, glyphs, rng)
    if rng.random() < 0.8:
        _frame(canvas, rng)
    apart, step = (rng.uniform(176, 200), rng.uniform(108, 126)) if upright else (rng.uniform(300, 400), rng.uniform(100, 126))
    x = 126.0
    while x < WIDTH - 240:
        (_upright_column if upright else _diagonal_column)(canvas, x, step, rng)
        x += apart
    return canvas
