"""Engraves staves with Verovio, and labels each from what was drawn."""

import re
from collections.abc import Iterator
from itertools import pairwise, product
from pathlib import Path
from random import Random
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import cv2
import numpy as np
import verovio

from .mei import Writer
from .melodies import Bar, Event
from .outlines import Points, flatten, glyph
from .symbols import DURATIONS, Staff, Symbol, allowed, number

# Verovio's units to a staff space; the pixels to a space of a stored staff, and of the canvas it is reduced from.
_UNITS, STORED, _FINE = 180, 12, 36
_SPACES, _MARGIN = 14, 2
_NUMBER = re.compile(r"-?[\d.]+")
_CIRCLE = np.array([(np.cos(angle), np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 12, endpoint=False)])
_CLEFS = {0xE050: "G", 0xE07A: "G", 0xE05C: "C", 0xE07B: "C", 0xE062: "F", 0xE07C: "F"}
_HEADS = {"note": 0.6, "gracenote": 0.45}


def _numbers(text: str) -> list[float]:
    return [float(found) for found in _NUMBER.findall(text)]


def _stroke(x0: float, y0: float, x1: float, y1: float, width: float) -> list[Points]:
    # Filling adds about a pixel of the canvas to every shape.
    half = max(width - _UNITS / _FINE, 1) / 2 / max(((x1 - x0) ** 2 + (y1 - y0) ** 2) ** 0.5, 1e-6)
    x, y = (y1 - y0) * half, (x0 - x1) * half
    return [np.array([(x0 + x, y0 + y), (x1 + x, y1 + y), (x1 - x, y1 - y), (x0 - x, y0 - y)])]


def _uses(group: Element) -> list[tuple[int, float, float]]:
    """List the glyphs in a group, each with its origin."""
    found = [(use.attrib["href"], _numbers(use.attrib["transform"])) for use in group.iter("use")]
    return [(int(name[1:5], 16), at[0], at[1]) for name, at in found]


def _count(uses: list[tuple[int, float, float]]) -> int:
    return int("".join(str(code - 0xE080) for code, _, _ in uses))


class _Drawing:
    """The shapes and symbols of one of Verovio's drawings."""

    def __init__(self, svg: str, writer: Writer, emmentaler: Path | None, rng: Random) -> None:
        root = ElementTree.fromstring(svg.replace(' xmlns="http://www.w3.org/2000/svg"', ""))
        self.glyphs = {group.attrib["id"]: tuple(path.attrib["d"] for path in group) for group in root.iterfind("defs/g")}
        self.writer, self.emmentaler, self.rng = writer, emmentaler, rng
        self.dot, self.classical = rng.uniform(0.85, 1.2), emmentaler is not None and rng.random() < 0.3
        self.reach = rng.uniform(300, 390) if rng.random() < (0.7 if emmentaler else 0.35) else 0
        self.shapes: list[list[Points]] = []
        self.symbols: list[Symbol] = []
        self.voices: tuple[list[Symbol], list[Symbol]] = [], []
        lines = [_numbers(staff[2].attrib["d"]) for staff in root.iterfind(".//g[@class='staff']")]
        self.middle, self.right = lines[0][1], lines[-1][2]
        self._walk(root.findall(".//g[@class='system']")[0])
        for own, other in product(*self.voices):
            if abs(own.place[0] - other.place[0]) < 2.5 * _UNITS:
                own.traits = other.traits = {"kind": "chord"}
        self.symbols.sort(key=lambda symbol: symbol.place[0])

    def _shape(self, element: Element) -> None:
        at = element.attrib
        if element.tag == "use":
            x, y, scale, _ = _numbers(at["transform"])
            outline = glyph(self.glyphs[at["href"][1:]], int(at["href"][1:5], 16), self.emmentaler, self.classical)
            self.shapes.append([contour * scale + (x, y) for contour in outline])
        elif element.tag == "path" and "C" in at["d"]:
            self.shapes.append(flatten(at["d"]))
        elif element.tag in ("path", "polyline"):
            line = _numbers(at.get("d") or at["points"])
            for i in range(0, len(line) - 2, 2):
                self.shapes.append(_stroke(line[i], line[i + 1], line[i + 2], line[i + 3], float(at.get("stroke-width", 18))))
        elif element.tag == "polygon":
            self.shapes.append([np.array(_numbers(at["points"])).reshape(-1, 2)])
        elif element.tag == "ellipse":
            self.shapes.append([_CIRCLE * float(at["rx"]) * self.dot + (float(at["cx"]), float(at["cy"]))])
        elif element.tag == "rect":
            x, y, width, height = (float(at[name]) for name in ("x", "y", "width", "height"))
            self.shapes.append([np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])])

    def _move_dots(self, note: Element) -> None:
        """Set dots as near to a head as other engravers do, even within its flag."""
        dots, heads = list(note.iter("ellipse")), _uses(note)
        if dots and heads and heads[0][0] in (0xE0A3, 0xE0A4):
            shift = min(heads[0][1] + self.reach - float(dots[0].attrib["cx"]), 30)
            for dot in dots:
                dot.set("cx", str(float(dot.attrib["cx"]) + shift))

    def _walk(self, group: Element) -> None:
        role, name, start = group.get("class", ""), group.get("id", ""), len(self.shapes)
        if "placeholder" in role:
            return
        if role == "note" and self.reach:
            self._move_dots(group)
        for child in group:
            if child.tag == "g":
                self._walk(child)
            else:
                self._shape(child)
        event = self.writer.events.get(name)
        if len(self.shapes) == start or not (event or role in ("clef", "keySig", "meterSig", "barLine")):
            return
        points = np.vstack([contour for shape in self.shapes[start:] for contour in shape])
        box = [*points.min(0), *points.max(0)]
        traits, anchor = self._event(name, event, group) if event else self._signature(role, _uses(group))
        self.symbols.append(Symbol(traits, [(box[0] + box[2]) / 2 if anchor is None else anchor, *box]))
        if event:
            self.voices[name in self.writer.second].append(self.symbols[-1])

    def _signature(self, role: str, uses: list[tuple[int, float, float]]) -> tuple[dict[str, str], float | None]:
        if role == "barLine":
            return {"kind": "barline"}, None
        code, _, y = uses[0]
        if role == "clef":
            return {"kind": "clef", "clef": f"{_CLEFS[code]}{3 + round((self.middle - y) / _UNITS)}"}, None
        if role == "keySig":
            fifths = sum({0xE262: 1, 0xE260: -1}.get(code, 0) for code, _, _ in uses)
            return {"kind": "keySignature", "key": str(fifths)}, max(x for _, x, _ in uses) + 0.45 * _UNITS
        if code in (0xE08A, 0xE08B):
            return {"kind": "timeSignature", "beat": "C" if code == 0xE08A else "C/"}, None
        upper, lower = [use for use in uses if use[2] == y], [use for use in uses if use[2] != y]
        return {"kind": "timeSignature", "beat": str(_count(lower))} | number(_count(upper)), None

    def _event(self, name: str, event: Event, group: Element) -> tuple[dict[str, str], float | None]:
        if event.kind == "multirest":
            return {"kind": "multirest"} | number(event.bars), None
        traits = {"kind": event.kind, "duration": DURATIONS[event.duration], "dots": str(event.dots), "fermata": _yes(event.fermata)}
        heads = [use for head in group.iterfind(".//g[@class='notehead']") for use in _uses(head)] or _uses(group)
        x = heads[0][1] if heads else min(contour[:, 0].min() for contour in self.shapes[-1])
        if event.bars and heads:  # a bar's rest is drawn as a breve in long metres
            traits["duration"] = DURATIONS[heads[0][0] - 0xE4E1]
        if event.kind != "rest":
            tied = name in self.writer.tied
            traits |= {"position": str(event.position), "accidental": event.accidental, "tie": _yes(event.tie), "tied": _yes(tied)}
        if event.chord:
            traits = {"kind": "chord"}
        return traits, x + _HEADS.get(event.kind, 0.5) * _UNITS

    def _arc(self, left: float, right: float, note: Symbol, gap: float) -> None:
        """Draw a tie at the height of a note, on the side away from its stem."""
        position = int(note.traits["position"])
        y = self.middle + (4 - position) * _UNITS / 2
        above, below = y - note.place[2], note.place[4] - y
        side = -1 if (below > above if abs(above - below) > _UNITS else position >= 4) != (self.rng.random() < 0.07) else 1
        along = np.linspace(0, 1, 16)
        rise = side * (4 * along * (1 - along)) ** self.rng.uniform(0.6, 1)
        depth = min(self.rng.uniform(0.12, 0.28) * (right - left), self.rng.uniform(80, 230))
        xs, y = left + along * (right - left), y + side * gap
        self.shapes.append([np.vstack([np.c_[xs, y + rise * depth], np.c_[xs, y + rise * (depth + self.rng.uniform(18, 36))][::-1]])])

    def draw_ties(self) -> None:
        """Draw the ties that Verovio was not given, and the halves of those that a line break cuts."""
        rng = self.rng
        notes = [symbol for symbol in self.symbols if symbol.traits["kind"] in ("note", "gracenote", "rest", "multirest", "chord")]
        # A tie runs from under the middle of a head, or from beside it.
        inset, gap = (rng.uniform(0, 70), rng.uniform(100, 150)) if rng.random() < 0.7 else (rng.uniform(110, 150), rng.uniform(30, 90))
        for note, following in pairwise(notes):
            if note.traits.get("tie") == "yes" and not self.writer.draws_ties:
                within = min(inset, (following.place[0] - note.place[0]) / 4)
                self._arc(note.place[0] + within, following.place[0] - within, note, gap)
        first, last = notes[0], notes[-1]
        if last.traits.get("tie") == "yes":
            self._arc(last.place[0] + inset, max(self.right - rng.uniform(0, 60), last.place[0] + inset + 170), last, gap)
        if first.traits["kind"] == "note" and first.traits["accidental"] == "none" and rng.random() < 0.1:
            first.traits["tied"] = "yes"
            self._arc(first.place[0] - rng.uniform(300, 520), first.place[0] - inset, first, gap)

    def staff(self) -> Staff:
        """Paint the shapes."""
        kept: list[Symbol] = []
        for symbol in self.symbols:
            if not kept or symbol.traits["kind"] != "chord" or symbol.place[0] - kept[-1].place[0] > 1.4 * _UNITS:
                kept.append(symbol)
        origin = np.array([-_MARGIN * _UNITS, self.middle - _SPACES / 2 * _UNITS])
        width = int(self.right / _UNITS + 2 * _MARGIN)
        canvas = np.zeros((_SPACES * _FINE, width * _FINE), dtype=np.uint8)
        for shape in self.shapes:
            cv2.fillPoly(canvas, [((contour - origin) * (16 * _FINE / _UNITS) - 8).astype(np.int32) for contour in shape], (255,), shift=4)
        image = cv2.resize(canvas, (width * STORED, _SPACES * STORED), interpolation=cv2.INTER_AREA)
        places = (np.array([symbol.place for symbol in kept]) - (origin[0], origin[0], self.middle, origin[0], self.middle)) / _UNITS
        return Staff(cv2.imencode(".png", image)[1].tobytes(), STORED, allowed(kept), places.astype(np.float32))


def _yes(true: bool) -> str:
    return "yes" if true else "no"


def engrave(staves: Iterator[list[Bar]], emmentaler: Path, rng: Random) -> Iterator[Staff]:
    """Engrave each staff in a font and a spacing of its own."""
    verovio.enableLog(verovio.LOG_OFF)
    toolkits = {}
    for font in ("Leipzig", "Bravura", "Gootville", "Leland"):
        toolkits[font] = verovio.toolkit()
        toolkits[font].setOptions(
            {"font": font, "breaks": "none", "header": "none", "footer": "none", "svgFormatRaw": True, "svgRemoveXlink": True}
        )
    for bars in staves:
        font = rng.choices([*toolkits, "Emmentaler"], [24, 20, 16, 8, 32])[0]
        toolkit = toolkits.get(font, toolkits["Bravura"])
        toolkit.setOptions(
            {
                "spacingLinear": rng.choice([0.12, 0.18, 0.22, 0.25, 0.25, 0.3, 0.36, 0.48]),
                "spacingNonLinear": rng.uniform(0.48, 0.61),
                "staffLineWidth": rng.uniform(0.14, 0.3),
                "stemWidth": rng.uniform(0.16, 0.32),
                "barLineWidth": rng.uniform(0.18, 0.42),
                "ledgerLineThickness": rng.uniform(0.18, 0.38),
                "ledgerLineExtension": rng.uniform(0.4, 0.8),
                "graceFactor": rng.uniform(0.62, 0.78),
                "beamMaxSlope": rng.choice([3, 10, 20]),
                "tieMidpointThickness": rng.uniform(0.35, 0.7),
                "multiRestThickness": rng.uniform(1.6, 2.4),
                "rightMarginKeySig": rng.uniform(0.5, 2),
                "leftMarginKeySig": rng.uniform(0.3, 1.6),
                "rightMarginAccid": rng.uniform(0.1, 0.7),
            }
        )
        writer = Writer(rng, marked=rng.random() < (0.85 if font == "Emmentaler" else 0.35))
        toolkit.loadData(writer.write(bars))
        drawing = _Drawing(toolkit.renderToSVG(1), writer, emmentaler if font == "Emmentaler" else None, rng)
        if drawing.right < 110 * _UNITS:
            drawing.draw_ties()
            yield drawing.staff()
