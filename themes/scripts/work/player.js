// Plays the text that is shown.
import { tokenOf } from "../data.js";
import { all, one } from "../dom.js";
import { perform } from "../perform.js";
import { t } from "../strings.js";
import { mark, playing, reportFailure, sounding, visibleElement, witness, work } from "./state.js";

/** @import { Work } from "../data.js" */
/** @import { Note } from "../perform.js" */

/**
 * @param {Work} data
 * @param {string} from The column to start at, or empty.
 * @returns {Note[]} All voices, by time.
 */
function timeline(data, from) {
  /** @type {Map<number, {time: number, held?: Note}>} */
  const voices = new Map();
  /** @type {Note[]} */
  const notes = [];
  let beginning = 0;
  for (const column of data.columns.filter(({ role }) => role === "lyrics")) {
    const voice = voices.get(column.voice ?? 0) ?? { time: 0 };
    voices.set(column.voice ?? 0, voice);
    if (column.id === from) beginning = voice.time;
    for (const { keys, quarters, tie } of tokenOf(data, column, witness.value)?.sounds ?? []) {
      if (!quarters) continue;
      const note = voice.held ?? { column: column.id, start: voice.time, end: 0, keys };
      if (!voice.held) notes.push(note);
      voice.time += quarters;
      note.end = voice.time;
      voice.held = tie ? note : undefined;
    }
  }
  return notes.filter(({ start }) => start >= beginning).sort((a, b) => a.start - b.start);
}

/** @param {string[]} columns */
function followScore(columns) {
  // Follow only a reader who is looking at the note before; never pull back one who scrolled away.
  const before = all("[data-id].sounding").find((element) => element.getClientRects().length > 0);
  const box = before?.getBoundingClientRect();
  mark("sounding", columns);
  if (!box || (box.bottom > 0 && box.top < innerHeight)) visibleElement(columns[0] ?? "")?.scrollIntoView({ block: "nearest" });
}

/** @param {string[] | null} columns */
const hear = (columns) => (columns ? sounding.set(columns) : playing.set(null));

export function startPlayer() {
  const [button] = all("[data-play]");
  if (!button) return;
  const tempo = /** @type {HTMLInputElement} */ (one("[data-tempo]"));
  /** @type {AudioContext | undefined} */
  let context;
  let timer = 0;

  playing.listen(async (from) => {
    clearInterval(timer);
    context?.close();
    sounding.set([]);
    button.textContent = t(from === null ? "player.play" : "player.stop");
    button.classList.toggle("playing", from !== null);
    // Browsers allow sound only from a context that is made during the click.
    const own = from === null ? undefined : new AudioContext();
    context = own;
    if (!own || from === null) return;
    const data = await work().catch(reportFailure);
    if (context !== own) return;
    if (data) timer = perform(own, timeline(data, from), () => tempo.valueAsNumber, hear);
    else playing.set(null);
  });
  sounding.listen(followScore);
  witness.listen(() => {
    if (playing.value !== null) playing.set(sounding.value[0] ?? "");
  });
  button.addEventListener("click", () => playing.set(playing.value === null ? "" : null));
  tempo.addEventListener("input", () => one("[data-tempo-value]").replaceChildren(tempo.value));
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && playing.value !== null) playing.set(null);
  });
}
