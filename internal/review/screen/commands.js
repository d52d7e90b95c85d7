// Everything that the editor can do, with its keys.
import { dialog } from "./dom.js";
import { siglum } from "./edition.js";
import { openMap } from "./map.js";
import { ask } from "./prompt.js";

/** @import { Cell, Detail, Item, Spot } from "./api.js" */
/** @import { Desk } from "./desk.js" */

/** @typedef {{keys: string[], label: string, repeats?: boolean, run: (key: string) => unknown}} Command */

const SPELLING = "In characters or pinyin, such as 上:小住, shang:xiaozhu or 黃鐘清; □ is a sign that cannot be read.";

/**
 * @param {Desk} desk
 * @returns {Record<string, Command>}
 */
export const commands = (desk) => ({ ...reading(desk), ...deciding(desk), ...moving(desk) });

/**
 * Makes a command act on the sign in view, if there is one.
 * @param {Desk} desk
 * @param {(cell: Cell, detail: Detail) => unknown} action
 */
const onSign = (desk, action) => () => !desk.moving && desk.cell && desk.detail && action(desk.cell, desk.detail);

/**
 * @param {Desk} desk
 * @returns {Record<string, Command>}
 */
function reading(desk) {
  /** @param {Item} item */
  const type = (item) => {
    if (!item.sign) throw new Error("This witness has nothing here. To add what was missed, draw its zone.");
    ask({
      title: `What does ${siglum(item.spot.witness)} show?`,
      hint: item.spot.layer === "music" ? SPELLING : "The character as the page has it, right or wrong.",
      reading: item.sign.value,
      notation: item.sign.notation,
      save: (value) => desk.change({ action: "read", value }, item),
    });
  };
  /** @type {(cell: Cell, detail: Detail) => Promise<void>} */
  const add = async (cell, detail) => {
    const to = await desk.scan.draw(true);
    const music = cell.spot.layer === "music";
    if (!to) return;
    ask({
      title: music ? "Which sign is in this zone?" : "Which character is in this zone?",
      hint: music ? SPELLING : "The character as the page has it.",
      reading: "",
      notation: music ? (cell.sign?.notation ?? detail.notation) : undefined,
      save: (value) => desk.change({ action: "add", value, to }),
    });
  };
  const move = async () => {
    const to = await desk.scan.draw(false);
    if (to && to !== desk.cell?.spot.place) await desk.change({ action: "move", to });
  };
  return {
    confirm: { keys: ["Enter"], label: "Confirm the reading, and go on", run: () => desk.pick(0) },
    pick: { keys: [..."123456789"], label: "Take another reading, and go on", run: (key) => desk.pick(Number(key)) },
    type: { keys: ["t"], label: "Type a reading", run: onSign(desk, type) },
    syllable: {
      keys: ["s"],
      label: "Fix the syllable",
      run: onSign(desk, (cell, detail) => type(cell.spot.layer === "text" ? cell : detail.partner)),
    },
    add: { keys: ["a"], label: "Add a zone: of a note or of a character, as the sign in view is", run: onSign(desk, add) },
    move: { keys: ["m"], label: "Move or resize the zone", run: onSign(desk, move) },
    delete: { keys: ["x", "Delete"], label: "Delete the zone", run: onSign(desk, () => desk.change({ action: "delete" })) },
    undo: { keys: ["u"], label: "Undo", run: () => desk.undo() },
  };
}

/**
 * @param {Desk} desk
 * @returns {Record<string, Command>}
 */
function deciding(desk) {
  const note = "Reason, for the apparatus (optional)";
  /** @type {(cell: Cell, detail: Detail) => void} */
  const choose = (cell, { cells }) =>
    ask({
      title: "Whose reading should the edition print?",
      hint: "The sources stay as they are.",
      options: cells.map(({ spot, sign }) => ({
        value: spot.witness,
        label: `${siglum(spot.witness)}: ${sign?.value ?? "nothing"}`,
        selected: spot.witness === cell.spot.witness,
      })),
      note,
      save: (value, note) => desk.change({ action: "choose", value, note }),
    });
  /** @type {(cell: Cell, detail: Detail) => void} */
  const emend = (cell, { lemma, notation }) =>
    ask({
      title: "Emend",
      hint: "What the edition prints in place of the witnesses' readings. Leave it empty to print nothing.",
      reading: lemma,
      notation: cell.spot.layer === "music" ? notation : undefined,
      note,
      save: (value, note) => desk.change({ action: "emend", value, note }),
    });
  const annotate = () =>
    ask({
      title: "Write a note",
      hint: "It is printed in the apparatus, at this place.",
      note: "Note",
      save: (_, note) => desk.change({ action: "note", note }),
    });
  return {
    choose: { keys: ["c"], label: "Choose the lemma", run: onSign(desk, choose) },
    emend: { keys: ["e"], label: "Emend", run: onSign(desk, emend) },
    note: { keys: ["n"], label: "Write a note", run: onSign(desk, annotate) },
  };
}

/**
 * @param {Desk} desk
 * @returns {Record<string, Command>}
 */
function moving(desk) {
  /**
   * @param {string[]} keys
   * @param {string} label
   * @param {(detail: Detail) => Spot | null | Promise<Spot | undefined>} find
   * @returns {Command}
   */
  const toward = (keys, label, find) => ({
    keys,
    label,
    repeats: true,
    run: onSign(desk, async (_, detail) => {
      const spot = await find(detail);
      if (spot) await desk.open(spot);
    }),
  });
  const switchScore = () => {
    desk.engraving.edited = !desk.engraving.edited;
    return desk.engraving.show();
  };
  return {
    next: toward(["ArrowRight", "j"], "The next in the list", () => desk.queue.step(1)),
    previous: toward(["ArrowLeft", "k"], "The previous in the list", () => desk.queue.step(-1)),
    down: toward(["ArrowDown"], "The next sign of the piece", (detail) => detail.next),
    up: toward(["ArrowUp"], "The previous sign of the piece", (detail) => detail.previous),
    witness: toward(["w"], "The same place in the next witness", ({ cells, here }) => cells[(here + 1) % cells.length].spot),
    layer: toward(["l"], "From the note to its syllable, and back", (detail) => detail.partner.spot),
    closer: { keys: ["+", "="], label: "Zoom in", repeats: true, run: () => desk.scan.zoom(1.4) },
    further: { keys: ["-"], label: "Zoom out", repeats: true, run: () => desk.scan.zoom(1 / 1.4) },
    score: { keys: ["v"], label: "Engrave the edited text, or the witness", run: switchScore },
    map: { keys: ["g"], label: "Open the map of all signs", run: () => openMap(desk.cell, desk.go) },
    help: { keys: ["?"], label: "Show these keys", run: () => dialog("help").showModal() },
  };
}
