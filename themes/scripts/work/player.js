// Plays the text that is shown. It schedules only a moment ahead, so the tempo can change at any time.
import { tokenOf } from "../data.js";
import { all, one } from "../dom.js";
import { tone } from "../sound.js";
import { t } from "../strings.js";
import { mark, playing, reportFailure, sounding, visibleElement, witness, work } from "./state.js";

/** @import { Work } from "../data.js" */
/** @typedef {{column: string, start: number, end: number, keys: number[]}} Note Times are in quarter notes. */

const tickMilliseconds = 30;
const aheadSeconds = 0.15;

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

/**
 * @param {AudioContext} context
 * @param {Note[]} notes
 * @param {() => number} tempo In quarter notes a minute.
 * @returns {number} The timer.
 */
function perform(context, notes, tempo) {
  const waiting = [...notes];
  const end = Math.max(...notes.map((note) => note.end));
  let position = (notes[0]?.start ?? 0) - (aheadSeconds * tempo()) / 60;
  let then = performance.now();
  return window.setInterval(() => {
    const [now, pace] = [performance.now(), tempo() / 60];
    position += ((now - then) / 1000) * pace;
    then = now;
    for (let next = waiting[0]; next && next.start < position + aheadSeconds * pace; next = waiting[0]) {
      const start = context.currentTime + Math.max(0, next.start - position) / pace;
      for (const key of next.keys) tone(context, key, start, (next.end - next.start) / pace);
      waiting.shift();
    }
    const columns = notes.filter((note) => note.start <= position && position < note.end).map(({ column }) => column);
    if (String(columns) !== String(sounding.value)) sounding.set(columns);
    if (position > end + aheadSeconds * pace) playing.set(null);
  }, tickMilliseconds);
}

/** @param {string[]} columns */
function followScore(columns) {
  // Follow only a reader who is looking at the note before; never pull back one who scrolled away.
  const before = all("[data-id].sounding").find((element) => element.getClientRects().length > 0);
  const box = before?.getBoundingClientRect();
  mark("sounding", columns);
  if (!box || (box.bottom > 0 && box.top < innerHeight)) visibleElement(columns[0] ?? "")?.scrollIntoView({ block: "nearest" });
}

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
    if (data) timer = perform(own, timeline(data, from), () => tempo.valueAsNumber);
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
