// Entering a query: the box, the keys that type into it, and the drawing of what it holds.
import { around, html, one } from "../dom.js";
import { t } from "../strings.js";
import { heightsOf, MAX_MOTIF } from "./engine/melody.js";
import { midiOf, nameOf, spellKeys } from "./engine/pitch.js";
import { Problem } from "./engine/problem.js";
import { guess, parse } from "./engine/typed.js";
import { field } from "./form.js";
import { pads, showPad } from "./pads.js";
import { playButton, silence, sound } from "./player.js";
import { centred, staff } from "./staff.js";

const box = field("q");
const spelling = field("as");
// Unless the reader chose the spelling, it lasts only while the text can be read in it.
let spellingChosen = false;
// Notes from the piano are spelled anew as their key grows clear. Typed ones stay as typed.
let played = "";

/**
 * @param {string} as
 * @returns {import("./engine/spellings.js").Typed | null} Null unless the box holds a melody in that spelling.
 */
function melodyIn(as) {
  if (as === "text" || !box.value.trim()) return null;
  try {
    return parse(box.value, as);
  } catch (error) {
    if (error instanceof Problem) return null;
    throw error;
  }
}

/** @param {import("./engine/spellings.js").Typed} typed */
function pitchesOf({ pitches, steps, contour }) {
  if (pitches.length) return pitches;
  const code = steps || contour.replaceAll("U", "A").replaceAll("D", "a").replaceAll("R", "-");
  return contour ? centred(heightsOf(code)) : [];
}

const currentSpelling = () => spelling.value || guess(box.value);

/** Draws what the box holds. */
export function showEntered() {
  silence();
  const as = currentSpelling();
  const typed = melodyIn(as);
  const pitches = typed ? pitchesOf(typed).slice(0, 2 * MAX_MOTIF) : [];
  if (!typed || !pitches.length) return one("#entered").replaceChildren();
  const named = typed.pitches.length > 0;
  const notes = pitches.map((pitch) => ({ pitch, below: named ? nameOf(pitch) : "" }));
  const style = named ? "clef" : typed.steps ? "steps" : "contour";
  const drawing = staff(notes, style, named ? pitches.map(nameOf).join(" ") : box.value);
  const cells = [...drawing.children].slice(-notes.length);
  const caption = html("span", { class: "tag" }, t(`search.as.${as}`));
  one("#entered").replaceChildren(playButton(t("search.play"), pitches, cells), drawing, caption);
}

/** @param {string} as */
function choosePad(as) {
  field("pad").value = as;
  showPad(as);
  one("#hint").textContent = `${t(`search.example.${as}`)} ${t("search.hint")}`;
}

/** Shows a query that came from the address. */
export function showQuery() {
  spellingChosen = false;
  const as = currentSpelling();
  choosePad(as in pads ? as : field("pad").value);
  showEntered();
}

/** @param {string} text */
function type(text) {
  box.value = text;
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * A key adds to the melody in the box, or replaces what is no melody in its spelling.
 * @param {string} value
 */
function press(value) {
  const as = field("pad").value;
  const before = melodyIn(as);
  const text = before ? box.value.trim() : "";
  spelling.value = as;
  if (as === "notes") {
    const spelled = spellKeys([...(before?.pitches ?? []).map(midiOf), Number(value)]).map(nameOf);
    const respell = !text || text === played;
    type(respell ? spelled.join(" ") : `${text} ${spelled.at(-1)}`);
    if (respell) played = box.value;
  } else {
    type(as === "contour" ? (text || "*") + value : `${text} ${value}`.trim());
  }
  const typed = melodyIn(as);
  const last = typed && pitchesOf(typed).at(-1);
  if (last) sound(last);
}

/** Takes back the last note, or the last character of anything else. */
function undo() {
  const text = box.value.trim();
  const as = currentSpelling();
  const bySigns = as !== "contour" && (/\s/.test(text) || melodyIn(as)?.pitches.length === 1);
  type(text.replace(bySigns ? /\S+$/ : /.$/u, ""));
  if (text === played) played = box.value.trim();
}

export function startEntry() {
  box.addEventListener("input", () => {
    if (!spellingChosen && spelling.value && !melodyIn(spelling.value)) spelling.value = "";
    showEntered();
  });
  spelling.addEventListener("change", () => {
    spellingChosen = spelling.value !== "";
    showEntered();
  });
  one("[role=radiogroup]").addEventListener("change", () => choosePad(field("pad").value));
  one("#pad").addEventListener("click", (event) => {
    const value = around(event, "button")?.getAttribute("value");
    if (value) press(value);
  });
  one("#undo").addEventListener("click", undo);
  one("#clear").addEventListener("click", () => type(""));
}
