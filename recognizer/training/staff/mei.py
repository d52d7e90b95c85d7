"""Writes a staff as MEI, with the marks that a reader must learn to pass over."""

from random import Random

from .melodies import Bar, Event, Group
from .symbols import CLEFS

_DURATIONS = ["long", "breve", "1", "2", "4", "8", "16", "32", "64", "128"]
_ARTICULATIONS = ["stacc", "stacc", "stacc", "acc", "acc", "ten", "ten", "marc", "stacciss", "upbow", "dnbow"]
_ACCIDENTALS = {"#": "s", "b": "f", "n": "n", "x": "x", "bb": "ff"}


def _signatures(bar: Bar, cancelled: bool = False) -> str:
    """Write what a bar changes. The old key may be cancelled by naturals first."""
    text = ""
    if bar.key is not None:
        key = f"{abs(bar.key)}{'s' if bar.key > 0 else 'f'}" if bar.key else "0"
        text += f'<keySig sig="{key}" cancelaccid="before"/>' if cancelled else f'<keySig sig="{key}"/>'
    if "C" in bar.metre:
        text += '<meterSig sym="common"/>' if bar.metre == "C" else '<meterSig sym="cut"/>'
    elif bar.metre:
        text += '<meterSig count="{}" unit="{}"/>'.format(*bar.metre.split("/"))
    return text


class Writer:
    """Writes one staff, and keeps its events by their ids."""

    def __init__(self, rng: Random, marked: bool) -> None:
        self.rng = rng
        self.events: dict[str, Event] = {}
        # The ids of the events of a second voice, and of the notes that end a tie.
        self.second: set[str] = set()
        self.tied: set[str] = set()
        self.marks = rng.choice([0, 0.03, 0.1, 0.5]) if marked else 0
        self.slurs = rng.choice([0, 0.08, 0.25]) if marked else 0
        self.directions = rng.choice([0, 0.05]) if marked else 0
        self.stems = rng.choice(["up", "down"]) if rng.random() < 0.06 else ""
        self.clef = "G2"
        # Other engravers shape ties otherwise, so some staves leave them to be drawn afterwards.
        self.draws_ties = rng.random() < (0.35 if marked else 0.8)
        self.moves_rests = marked and rng.random() < 0.1

    def _pitch(self, position: int) -> str:
        octave, step = divmod(CLEFS[self.clef] + position, 7)
        return f'pname="{"cdefgab"[step]}" oct="{octave}"'

    def _event(self, event: Event, alone: bool) -> str:
        rng, name = self.rng, f"e{len(self.events)}"
        self.events[name] = event
        if event.kind == "multirest":
            block = "false" if rng.random() < (0.75 if event.bars <= 2 else 0.3 * (event.bars < 11)) else "true"
            return f'<multiRest xml:id="{name}" num="{event.bars}" block="{block}" width="{rng.randint(8, 22)}vu"/>'
        if event.bars:
            return f'<mRest xml:id="{name}"/>'
        shape = f'xml:id="{name}" dur="{_DURATIONS[event.duration]}"' + (f' dots="{event.dots}"' if event.dots else "")
        if event.kind == "rest":
            return f'<rest {shape} loc="{rng.choice([0, 2, 6, 8])}"/>' if self.moves_rests else f"<rest {shape}/>"
        if event.kind == "gracenote":
            shape += ' grace="unacc"' if alone and event.duration > 4 and rng.random() < 0.5 else ' grace="acc"'
        elif self.stems:
            shape += f' stem.dir="{self.stems}"'
        elif event.position == 4 and alone and rng.random() < 0.3:
            shape += ' stem.dir="up"'
        inner = ""
        if event.kind == "note" and rng.random() < self.marks:
            inner = f'<artic artic="{rng.choice(_ARTICULATIONS)}"/>'
        head = self._pitch(event.position) + (f' accid="{_ACCIDENTALS[event.accidental]}"' if event.accidental != "none" else "")
        if event.chord:
            others = "".join(f"<note {self._pitch(position)}/>" for position in set(event.chord))
            return f"<chord {shape}><note {head}/>{others}{inner}</chord>"
        return f"<note {shape} {head}>{inner}</note>"

    def _layer(self, groups: list[Group]) -> str:
        text = ""
        for group in groups:
            beamed = group.beamed and len(group.events) > 1
            inner = "".join(self._event(event, not beamed) for event in group.events)
            inner = f"<beam>{inner}</beam>" if beamed else inner
            if group.tuplet:
                inner = f'<tuplet num="3" numbase="2" bracket.visible="{"false" if beamed else "true"}">{inner}</tuplet>'
            text += inner
        return text

    def _controls(self, names: list[str], voice: list[str]) -> str:
        """Write the ties, fermatas and marks that start in a bar."""
        rng, text = self.rng, ""
        for name in names:
            event, later = self.events[name], voice[voice.index(name) + 1 :]
            if event.fermata:
                text += f'<fermata startid="#{name}" place="above"/>'
            if event.kind not in ("note", "gracenote") or event.chord:
                continue
            if event.tie and later and not self.events[later[0]].chord:
                text += f'<tie startid="#{name}" endid="#{later[0]}"/>' if self.draws_ties else ""
                self.tied.add(later[0])
            elif later:
                event.tie = False
            if later and rng.random() < self.slurs * (3 if event.kind == "gracenote" else 1):
                reach = 0 if event.kind == "gracenote" else min(rng.choice([0, 0, 1, 2, 3, 5]), len(later) - 1)
                end = self.events[later[reach]]
                if end.kind == "note" and (reach or end.position != event.position):
                    text += f'<slur startid="#{name}" endid="#{later[reach]}"/>'
            if later and rng.random() < self.directions:
                text += rng.choice(
                    [
                        f'<dynam startid="#{name}">{rng.choice(["p", "f", "mf", "mp", "ff", "pp", "sfz"])}</dynam>',
                        f'<hairpin form="{rng.choice(["cres", "dim"])}" startid="#{name}" endid="#{rng.choice(later[:6])}"/>',
                        f'<{rng.choice(["trill", "trill", "mordent", "turn"])} startid="#{name}"/>',
                    ]
                )
        return text

    def write(self, bars: list[Bar]) -> str:
        """Return the document."""
        rng, voice, written = self.rng, [], []
        for bar in bars:
            self.clef, start = bar.clef or self.clef, len(self.events)
            change = f'<clef shape="{bar.clef[0]}" line="{bar.clef[1]}"/>' if bar.clef and bar is not bars[0] else ""
            layers = f'<layer n="1">{change}{self._layer(bar.groups)}</layer>'
            names = list(self.events)[start:]
            if bar.second_voice:
                layers += f'<layer n="2">{self._layer(bar.second_voice)}</layer>'
                self.second.update(list(self.events)[start + len(names) :])
            voice += names
            written.append((bar, layers, names))
        body = ""
        for bar, layers, names in written:
            right = rng.choices(["single", "dbl", "rptend", "rptstart", "rptboth"], [94, 2, 2, 1, 1])[0]
            if bar is bars[-1]:
                right = rng.choices(["single", "invis", "end", "dbl", "rptend"], [50, 32, 10, 4, 4])[0] if bar.groups else "invis"
            if bar is not bars[0] and _signatures(bar):
                body += f"<scoreDef>{_signatures(bar, rng.random() < 0.6)}</scoreDef>"
            body += f'<measure right="{right}" metcon="{str(bool(names)).lower()}">'
            body += f'<staff n="1">{layers}</staff>{self._controls(names, voice)}</measure>'
        first = bars[0]
        return (
            '<mei xmlns="http://www.music-encoding.org/ns/mei" meiversion="5.1"><meiHead/><music><body><mdiv><score>'
            f'<scoreDef>{_signatures(first)}<staffGrp><staffDef n="1" lines="5" clef.shape="{first.clef[0]}" clef.line="{first.clef[1]}"/>'
            f"</staffGrp></scoreDef><section>{body}</section></score></mdiv></body></music></mei>"
        )
