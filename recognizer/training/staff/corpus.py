"""Takes real melodies from the corpus that comes with music21."""

from collections.abc import Iterator
from random import Random

from music21 import corpus, note, stream

from .melodies import Bar, Event, Group, any_clef, any_key
from .symbols import HIGHEST, LOWEST

_COLLECTIONS = ("bach", "ryansMammoth", "palestrina")
_DURATIONS = ["longa", "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th"]
_ACCIDENTALS = {-2: "bb", -1: "b", 0: "n", 1: "#", 2: "x"}


def _bar(measure: stream.Measure, shift: int) -> Bar | None:
    """Give a measure with its notes moved by some steps, or nothing if it has more than one plain voice can hold."""
    groups: list[Group] = []
    for found in measure.notesAndRests:
        if found.isChord or found.duration.type not in _DURATIONS or found.duration.dots > 2:
            return None
        event = Event("rest", _DURATIONS.index(found.duration.type), int(found.duration.dots))
        beams = []
        if isinstance(found, note.Note):
            event.kind = "gracenote" if found.duration.isGrace else "note"
            event.position = min(max(found.pitch.diatonicNoteNum + shift, LOWEST), HIGHEST)
            event.tie = found.tie is not None and found.tie.type != "stop"
            event.fermata = any("Fermata" in mark.classes for mark in found.expressions)
            if found.pitch.accidental and found.pitch.accidental.displayStatus:
                event.accidental = _ACCIDENTALS.get(int(found.pitch.accidental.alter), "none")
            beams = found.beams.getTypes()
        if groups and groups[-1].beamed and beams[:1] in (["continue"], ["stop"]) and groups[-1].events[0].kind == event.kind:
            groups[-1].events.append(event)
        else:
            groups.append(Group([event], beamed=bool(beams)))
    return Bar(groups) if groups else None


def _staves(part: stream.Stream[stream.Measure], rng: Random) -> Iterator[list[Bar]]:
    steps = [found.pitch.diatonicNoteNum for found in part[note.Note]]
    metre = part["TimeSignature"].first()
    if not steps or not metre or metre.denominator not in (1, 2, 4, 8, 16):
        return
    bars: list[Bar] = []
    shift = 4 - sum(steps) // len(steps) + rng.randint(-2, 2)
    for measure in part.getElementsByClass(stream.Measure):
        bar = _bar(measure, shift)
        bars = [*bars, bar] if bar else []
        events = [event for bar in bars for event in bar.events()]
        if len(events) + len(bars) > 20:
            for event, following in zip(events, events[1:], strict=False):
                event.tie = event.tie and following.kind == "note" and following.position == event.position
            bars[0].clef, bars[0].key, bars[0].metre = (
                any_clef(rng),
                any_key(rng),
                rng.choice([f"{metre.numerator}/{metre.denominator}", ""]),
            )
            yield bars
            bars = []


def melodies(rng: Random) -> Iterator[list[Bar]]:
    """Cut chorales, dance tunes and masses into staves, each under a clef and a key of its own."""
    files = [sorted(corpus.getComposer(name)) for name in _COLLECTIONS]
    while True:
        score = corpus.parse(rng.choice(rng.choices(files, [2, 12, 0.3])[0]))
        for part in score.getElementsByClass(stream.Part):
            yield from _staves(part, rng)
