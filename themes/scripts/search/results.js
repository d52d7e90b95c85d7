// Shows the results of a search a few at a time.
import { one } from "../dom.js";
import { t } from "../strings.js";
import { card, cardKey, join } from "./card.js";
import { Problem } from "./engine/problem.js";

const CARDS_AT_A_TIME = 10;
// Once it has something to show, a search that has fetched this many bytes waits to be asked for more.
const BYTES_AT_A_TIME = 64_000;

const list = one("#results");
const status = one("#status");
const more = one("#more");

/**
 * @typedef {object} Showing
 * @property {AsyncGenerator<import("./engine/search.js").Result | null>} results
 * @property {Map<string, HTMLElement>} cards
 * @property {() => number} fetched The bytes that the page has fetched so far.
 * @property {string} nothing What to say if there is no result.
 * @property {import("./engine/search.js").Result} [waiting] The result that did not fit last time.
 */
/** @type {Showing | undefined} */
let current;

/**
 * @param {string} text
 * @param {"" | "busy" | "problem"} state
 */
function say(text, state) {
  status.textContent = text;
  status.className = state;
  list.ariaBusy = String(state === "busy");
}

/** @param {unknown} error */
function sayWhy(error) {
  if (!(error instanceof Problem)) return say(t("search.failed"), "problem");
  const example = error.details.as ? ` ${t(`search.example.${error.details.as}`)}` : "";
  say(t(`search.problem.${error.key}`, error.details) + example, "problem");
}

/**
 * @param {Showing} showing
 * @returns {Promise<boolean>} Whether the search has come to its end.
 */
async function addCards(showing) {
  const { results, cards, fetched } = showing;
  const [cardsBefore, bytesBefore] = [cards.size, fetched()];
  for (;;) {
    const { done, value: result } = showing.waiting ? { done: false, value: showing.waiting } : await results.next();
    showing.waiting = undefined;
    if (done || showing !== current) return true;
    if (!result) {
      if (cards.size > cardsBefore && fetched() - bytesBefore > BYTES_AT_A_TIME) return false;
      continue;
    }
    const key = cardKey(result);
    const shared = cards.get(key);
    if (shared) {
      join(shared, result);
    } else if (cards.size - cardsBefore < CARDS_AT_A_TIME) {
      cards.set(key, list.appendChild(card(result)));
    } else {
      showing.waiting = result;
      return false;
    }
  }
}

/** @param {Showing} showing */
async function proceed(showing) {
  more.hidden = true;
  say(t("search.searching"), "busy");
  try {
    const ended = await addCards(showing);
    if (showing !== current) return;
    const n = showing.cards.size;
    more.hidden = ended;
    say(n ? t(ended ? "search.found" : "search.found_so_far", { n }) : showing.nothing, "");
  } catch (error) {
    if (showing === current) sayWhy(error);
  }
}

export function clearResults() {
  current = undefined;
  list.replaceChildren();
  more.hidden = true;
  say("", "");
}

/** @param {Omit<Showing, "cards">} search */
export function showResults(search) {
  clearResults();
  current = { ...search, cards: new Map() };
  return proceed(current);
}

more.addEventListener("click", async () => {
  const shown = list.children.length;
  if (current) await proceed(current);
  // The button was hidden meanwhile, so the focus needs a new place.
  (list.children[shown] ?? list.lastElementChild)?.querySelector("h2")?.focus({ preventScroll: true });
});
