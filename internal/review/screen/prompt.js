// The one dialog in which readings and notes are typed.
import { button, byId, dialog, fill, html, messageOf } from "./dom.js";
import { edition } from "./edition.js";
import { glyph, glyphAddress } from "./signs.js";

/**
 * @typedef {object} Question
 * @property {string} title
 * @property {string} hint
 * @property {string} [reading] asks for a reading, starting from this one
 * @property {string} [notation] of that reading; none for a character
 * @property {{value: string, label: string, selected: boolean}[]} [options] asks for one of these instead
 * @property {string} [note] asks for a note, under this label
 * @property {(value: string, note: string) => Promise<void>} save
 */

/**
 * The dialog stays open until the answer is saved, so nothing typed is lost to an error.
 * @param {Question} question
 */
export function ask({ title, hint, reading, notation, options, note, save }) {
  const form = /** @type {HTMLFormElement} */ (byId("prompt").firstElementChild);
  const input = html("input", { name: "value", value: reading, lang: "zh-Hant", autocomplete: "off", spellcheck: "false" });
  const preview = html("img", { class: "glyph", alt: "", hidden: true });
  preview.onload = () => preview.toggleAttribute("hidden", false);
  preview.onerror = () => preview.toggleAttribute("hidden", true);
  const illustrate = () => notation && preview.setAttribute("src", glyphAddress(notation, input.value.trim()));
  input.addEventListener("input", illustrate);
  if (reading) illustrate();

  const radios = (options ?? []).map(({ value, label, selected }) =>
    html(
      "label",
      { class: "option" },
      html("input", { type: "radio", name: "value", value, checked: selected, autofocus: selected }),
      label,
    ),
  );
  fill(byId("prompt-title"), title);
  fill(byId("prompt-hint"), hint);
  fill(byId("prompt-error"));
  fill(
    byId("prompt-fields"),
    reading !== undefined && html("div", { class: "typed" }, html("label", {}, "Reading", input), preview),
    ...radios,
    note && html("label", {}, note, html("input", { name: "note", autocomplete: "off" })),
  );
  /** @param {string} sign */
  const take = (sign) => {
    input.value = sign;
    input.focus();
    illustrate();
  };
  const signs = (reading !== undefined && notation && edition.signs[notation]) || [];
  fill(byId("palette"), ...signs.map((sign) => button({ tabindex: -1 }, () => take(sign), glyph(notation, sign), sign)));

  let saving = false;
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (saving) return;
    saving = true;
    const answers = new FormData(form);
    try {
      await save(String(answers.get("value") ?? ""), String(answers.get("note") ?? ""));
      dialog("prompt").close();
    } catch (error) {
      fill(byId("prompt-error"), messageOf(error));
    }
    saving = false;
  };
  dialog("prompt").showModal();
  input.select();
}
