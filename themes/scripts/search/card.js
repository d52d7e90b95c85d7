// A result's card. Witnesses that match at the same place share one.
import { address } from "../data.js";
import { html, one } from "../dom.js";
import { t } from "../strings.js";
import { anchorsOf, pathOf, restsOnMachine } from "./engine/links.js";
import { optionOf } from "./form.js";
import { languageOf, passage } from "./passage.js";

/** @typedef {import("./engine/search.js").Result} Result */

const MOST_PLACES = 50;

/**
 * What results have in common if they share a card.
 * @param {Result} result
 */
export function cardKey({ entry, matches: [first], jaccard }) {
  if (!entry.work) return JSON.stringify([entry.collection, entry.id]);
  const place = jaccard === undefined && entry.role !== "title" ? anchorsOf(entry, first)[0] : "";
  return JSON.stringify([entry.work, entry.voice, entry.role, first.kind, place]);
}

/** @param {number} jaccard */
const distance = (jaccard) => t("search.distance", { distance: jaccard.toFixed(2) });

/** @param {import("./engine/shards.js").Entry} entry */
const witnessName = ({ witness }) => (witness ? (optionOf("witness", witness)?.text ?? witness) : t("search.edited"));

/** @param {Result} result */
function facts({ entry, jaccard }) {
  const own = entry.role === "commentary" || entry.role === "apparatus";
  return [
    entry.collection ?? (!own && witnessName(entry)),
    entry.role && t(own ? `search.role.${entry.role}` : `role.${entry.role}`),
    entry.voice && t("search.voice", { n: entry.voice }),
    !entry.role && entry.notation && t(`notation.${entry.notation}`),
    !entry.role && entry.mode,
    entry.collection && t("search.steps_only"),
    jaccard !== undefined && distance(jaccard),
  ].flatMap((fact) => (fact ? [html("span", { lang: languageOf(fact) }, fact)] : []));
}

/** @param {Result} result */
function otherPlaces({ entry, matches: [, ...others] }) {
  if (!others.length) return null;
  const details = html("details", {}, html("summary", {}, t("search.more_places", { n: others.length })));
  const draw = () => details.append(...others.slice(0, MOST_PLACES).map((match) => passage(entry, match)));
  details.addEventListener("toggle", draw, { once: true });
  return details;
}

/** @param {Result} result */
export function card(result) {
  const { entry, matches } = result;
  const [path, title] = [pathOf(entry, matches[0]), entry.title ?? entry.id];
  const likes = `?${new URLSearchParams({ id: entry.id })}`;
  return html(
    "li",
    { "data-result": entry.id },
    html(
      "header",
      {},
      html("h2", { lang: languageOf(title), tabindex: -1 }, path ? html("a", { href: address(path) }, title) : title),
      html("p", { class: "dotted" }, ...facts(result)),
      !entry.role && html("a", { href: likes }, t("search.more_like_this")),
    ),
    passage(entry, matches[0]),
    otherPlaces(result),
    html("p", { class: "also", hidden: "" }, t("search.also")),
  );
}

/**
 * Adds a witness to the card of an earlier result.
 * @param {HTMLElement} shared
 * @param {Result} result
 */
export function join(shared, { entry, matches, jaccard }) {
  if (entry.id.split("#")[0] === shared.dataset.result?.split("#")[0]) return;
  const name = witnessName(entry);
  const siglum = (entry.witness && optionOf("witness", entry.witness)?.dataset.siglum) || name;
  const machine = restsOnMachine(entry, matches[0]);
  const title = [name, jaccard !== undefined && distance(jaccard), machine && t("search.machine")].filter(Boolean).join(", ");
  const also = one(".also", shared);
  also.hidden = false;
  also.append(
    html(
      "a",
      { href: address(pathOf(entry, matches[0])), title, class: machine ? "machine" : undefined, "data-result": entry.id },
      siglum,
    ),
  );
}
