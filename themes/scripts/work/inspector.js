// The side panel that shows the chosen place in every source.
import { all, around, html, one } from "../dom.js";
import { t } from "../strings.js";
import { focusColumn, reveal } from "./choosing.js";
import { citedAddress, describePlace } from "./citing.js";
import { cuts, glyph } from "./cuts.js";
import { chosen, fitPanel, page, playing, work } from "./state.js";

/** @import { Column, Work } from "../data.js" */

/**
 * @param {Column} column
 * @returns {HTMLElement | undefined} Copies of its entries, if this page has the apparatus.
 */
function entries(column) {
  const readings = (column.entries ?? []).flatMap((id) => all(`#${CSS.escape(id)} .readings`));
  const items = readings.map((reading) => html("li", { class: "entry" }, reading.cloneNode(true)));
  return items.length ? html("ul", { class: "entries" }, ...items) : undefined;
}

/**
 * @param {Work} data
 * @param {Column} column
 * @returns {string | undefined} A new issue that names the place, and each witness's zone and reading.
 */
function reportAddress(data, column) {
  const { issues, issueTitle = "title", issueBody = "body" } = page.dataset;
  const readings = data.witnesses.flatMap(({ id }, i) =>
    [column.cells[i]?.note, column.cells[i]?.text].flatMap((sign) =>
      sign ? [`- ${id}: ${sign.box ? `${sign.page}@${sign.box} ` : ""}${sign.value}`] : [],
    ),
  );
  const query = {
    [issueTitle]: `${data.title}, ${describePlace(column)}`,
    [issueBody]: [citedAddress(), "", ...readings, "", ""].join("\n"),
  };
  return issues && `${issues}?${new URLSearchParams(query)}`;
}

/**
 * @param {Work} data
 * @param {Column} column
 * @returns {HTMLElement}
 */
function actions(data, column) {
  const play = html("button", { type: "button" }, t("player.from_here"));
  play.addEventListener("click", () => playing.set(column.id));
  const canPlay = column.role === "lyrics" && all("[data-play]").length > 0 && all("#reading[data-music]").length > 0;
  const entry = column.entries?.[0];
  const report = reportAddress(data, column);
  return html(
    "p",
    { class: "actions" },
    canPlay && play,
    entry && html("a", { href: `${document.getElementById(entry) ? "" : "./"}#${entry}` }, t("panel.to_apparatus")),
    html("a", { href: "#cite", "data-cite": "" }, t("panel.cite")),
    report && html("a", { href: report }, t("panel.report")),
  );
}

/** @param {string} id */
async function show(id) {
  const inspector = one("#inspector");
  inspector.hidden = !id;
  fitPanel();
  if (!id) return;
  const [heading, body] = [one("h2", inspector), one(".inspector-body", inspector)];
  const data = await work().catch(() => undefined);
  const column = data?.columns.find((candidate) => candidate.id === id);
  if (id !== chosen.value) return;
  if (!data || !column) {
    heading.replaceChildren(t("panel.label"));
    body.replaceChildren(html("p", { class: "notice", role: "alert" }, t("panel.failed")));
    return;
  }
  const { text, note, pitch } = column.edited ?? {};
  const sound = [note?.value, pitch].filter(Boolean).join(" ");
  const parts = [html("small", {}, describePlace(column)), text?.value, glyph(note), sound && html("small", {}, sound)];
  heading.replaceChildren(...html("span", {}, ...parts).childNodes);
  body.replaceChildren(html("div", {}, ...cuts(data, column), entries(column), actions(data, column)));
}

/** @param {number} by */
async function step(by) {
  const { columns } = await work();
  const next = columns[columns.findIndex(({ id }) => id === chosen.value) + by];
  if (next) reveal(next.id);
}

function close() {
  // The focus must not vanish with the panel.
  if (one("#inspector").contains(document.activeElement)) focusColumn(chosen.value);
  chosen.set("");
}

export function startInspector() {
  chosen.listen(show);
  one("#inspector").addEventListener("click", (event) => {
    const by = around(event, "[data-step]")?.dataset.step;
    if (by) step(Number(by)).catch(() => show(chosen.value));
    if (around(event, "[data-close]")) close();
  });
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && chosen.value) close();
  });
}
