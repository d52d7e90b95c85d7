"""Turns a stored staff into the network's input, as a scan or a photograph might show it."""

import string
from dataclasses import dataclass
from pathlib import Path
from random import Random

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from .symbols import HEIGHT, LABELS, SPACE, Staff

Plane = NDArray[np.float32]


@dataclass
class Strip:
    """A staff at the network's scale, with places in its own staff spaces."""

    image: Plane
    labels: NDArray[np.bool_]
    places: NDArray[np.float32] | None


def decode(staff: Staff) -> Plane:
    """Give a staff's ink, from 0 to 1."""
    return np.asarray(cv2.imdecode(np.frombuffer(staff.png, np.uint8), cv2.IMREAD_GRAYSCALE), dtype=np.float32) * np.float32(1 / 255)


def _perlin(rng: np.random.Generator, height: int, width: int, cell: int) -> Plane:
    """Give smooth gradient noise of about unit strength."""
    angles = rng.uniform(0, 2 * np.pi, (height // cell + 2, width // cell + 2))
    ys, xs = np.arange(height)[:, None] / cell, np.arange(width)[None] / cell
    total = np.zeros((height, width))
    for down, across in ((0, 0), (0, 1), (1, 0), (1, 1)):
        dy, dx = ys % 1 - down, xs % 1 - across
        angle = angles[ys.astype(int) + down, xs.astype(int) + across]
        fade = (1 - 3 * dy**2 + 2 * abs(dy) ** 3) * (1 - 3 * dx**2 + 2 * abs(dx) ** 3)
        total += fade * (dy * np.sin(angle) + dx * np.cos(angle))
    return (total / total.std()).astype(np.float32)


def _any_word(rng: Random) -> str:
    return rng.choice(
        [
            "".join(rng.choices("aaeeiioouulmnrstdghbpfy", k=rng.randint(1, 7))).capitalize() + rng.choice(["", "", " -", ",", "."]),
            "".join(rng.choices(string.ascii_lowercase, k=rng.randint(2, 6))),
            rng.choice("ABCDEFG") + rng.choice(["", "m", "7", "m7", "#m", "/E"]),
            str(rng.choice([rng.randint(0, 5), rng.randint(1, 140)])),
        ]
    )


def _print(text: str, font: Path, size: int) -> Plane:
    face = ImageFont.truetype(font, size)
    left, top, right, bottom = (int(edge) for edge in face.getbbox(text))
    image = Image.new("L", (right - left + 1, bottom - top + 1))
    ImageDraw.Draw(image).text((-left, -top), text, 255, face)
    return np.asarray(image, dtype=np.float32) / np.float32(255)


class Wear:
    """Distorts staves: elastic warps, blur, Perlin and white noise, lyrics, neighbours and tight crops."""

    def __init__(self, seed: int, fonts: list[Path]) -> None:
        self.rng, noise = Random(seed), np.random.default_rng(seed)
        self.clouds = [_perlin(noise, 3 * HEIGHT, 2400, cell) for cell in (6, 14, 40, 110)]
        white = noise.standard_normal((3 * HEIGHT, 2400), dtype=np.float32)
        self.grains = [white, np.asarray(cv2.GaussianBlur(white, (0, 0), 0.7) * 2.4, dtype=np.float32)]
        self.words = [_print(_any_word(self.rng), self.rng.choice(fonts), self.rng.randint(12, 20)) for _ in range(600)]
        self.fingers = [_print(str(self.rng.randint(0, 5)), self.rng.choice(fonts), self.rng.randint(11, 16)) for _ in range(100)]
        self.previous: Plane = np.zeros((HEIGHT, 8), dtype=np.float32)

    def _patch(self, field: Plane, width: int) -> Plane:
        top, left = self.rng.randrange(2 * HEIGHT), self.rng.randrange(field.shape[1] - width)
        return field[top : top + HEIGHT, left : left + width]

    def _warp(self, staff: Staff, strength: float) -> Strip:
        rng, image = self.rng, decode(staff)
        if staff.space > SPACE:
            blur = rng.uniform(0.35, 0.65 + 0.5 * strength) * staff.space / 12
            image = np.asarray(cv2.GaussianBlur(image, (5, 5), blur), dtype=np.float32)
        stretch, tall = rng.uniform(0.88, 1.12), 1 + rng.gauss(0, 0.008 + 0.014 * strength)
        start, step = rng.uniform(-0.5, 1.6) * (staff.places is not None), staff.space / SPACE
        width = min(int((image.shape[1] / step - start * SPACE) * stretch), 2000)
        xs, ys = np.arange(width, dtype=np.float32)[None] + 0.5, np.arange(HEIGHT, dtype=np.float32)[:, None] + 0.5 - HEIGHT / 2
        across = xs / stretch + start * SPACE + ys * rng.gauss(0, 0.045 * strength) + self._patch(self.clouds[2], width) * (0.5 * strength)
        down = ys / tall + rng.gauss(0, 0.3) + self._patch(self.clouds[3], width)[:1] * (0.45 * strength)
        down = down + self._patch(self.clouds[1], width) * (0.12 * strength)
        if rng.random() < 0.3:  # a hand engraver's ledger lines lie further apart than the staff's
            beyond = down - np.clip(down, -2 * SPACE, 2 * SPACE)
            down = down - beyond * rng.uniform(-0.05, 0.2)
        warped = cv2.remap(image, across * step - 0.5, down * step + (len(image) / 2 - 0.5), cv2.INTER_LINEAR)
        places = staff.places
        if places is not None:
            places = ((places - np.array([start, start, 0, start, 0])) * (stretch, stretch, tall, stretch, tall)).astype(np.float32)
        return Strip(np.asarray(warped, dtype=np.float32), staff.labels, places)

    def _write(self, image: Plane) -> None:
        """Put words above or below the staff, where they touch nothing."""
        rng = self.rng
        top = rng.choice([rng.randint(HEIGHT // 2 + 22, HEIGHT - 5), rng.randint(0, 14)])
        for _ in range(rng.choice([1, 3, 16])):
            word, left = rng.choice(self.words), rng.randrange(image.shape[1])
            under = image[top : top + len(word), left : left + word.shape[1]]
            if image[max(top - 2, 0) : top + len(word) + 2, max(left - 4, 0) : left + word.shape[1] + 4].max() < 0.2:
                under += word[: len(under), : under.shape[1]]

    def _finger(self, image: Plane, places: NDArray[np.float32]) -> None:
        """Put figures close above or below some notes."""
        rng = self.rng
        for x, _, top, _, bottom in places[2:] * SPACE:
            figure = rng.choice(self.fingers)
            y = int(HEIGHT / 2 + (top - len(figure) - rng.uniform(1, 5) if rng.random() < 0.7 else bottom + rng.uniform(1, 5)))
            under = image[max(y, 0) : max(y + len(figure), 0), max(int(x) - 3, 0) :][:, : figure.shape[1]]
            if rng.random() < 0.4 and under.shape == figure.shape and under.mean() < 0.2:
                np.maximum(under, figure, out=under)

    def _join(self, strip: Strip, places: NDArray[np.float32]) -> None:
        """Run the bar lines on to the staves above and below, as in a score."""
        image, above, below = strip.image, self.rng.random() < 0.7, self.rng.random() < 0.7
        for _, left, _, right, _ in places[strip.labels[:, LABELS.index("kind:barline")]] * SPACE:
            columns = image[:, max(int(left) - 1, 0) : int(right) + 2]
            line = columns[HEIGHT // 2 - 13 : HEIGHT // 2 + 13].min(0)
            rows = columns[0 if above else HEIGHT // 2 : HEIGHT if below else HEIGHT // 2]
            np.maximum(rows, line, out=rows)

    def _clutter(self, strip: Strip) -> None:
        rng, image, other = self.rng, strip.image, self.previous
        self.previous, width = image.copy(), min(image.shape[1], other.shape[1])
        if rng.random() < 0.45:
            self._write(image)
        if rng.random() < 0.3 and strip.places is not None:
            self._join(strip, strip.places)
        if rng.random() < 0.2 and strip.places is not None:
            self._finger(image, strip.places[~strip.labels[:, LABELS.index("kind:multirest")]])
        if rng.random() < 0.15:
            rows = rng.randint(20, 40)
            own, theirs = (image[:rows], other[-rows:]) if rng.random() < 0.5 else (image[-rows:], other[:rows])
            np.maximum(own[:, :width], theirs[:, :width], out=own[:, :width])
        if rng.random() < 0.3 and strip.places is not None:  # the line that joins the staves of a system
            left = int(np.argmax(image[HEIGHT // 2 - 1 : HEIGHT // 2 + 1].max(0) > 0.15))
            image[rng.choice([0, 32]) : rng.choice([64, HEIGHT]), left : left + rng.choice([1, 1, 2])] = rng.uniform(0.6, 1)
            if rng.random() < 0.4:
                image[rng.choice([0, 28]) : rng.choice([68, HEIGHT]), max(left - 7, 0) : max(left - 3, 0)] = 1
        if rng.random() < 0.3:
            through = np.roll(cv2.blur(other[:, ::-1], (3, 3)), rng.randrange(HEIGHT), 0)
            image[:, :width] = np.maximum(image[:, :width], through[:, :width] * rng.uniform(0.04, 0.22))

    def _crop(self, strip: Strip) -> None:
        """Cut along tilted lines, as the crop of a photograph does, sparing the note heads."""
        rng, image = self.rng, strip.image
        inked = np.flatnonzero(image.max(1) > 0.5)
        if not inked.size:
            return
        ys, xs = np.arange(HEIGHT)[:, None], np.linspace(0, 1, image.shape[1])[None]
        xs = xs if rng.random() < 0.5 else 1 - xs
        tilt = rng.uniform(0, 14)
        image *= (ys >= min(inked[0] + rng.uniform(-4, 5), 26) - tilt * xs) & (
            ys <= max(inked[-1] + rng.uniform(-5, 4), 70) + tilt * (1 - xs)
        )

    def __call__(self, staff: Staff) -> Strip:
        """Distort a staff, a third of the time hardly at all."""
        rng = self.rng
        strength = rng.uniform(0, 0.2) if rng.random() < 0.33 else rng.uniform(0.3, 1)
        strip = self._warp(staff, strength)
        width = strip.image.shape[1]
        if strength > 0.2:
            self._clutter(strip)
            if rng.random() < 0.5:
                self._crop(strip)
        # Ink spreads or starves, and unevenly so.
        image = strip.image ** np.float32(np.exp(rng.gauss(0, 0.12 + 0.25 * strength)))
        if strength > 0.2:
            image *= 1 + self._patch(rng.choice(self.clouds), width) * rng.uniform(0, 0.18 * strength)
            image += self._patch(rng.choice(self.clouds[1:]), width) * rng.uniform(0, 0.05 * strength)
            image += self._patch(rng.choice(self.grains), width) * rng.uniform(0, 0.06 * strength)
            if rng.random() < 0.15:  # a black and white scan
                image = (image - rng.uniform(0.1, 0.3)) * rng.uniform(1.5, 3)
        strip.image = np.clip(image * rng.uniform(0.9, 1.15), 0, 1).astype(np.float32)
        return strip
