"""Takes words and melodies from typed scenes, as matter for generated pages."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

Rng = np.random.Generator

SCALE = ["上-", "尺-", "工-", "凡-", "合", "四", "一", "上", "尺", "工", "凡", "六", "五", "乙", "上+", "尺+", "工+"]
BEATS = list("12345678")
HELD = "5678"


@dataclass(frozen=True)
class Note:
    """A pitch with its beat marks."""

    pitch: str
    beats: str


@dataclass(frozen=True)
class Scenes:
    """Every syllable's notes, and every character, of some typed scenes."""

    groups: list[list[Note]]
    characters: list[str]

    def group(self, rng: Rng, upright: bool) -> list[Note]:
        """Draw a syllable's notes. Some are moved along the scale, as southern tunes lack 一, 凡 and 乙."""
        notes = self.groups[rng.integers(len(self.groups))]
        if len(notes) < 3 and rng.random() < 0.6:  # long groups are the hard ones
            notes = notes + self.groups[rng.integers(len(self.groups))]
        shift = int(rng.choice((-2, -1, 1, 1, 2, 3, 4, 4, 4, 7))) if rng.random() < 0.4 else 0
        steps = [SCALE.index(note.pitch) + shift for note in notes]
        if upright and min(steps) < SCALE.index("合") and rng.random() < 0.85:  # the old prints seldom mark the low octave
            steps = [step + 7 if step < SCALE.index("合") else step for step in steps]
        steps = [step if rng.random() > 0.04 else int(rng.integers(4, len(SCALE))) for step in steps]
        pitches = [SCALE[step - 7 if step >= len(SCALE) else step % len(SCALE)] for step in steps]
        return [Note(pitch, _beats(note.beats, rng, upright)) for pitch, note in zip(pitches, notes, strict=True)][:9]


def _beats(typed: str, rng: Rng, upright: bool) -> str:
    if not upright:
        return typed[:3]
    # Jiugong Dacheng marks no second or fourth beat. The rarer marks are made more common, so that they are learnt.
    if rng.random() < 0.25:
        return str(rng.choice(["1", "3", "4", "4", "4", "5", "7", "8", "17", "35", "38", "47"]))
    kept = re.sub("[26]", "", typed)
    return kept[:1] + "".join(beat for beat in kept[1:2] if beat in HELD)


def read(folder: Path) -> Scenes:
    """Read every *.gcn.txt in a folder."""
    text = "".join(file.read_text(encoding="utf-8") for file in sorted(folder.glob("*.gcn.txt")))
    text = re.sub(r"\\pz\{[^}]*\}", "", text)
    groups = []
    for braces in re.findall(r"\{([^}]*)\}", text):
        signs = re.findall(r"([合四一上尺工凡六五乙][+-]?)([1-8]*)", braces)
        if signs and all(pitch in SCALE for pitch, _ in signs):
            groups.append([Note(pitch, beats) for pitch, beats in signs])
    if not groups:
        raise FileNotFoundError(f"{folder} holds no typed scene (*.gcn.txt)")
    return Scenes(groups, re.findall(r"[一-龥]", re.sub(r"\{[^}]*\}", "", text)))
