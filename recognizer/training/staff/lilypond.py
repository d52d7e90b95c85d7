"""Engraves staves with LilyPond, whose beams, ties and spacing are not Verovio's."""

import subprocess
import tempfile
from pathlib import Path
from random import Random

from .melodies import Bar, Event, compose
from .real import KEYS, in_key, straighten, symbols_of
from .symbols import CLEFS, DURATIONS, Staff

_CLEFS = dict(
    zip(CLEFS, ["treble", "french", "soprano", "mezzosoprano", "alto", "tenor", "baritone", "varbaritone", "bass", "subbass"], strict=True)
)
_DURATIONS = [r"\longa", r"\breve", "1", "2", "4", "8", "16", "32", "64", "128"]
_SUFFIXES = {"#": "is", "b": "es", "": ""}
_HEAD = r"""\version "2.24.0"
\header { tagline = ##f }
\paper { paper-height = 32\mm paper-width = 260\mm top-margin = 4\mm bottom-margin = 0 indent = 0
  ragged-right = ##t print-page-number = ##f }
\layout { \context { \Score timing = ##f \remove Bar_number_engraver } \context { \Staff \accidentalStyle forget } }
"""


def _event(event: Event, clef: str, key: int) -> tuple[str, str]:
    """Give an event as LilyPond and as a token."""
    written, spelled = _DURATIONS[event.duration] + "." * event.dots, DURATIONS[event.duration] + "." * event.dots
    if event.fermata:
        written, spelled = written + r"\fermata", spelled + "_fermata"
    if event.kind == "rest":
        return "r" + written, "rest-" + spelled
    octave, index = divmod(CLEFS[clef] + event.position, 7)
    step = "CDEFGAB"[index]
    alter = {"#": "#", "b": "b", "n": ""}.get(event.accidental, in_key(step, key))
    pitch = step.lower() + _SUFFIXES[alter] + "'" * (octave - 3) + "," * (3 - octave) + "!" * (event.accidental in ("#", "b", "n"))
    return pitch + written + "~" * event.tie, f"{event.kind}-{step}{alter}{octave}_{spelled}" + " tie" * event.tie


def _score(bars: list[Bar], rng: Random) -> tuple[str, list[str]]:
    """Give a staff as LilyPond and as tokens."""
    clef, key, metre = bars[0].clef, bars[0].key or 0, bars[0].metre
    tonic = KEYS[key + 7][0].lower() + _SUFFIXES[KEYS[key + 7][1:-1]]
    time = rf"\numericTimeSignature \time {metre}" if metre else r"\omit Staff.TimeSignature"
    music = [rf"\clef {_CLEFS[clef]} \key {tonic} \major \autoBeamOff", {"C": r"\time 4/4", "C/": r"\time 2/2"}.get(metre, time)]
    tokens = [f"clef-{clef}", f"keySignature-{KEYS[key + 7]}" * bool(key), f"timeSignature-{metre}" * bool(metre)]
    events = [event for bar in bars for event in bar.events()]
    events[-1].tie = False
    for event, following in zip(events, events[1:], strict=False):
        following.accidental = event.accidental if event.tie else following.accidental
        event.tie = event.tie and following.accidental not in ("#", "b", "n")
    for bar in bars:
        for group in bar.groups:
            written, spelled = map(list, zip(*(_event(event, clef, key) for event in group.events), strict=True))
            if group.beamed and len(written) > 1:
                written[0], written[-1] = written[0] + "[", written[-1] + "]"
            wrapper = r"\grace" if group.events[0].kind == "gracenote" else r"\tuplet 3/2" * group.tuplet
            music.append(f"{wrapper} {{ {' '.join(written)} }}")
            tokens += spelled
        music.append(r'\bar "|" \noBreak')
        tokens.append("barline")
    spacing = rf"\layout {{ \override Score.SpacingSpanner.spacing-increment = {rng.uniform(0.9, 1.7):.2f} }}"
    return f"\\score {{ {{ {' '.join(music)} }} {spacing} }}\n\\pageBreak\n", " ".join(tokens).split()


def engrave(count: int, rng: Random) -> list[Staff]:
    """Engrave so many generated staves, one to a page."""
    scores: list[tuple[str, list[str]]] = []
    while len(scores) < count:
        bars = compose(rng, plain=True)
        events = [event for bar in bars for event in bar.events()]
        # A grace note at the very start would come before the signatures.
        if len(events) < 30 and events[0].kind != "gracenote" and not any(event.bars for event in events):
            scores.append(_score(bars, rng))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "staves.ly").write_text(_HEAD + "".join(source for source, _ in scores))
        command = ["lilypond", "--silent", "--png", "-dresolution=170", "-dpixmap-format=pnggray", "staves.ly"]
        subprocess.run(command, cwd=folder, check=True)
        pages = [Path(folder, f"staves-page{page + 1}.png") for page in range(count)]
        if len(list(Path(folder).glob("*.png"))) != count:
            raise RuntimeError("LilyPond did not set one staff on each page, so the labels would not match")
        return straighten({page: symbols_of(tokens, complete=True) for page, (_, tokens) in zip(pages, scores, strict=True)})
