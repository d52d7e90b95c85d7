import { html, svg } from "../dom.js";
import { tone } from "../sound.js";
import { midiOf } from "./engine/pitch.js";

/** @typedef {import("./engine/pitch.js").Pitch} Pitch */

const SECONDS_A_NOTE = 0.42;

/** @type {AudioContext | undefined} */
let context;
/** @type {(() => void) | undefined} Stops what is playing. */
let stop;

/** @param {Pitch} pitch */
export function sound(pitch) {
  context ??= new AudioContext();
  context.resume();
  tone(context, midiOf(pitch), context.currentTime, SECONDS_A_NOTE);
}

export function silence() {
  stop?.();
}

/**
 * A button that plays notes in even time and lights each one's cell; pressed again, it stops.
 * @param {string} label
 * @param {Pitch[]} pitches
 * @param {Element[]} cells
 */
export function playButton(label, pitches, cells) {
  const icon = svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: "M4.5 2.5v11L13 8z" }));
  const button = html(
    "button",
    { type: "button", class: "icon", title: label, "aria-label": label, "aria-pressed": "false" },
    icon,
  );

  /** @param {number} i */
  function playFrom(i) {
    const timer = setTimeout(() => {
      cells[i].classList.remove("sounding");
      if (i + 1 < pitches.length) playFrom(i + 1);
      else silence();
    }, SECONDS_A_NOTE * 1000);
    stop = () => {
      clearTimeout(timer);
      cells[i].classList.remove("sounding");
      button.ariaPressed = "false";
      stop = undefined;
    };
    button.ariaPressed = "true";
    cells[i].classList.add("sounding");
    sound(pitches[i]);
  }

  button.addEventListener("click", () => {
    const wasPlaying = button.ariaPressed === "true";
    silence();
    if (!wasPlaying) playFrom(0);
  });
  return button;
}
