"""Brings in real staves: PrIMuS's incipits and the photographs of CPMS."""

import re
import shutil
import subprocess
import tempfile
import zlib
from pathlib import Path

from .engrave import STORED
from .symbols import CLEFS, Staff, Symbol, allowed, number

KEYS = ["CbM", "GbM", "DbM", "AbM", "EbM", "BbM", "FM", "CM", "GM", "DM", "AM", "EM", "BM", "F#M", "C#M"]
_NOTE = re.compile(r"(note|gracenote|rest)-(?:([A-G])([#b]?)(\d)_)?([a-z_]+?)(\.*)(_fermata)?")


def in_key(step: str, fifths: int) -> str:
    """Give the accidental that a key signature lends a step."""
    order = "FCGDAEB".index(step)
    return "#" if order < fifths else "b" if order >= 7 + fifths else ""


def is_test(picture: Path) -> bool:
    """Say whether a staff is kept for measuring: half of the incipits, and a quarter of the photographed sheets."""
    if picture.suffix == ".png":
        return zlib.crc32(picture.stem.encode()) % 2 == 0
    # A second photograph of a sheet has a 9 before its seven digits.
    return zlib.crc32(picture.stem.split("-")[0][-7:].encode()) % 4 == 0


def as_primus(tokens: list[str]) -> list[str]:
    """Respell a photograph's labels, which state C major and leave the key out of the pitch. They miss naturals, and so does this."""
    spelled, fifths = [], 0
    for token in tokens:
        if token.startswith("keySignature"):
            fifths = KEYS.index(token.split("-")[1]) - 7
        note = _NOTE.fullmatch(token)
        if note and note[2] and not note[3]:
            spelled.append(token[: note.end(2)] + in_key(note[2], fifths) + token[note.end(2) :])
        elif token != "keySignature-CM":
            spelled.append(token)
    return spelled


def split(data: Path, work: Path) -> None:
    """Copy the staves into a folder for each kind and part, with labels as PrIMuS spells them."""
    for picture in [*data.glob("primus/*.png"), *data.glob("photos/*.jpg")]:
        folder = work / f"{picture.parent.name}-{'test' if is_test(picture) else 'tuning'}"
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(picture, folder / picture.name)
        tokens = picture.with_suffix(".semantic").read_text().split()
        (folder / f"{picture.stem}.semantic").write_text(" ".join(as_primus(tokens) if picture.suffix == ".jpg" else tokens) + "\n")


def symbols_of(tokens: list[str], complete: bool) -> list[Symbol]:
    """Say what tokens tell of the symbols drawn. Labels that are not complete miss naturals and fermatas."""
    symbols: list[Symbol] = []
    bottom, fifths, tied = CLEFS["G2"], 0, None
    for token in tokens:
        kind, _, detail = token.partition("-")
        traits = {"kind": kind}
        if kind == "tie":
            next(symbol for symbol in reversed(symbols) if symbol.traits["kind"] == "note").traits["tie"] = tied = "yes"
            continue
        if note := _NOTE.fullmatch(token):
            traits |= {"duration": note[5], "dots": str(len(note[6]))} | ({"fermata": "yes" if note[7] else "no"} if complete else {})
            if note[2]:
                own = note[3] or "n"
                implied = f"none|{own}" if complete else f"none|{own}|n"
                traits["accidental"] = implied if note[3] == in_key(note[2], fifths) or tied == "yes" else own
                traits |= {"position": str(7 * int(note[4]) + "CDEFGAB".index(note[2]) - bottom), "tie": "no"} | (
                    {"tied": tied} if tied else {}
                )
            tied = "no"
        elif kind == "clef":
            bottom, traits["clef"] = CLEFS[detail], detail
        elif kind == "keySignature":
            fifths = KEYS.index(detail) - 7
            traits["key"] = str(fifths)
        elif kind == "timeSignature":
            traits |= {"beat": detail} if "C" in detail else {"beat": detail.split("/")[1]} | number(int(detail.split("/")[0]))
        elif kind == "multirest":
            traits |= number(int(detail))
        symbols.append(Symbol(traits))
    return symbols


def straighten(labelled: dict[Path, list[Symbol]]) -> list[Staff]:
    """Have the reader's own code straighten pictures. It is run from the root of the repository."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["go", "run", "./recognizer/internal/staff/straighten", folder, *labelled], check=True)
        strips = {Path(folder, f"{picture.stem}.png"): symbols for picture, symbols in labelled.items()}
        return [Staff(strip.read_bytes(), STORED, allowed(symbols)) for strip, symbols in strips.items() if strip.exists()]


def tuning(work: Path) -> list[Staff]:
    """Give the staves of the tuning parts."""
    pictures = sorted([*work.glob("primus-tuning/*.png"), *work.glob("photos-tuning/*.jpg")])
    return straighten({file: symbols_of(file.with_suffix(".semantic").read_text().split(), file.suffix == ".png") for file in pictures})
