"""Makes up staves of music that cover every clef, key, metre and kind of symbol."""

from dataclasses import dataclass, field
from random import Random

from .symbols import CLEFS, HIGHEST, LOWEST

WHOLE, HALF, QUARTER, EIGHTH = 2, 3, 4, 5


@dataclass
class Event:
    """A note, grace note, rest or multi-bar rest. The duration is an index of DURATIONS."""

    kind: str
    duration: int = QUARTER
    dots: int = 0
    position: int = 4
    accidental: str = "none"
    tie: bool = False
    fermata: bool = False
    bars: int = 0
    # Further heads on the same stem, as positions.
    chord: list[int] = field(default_factory=list)


@dataclass
class Group:
    """Events that may share a beam or a tuplet."""

    events: list[Event]
    beamed: bool = False
    tuplet: bool = False


@dataclass
class Bar:
    """A bar, and the signs that change at its start."""

    groups: list[Group]
    second_voice: list[Group] = field(default_factory=list)
    clef: str = ""
    key: int | None = None
    metre: str = ""

    def events(self) -> list[Event]:
        """List the first voice's events."""
        return [event for group in self.groups for event in group.events]


METRES = {
    "C": 22,
    "C/": 12,
    "3/4": 14,
    "2/4": 10,
    "4/4": 8,
    "6/8": 8,
    "3/8": 6,
    "3/2": 4,
    "2/2": 3,
    "12/8": 3,
    "6/4": 3,
    "9/8": 2,
    "4/2": 2,
}


def any_metre(rng: Random) -> str:
    """Choose a metre, now and then a rare one."""
    if rng.random() < 0.15:
        return f"{rng.choice([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 24])}/{rng.choice([1, 2, 4, 4, 8, 8, 16, 16, 32])}"
    return rng.choices(list(METRES), list(METRES.values()))[0]


def any_clef(rng: Random) -> str:
    """Choose a clef."""
    return rng.choices(list(CLEFS), [46, 3, 16, 3, 7, 7, 2, 3, 12, 1])[0]


def any_key(rng: Random) -> int:
    """Choose a number of sharps, or of flats if negative."""
    return rng.choices(range(-7, 8), [1, 2, 3, 6, 9, 10, 12, 16, 12, 10, 8, 6, 3, 2, 1])[0]


def _divide(rng: Random, duration: int, finest: int) -> list[tuple[int, int]]:
    """Fill a duration with durations and their dots."""
    if duration >= 9 or rng.random() > (0.75 if duration < finest else 0.07):
        return [(duration, 0)]
    choice = rng.random()
    if choice < 0.17 and duration < 8:
        pair = [(duration + 1, 1), *_divide(rng, duration + 2, finest - 1)]
        return pair[::-1] if rng.random() < 0.15 else pair
    if choice < 0.19 and duration < 7:
        return [(duration + 1, 2), (duration + 3, 0)]
    if choice < 0.23 and duration < 8:
        return [(duration + 2, 0), (duration + 1, 0), (duration + 2, 0)]
    return _divide(rng, duration + 1, finest) + _divide(rng, duration + 1, finest)


class Composer:
    """Writes bars in one manner, chosen at random."""

    def __init__(self, rng: Random) -> None:
        self.rng = rng
        self.finest = rng.choices(range(1, 9), [3, 6, 12, 22, 28, 20, 7, 2])[0]
        self.centre = rng.gauss(4, 2.6)
        self.position = round(self.centre)
        self.leap = rng.choice([1.2, 1.5, 2.5, 4])
        self.rests = rng.choice([0.02, 0.08, 0.15, 0.3])
        self.accidentals = rng.choice([0.02, 0.06, 0.12, 0.3])
        self.ties = rng.choice([0, 0.05, 0.15, 0.35])
        self.graces = rng.choice([0, 0, 0, 0.05, 0.18])
        self.fermatas = rng.choice([0, 0, 0.02, 0.1])
        self.beams = rng.choice([0.1, 0.8, 1, 1, 1])
        self.tuplets = rng.choice([0, 0, 0, 0.05, 0.3])
        self.dotted = rng.choice([0.15, 0.22, 0.5])
        self.held = False

    def _note(self, kind: str, duration: int, dots: int = 0) -> Event:
        rng = self.rng
        accidental = "none"
        if not self.held:
            step = rng.gauss(0.25 * (self.centre - self.position), self.leap)
            self.position = min(max(self.position + round(step), LOWEST), HIGHEST)
        if rng.random() < self.accidentals * (0.15 if self.held else 1):
            accidental = rng.choices(["#", "b", "n", "x", "bb"], [35, 28, 32, 3, 2])[0]
        self.held = kind == "note" and rng.random() < self.ties
        return Event(kind, duration, dots, self.position, accidental, self.held, kind == "note" and rng.random() < self.fermatas)

    def _graces(self) -> Group:
        count = self.rng.choices([1, 2, 3, 4], [12, 4, 2, 1])[0]
        duration = self.rng.choices([3, 4, 5, 6, 7], [1, 4, 10, 6, 2] if count == 1 else [0, 0, 2, 6, 4])[0]
        return Group([self._note("gracenote", duration, int(self.rng.random() < 0.03)) for _ in range(count)], beamed=count > 1)

    def _beat(self, duration: int, dotted: bool) -> list[Group]:
        rng = self.rng
        tuplet = not dotted and 3 <= duration <= 5 and rng.random() < self.tuplets
        if tuplet:
            rhythm = [(duration + 1, 0)] * 3
        elif not dotted:
            rhythm = _divide(rng, duration, self.finest)
        elif rng.random() < (0.25 if duration < self.finest else 0.7):
            rhythm = [(duration, 1)]
        else:
            rhythm = _divide(rng, duration, self.finest) + _divide(rng, duration + 1, self.finest)
        groups: list[Group] = []
        beamed = rng.random() < self.beams
        for value, dots in rhythm:
            if not self.held and not tuplet and rng.random() < self.graces:
                groups.append(self._graces())
            if not self.held and value < 9 and rng.random() < self.rests:
                event = Event("rest", value, dots, fermata=rng.random() < self.fermatas)
            else:
                event = self._note("note", value, dots)
            if not tuplet and 4 < value < 8 and rng.random() < self.dotted**2 / 2:
                event.dots = 1
            joins = beamed and value >= EIGHTH and event.kind == "note"
            last = groups[-1] if groups else None
            if last and (tuplet or (joins and last.beamed and last.events[0].kind == "note" and len(last.events) < 8)):
                last.events.append(event)
                last.beamed = last.beamed and joins
            else:
                groups.append(Group([event], joins, tuplet))
        return groups

    def bar(self) -> Bar:
        """Write a bar. Its length need not fit the metre, so that the network learns to read and not to count."""
        rng = self.rng
        beat = min(max(self.finest - rng.choice([1, 1, 2, 2, 3]), 0), QUARTER)
        dotted = rng.random() < self.dotted
        beat += dotted and beat == QUARTER and rng.random() < 0.3
        return Bar([group for _ in range(rng.choice([1, 1, 2, 2, 3])) for group in self._beat(beat, dotted)])


def _thicken(rng: Random, bars: list[Bar]) -> None:
    """Add chords or a second voice."""
    share, lower = rng.choice([0.2, 0.6, 1]), Composer(rng)
    lower.centre, lower.graces, lower.ties, lower.finest = rng.uniform(-2, 3), 0, 0, min(lower.finest, 5)
    voices = rng.random() < 0.35
    for bar in bars:
        if voices and not bar.events()[0].bars:
            bar.second_voice = lower.bar().groups
        for event in bar.events():
            if not voices and event.kind == "note" and rng.random() < share:
                side = -1 if event.position > 3 else 1
                event.chord = [event.position + side * step for step in rng.sample([1, 2, 2, 3, 4, 5, 7], rng.choice([1, 1, 2, 3]))]


def compose(rng: Random, plain: bool = False) -> list[Bar]:
    """Write a staff. A plain one has one voice and no change of clef, key or metre."""
    composer = Composer(rng)
    bars: list[Bar] = []
    length = rng.randint(12, 24)
    while sum(len(bar.events()) + 1 for bar in bars) < length:
        if not composer.held and rng.random() < (0.015 if bars else 0.25):
            count = rng.choice([rng.randint(1, 4), rng.randint(1, 12), rng.randint(5, 40), rng.randint(10, 99), rng.randint(1, 260)])
            bars.append(Bar([Group([Event("multirest", bars=count)])]))
        elif not composer.held and rng.random() < 0.03:
            bars.append(Bar([Group([Event("rest", WHOLE, bars=1)])]))
        else:
            bars.append(composer.bar())
        if len(bars) > 1 and not plain and not bars[-2].events()[-1].tie:
            bars[-1].clef = any_clef(rng) if rng.random() < 0.015 else ""
            bars[-1].key = any_key(rng) if rng.random() < 0.08 else None
            bars[-1].metre = any_metre(rng) if rng.random() < 0.03 else ""
    bars[0].clef, bars[0].key, bars[0].metre = any_clef(rng), any_key(rng), any_metre(rng) if rng.random() < 0.62 else ""
    if not plain and rng.random() < 0.07:
        _thicken(rng, bars)
    if not plain and not composer.held and rng.random() < 0.08:  # a line may end by announcing the next one's signatures
        bars.append(Bar([], key=any_key(rng)) if rng.random() < 0.6 else Bar([], metre=any_metre(rng)))
    return bars
