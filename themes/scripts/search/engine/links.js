// Where a match is in the site. This mirrors indexer/result.go.

import { overlap } from "./melody.js";

/**
 * The ids of the notes or syllables in a span.
 * @param {import("./shards.js").Entry} entry
 * @param {import("./melody.js").Span} span
 */
export function anchorsOf({ anchors = [], texts = [], role }, span) {
  let to = 0;
  const inside = anchors.filter((anchor, i) => {
    const from = to;
    to += role ? [...texts[i]].length : 1;
    return anchor && overlap(span, { from, to });
  });
  return [...new Set(inside)];
}

/**
 * Whether a span has a machine reading that nobody has checked.
 * @param {import("./shards.js").Entry} entry
 * @param {import("./melody.js").Span} span
 */
export function restsOnMachine(entry, span) {
  const inside = new Set(anchorsOf(entry, span));
  return (entry.machine ?? []).some((i) => inside.has(entry.anchors?.[i] ?? ""));
}

/**
 * The path from the site's root, or "" for a page of a collection.
 * @param {import("./shards.js").Entry} entry
 * @param {import("./melody.js").Span} span
 */
export function pathOf(entry, span) {
  if (!entry.work) return "";
  const anchors = anchorsOf(entry, span).map(encodeURIComponent);
  const settings = [
    entry.witness && `witness=${encodeURIComponent(entry.witness)}`,
    anchors.length && `notes=${anchors.join(",")}#${anchors[0]}`,
  ].filter(Boolean);
  return `works/${encodeURIComponent(entry.work)}/${settings.length ? "?" : ""}${settings.join("&")}`;
}
