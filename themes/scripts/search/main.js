// The search page.
import { address } from "../data.js";
import { html, one } from "../dom.js";
import { t } from "../strings.js";
import { find, search } from "./engine/search.js";
import { Index } from "./engine/shards.js";
import { guess } from "./engine/typed.js";
import { showQuery, startEntry } from "./entry.js";
import { field, form, offerFilters, queryOf, readAddress, writeAddress } from "./form.js";
import { silence } from "./player.js";
import { clearResults, showResults } from "./results.js";

let fetched = 0;
const index = new Index(async (path) => {
  // Every other file has its version in its address, which this one gives.
  const response = await fetch(address(`search/data/${path}`), { cache: path === "index.json" ? "no-cache" : "default" });
  if (!response.ok) throw new Error(`${path}: ${response.status}`);
  const file = await response.blob();
  fetched += file.size;
  return file;
});

// The melody whose likes are shown, until the reader enters something else.
let id = "";

/** Says whose likes are shown. If the id is unknown, the search itself says so. */
async function showSubject() {
  const found = await find(index, id).catch(() => null);
  if (!found || !id) return;
  const title = found.entry.title ?? found.entry.id;
  one("#entered").replaceChildren(html("p", {}, t("search.like", { title })));
}

function run() {
  silence();
  const query = queryOf(id);
  const forWords = !id && (query.as || guess(query.text)) === "text";
  if (id) showSubject();
  return showResults({
    results: search(index, query),
    fetched: () => fetched,
    nothing: t(forWords ? "search.no_text" : "search.no_melody"),
  });
}

function followAddress() {
  id = readAddress();
  showQuery();
  if (id || new URLSearchParams(location.search).has("q")) run();
  else clearResults();
}

async function describeIndex() {
  const { groups, omitted } = await index.catalogue();
  offerFilters(groups);
  one("#omitted").hidden = !omitted.length;
  one("#omitted").textContent = t("search.omitted", { names: omitted.join(", ") });
}

startEntry();
field("q").addEventListener("input", () => {
  id = "";
});
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  writeAddress(id);
  await run();
  // On a phone the keys fill the screen, and the answer would go unseen.
  if (one("#status").getBoundingClientRect().bottom > innerHeight) one("#status").scrollIntoView({ block: "center" });
});
one(".search-options").addEventListener("change", () => {
  if (!id && !field("q").value.trim()) return;
  writeAddress(id);
  run();
});
addEventListener("popstate", followAddress);
followAddress();
// If the catalogue does not load, the first search says so.
describeIndex().catch(() => {});
