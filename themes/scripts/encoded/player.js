// Plays the page that is shown, from the chosen measure and without repeats.
import { all, one } from "../dom.js";
import { perform } from "../perform.js";
import { t } from "../strings.js";
import { measureOf } from "./address.js";
import { chosen } from "./inspector.js";

/** @returns {import("../perform.js").Note[]} */
function timeline() {
  const notes = all("[data-sound]").map((note) => {
    const [start = 0, length = 0, key = 60] = (note.dataset.sound ?? "").split(" ").map(Number);
    return { column: note.id, start, end: start + length, keys: [key], loudness: 0.07 };
  });
  notes.sort((a, b) => a.start - b.start);
  const first = notes.findIndex(({ column }) => measureOf(column) === chosen);
  return notes.slice(Math.max(first, 0));
}

/** @param {string[]} ids */
function light(ids) {
  const before = all(".sounding");
  // Follow only a reader who is looking at the notes before; never pull back one who scrolled away.
  const watched = before.some(
    (note) => note.getBoundingClientRect().bottom > 0 && note.getBoundingClientRect().top < innerHeight,
  );
  for (const note of before) note.classList.remove("sounding");
  const notes = ids.flatMap((id) => document.getElementById(id) ?? []);
  for (const note of notes) note.classList.add("sounding");
  if (watched) notes.at(-1)?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

export function startPlayer() {
  const [button] = all("[data-play]");
  if (!button) return;
  const tempo = /** @type {HTMLInputElement} */ (one("[data-tempo]"));
  /** @type {AudioContext | undefined} */
  let context;
  let timer = 0;

  /** @param {boolean} playing */
  const set = (playing) => {
    clearInterval(timer);
    context?.close();
    light([]);
    button.textContent = t(playing ? "player.stop" : "player.play");
    button.classList.toggle("playing", playing);
    context = playing ? new AudioContext() : undefined;
    const hear = (/** @type {string[] | null} */ ids) => (ids ? light(ids) : set(false));
    if (context) timer = perform(context, timeline(), () => tempo.valueAsNumber, hear);
  };
  button.addEventListener("click", () => set(!context));
  tempo.addEventListener("input", () => one("[data-tempo-value]").replaceChildren(tempo.value));
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && context) set(false);
  });
}
