// Binds the commands to the keyboard and to their buttons, and lists them.
import { complain } from "./desk.js";
import { byId, fill, html } from "./dom.js";

/** @import { Command } from "./commands.js" */
/** @import { Scan } from "./scan.js" */

/** @type {Record<string, string>} */
const NAMES = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", "-": "−" };

/** @param {string} key */
const keycap = (key) => html("kbd", {}, NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key));

/**
 * @param {Command} command
 * @param {string} key
 */
async function run(command, key) {
  try {
    await command.run(key);
  } catch (error) {
    complain(error);
  }
}

/**
 * A Chinese input method swallows letters, but still says which key was pressed.
 * @param {KeyboardEvent} event
 */
function keyOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }) {
  if (ctrlKey || metaKey || altKey) return key === "z" && !altKey && !shiftKey ? "u" : "";
  const typed = key === "Process" ? code.replace(/^(Key|Digit)/, "") : key;
  return typed.length === 1 ? typed.toLowerCase() : typed;
}

/**
 * @param {Record<string, Command>} commands
 * @param {Scan} scan
 */
export function bind(commands, scan) {
  const rows = Object.values(commands).flatMap(({ keys, label }) => [
    html("dt", {}, ...(keys.length > 2 ? [keycap(keys[0]), "–", keycap(keys[keys.length - 1])] : keys.map(keycap))),
    html("dd", {}, label),
  ]);
  fill(byId("keys"), ...rows);

  for (const control of document.querySelectorAll("[data-command]")) {
    const command = commands[control.getAttribute("data-command") ?? ""];
    control.append(" ", keycap(command.keys[0]));
    control.addEventListener("click", () => run(command, ""));
  }
  for (const control of document.querySelectorAll("[data-close]")) {
    control.addEventListener("click", () => control.closest("dialog")?.close());
  }
  // A clicked button must not keep the focus, or the next Enter would press it again.
  document.addEventListener("mousedown", (event) => {
    if (/** @type {Element} */ (event.target).closest("button:not(dialog *)")) event.preventDefault();
  });

  document.addEventListener("keydown", (event) => {
    const key = keyOf(event);
    const control = /** @type {Element} */ (event.target).closest(key === "Enter" ? "a, button, select, summary" : "select");
    if (document.querySelector("dialog[open]")) return;
    if (scan.draft && key !== "") {
      event.preventDefault();
      scan.press(event);
      return;
    }
    const command = Object.values(commands).find(({ keys }) => keys.includes(key));
    if (!command || control) return;
    event.preventDefault();
    if (command.repeats || !event.repeat) run(command, key);
  });
}
