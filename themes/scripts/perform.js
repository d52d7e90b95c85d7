// Plays notes. It schedules only a moment ahead, so the tempo can change at any time.
import { tone } from "./sound.js";

/** @typedef {{column: string, start: number, end: number, keys: number[], loudness?: number}} Note Times are in quarter notes. */

const tickMilliseconds = 30;
const aheadSeconds = 0.15;

/**
 * @param {AudioContext} context
 * @param {Note[]} notes
 * @param {() => number} tempo In quarter notes a minute.
 * @param {(columns: string[] | null) => void} hear Told what sounds whenever that changes, and null at the end.
 * @returns {number} The timer.
 */
export function perform(context, notes, tempo, hear) {
  const waiting = [...notes];
  const end = Math.max(...notes.map((note) => note.end));
  let position = (notes[0]?.start ?? 0) - (aheadSeconds * tempo()) / 60;
  let heard = "";
  let then = performance.now();
  return window.setInterval(() => {
    const [now, pace] = [performance.now(), tempo() / 60];
    position += ((now - then) / 1000) * pace;
    then = now;
    for (let next = waiting[0]; next && next.start < position + aheadSeconds * pace; next = waiting[0]) {
      const start = context.currentTime + Math.max(0, next.start - position) / pace;
      for (const key of next.keys) tone(context, key, start, (next.end - next.start) / pace, next.loudness);
      waiting.shift();
    }
    const columns = notes.filter((note) => note.start <= position && position < note.end).map(({ column }) => column);
    if (String(columns) !== heard) hear(columns);
    heard = String(columns);
    if (position > end + aheadSeconds * pace) hear(null);
  }, tickMilliseconds);
}
