import assert from "node:assert/strict";

const status = (page) => page.locator("#status").textContent();
const shown = (page) => page.locator("[data-result]").evaluateAll((all) => all.map((element) => element.dataset.result));
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

async function answered(page) {
  await page.waitForFunction(() => /^(?!Searching)./.test(document.querySelector("#status").textContent));
}

async function submit(page, text) {
  if (text !== undefined) await page.fill("#q", text);
  await page.press("#q", "Enter");
  await answered(page);
}

// Runs in the page, on the published modules.
async function rankInBrowser(query) {
  const module = (name) => import(new URL(`../assets/scripts/search/engine/${name}.js`, location.href));
  const [{ search }, { Index }, { Problem }, links] = await Promise.all(["search", "shards", "problem", "links"].map(module));
  window.index ??= new Index(async (path) => (await fetch(`data/${path}`)).blob());
  const filters = ["witness", "notation", "mode", "collection"]
    .filter((name) => query[name])
    .map((name) => [`${name}:${query[name]}`]);
  const asked = {
    text: query.q ?? "",
    as: query.as,
    id: query.id,
    exact: query.match === "exact",
    like: query.match === "like",
    filters,
  };
  const results = [];
  try {
    for await (const result of search(window.index, asked)) {
      if (!result) continue;
      const { entry, matches, jaccard } = result;
      const passages = matches
        .slice(0, 50)
        .map((m) => [m.kind, m.from + 1, m.to, m.odd + 1, links.pathOf(entry, m), links.restsOnMachine(entry, m)]);
      if (results.push([entry.id, jaccard ?? null, passages]) === 20) break;
    }
  } catch (error) {
    if (error instanceof Problem) return null;
    throw error;
  }
  return results;
}

export async function theBrowserRanksAsTheCommandDoes({ open, data }) {
  const page = await open("search/");
  for (const { query, answer } of data.cases) {
    const wanted = answer?.results.map(({ id, jaccard, passages }) => [
      id,
      jaccard ?? null,
      passages.map((p) => [p.match, p.first, p.last, p.odd ?? 0, p.url ?? "", p.machine ?? false]),
    ]);
    assert.deepEqual({ query, results: await page.evaluate(rankInBrowser, query) }, { query, results: wanted ?? null });
  }
}

export async function thePageListsThemInThatOrder({ open, data }) {
  const { query, answer } = data.cases.find((c) => c.query.collection);
  const page = await open(`search/?${new URLSearchParams(query)}`);
  await answered(page);
  await press(page, "Search further");
  await page.waitForSelector("#results > li:nth-child(20) h2");
  assert.deepEqual(
    await shown(page),
    answer.results.map(({ id }) => id),
  );
  await page.waitForSelector("#results > li:nth-child(11) h2:focus");
}

export async function fromThePianoToTheVeryNotes({ open, audit }) {
  const page = await open("search/");
  await page.evaluate(() => {
    window.heard = [];
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (...when) {
      window.heard.push(Math.round(69 + 12 * Math.log2(this.frequency.value / 440)));
      start.apply(this, when);
    };
  });
  for (const key of [65, 68, 67, 65, 60, 62])
    await page.click(`#pad [value="${key}"]`, { position: { x: 12, y: key === 68 ? 20 : 100 } });
  await press(page, "Undo");
  await page.click('#pad [value="63"]');
  assert.equal(await page.inputValue("#q"), "F4 A♭4 G4 F4 C4 E♭4");
  assert.equal(await page.locator("#entered ellipse").count(), 6);
  assert.deepEqual(await page.evaluate("heard.splice(0)"), [65, 68, 67, 65, 60, 62, 63]);
  await press(page, "Play");
  await page.waitForFunction("heard.length === 6");
  assert.deepEqual(await page.evaluate("heard"), [65, 68, 67, 65, 60, 63]);

  await page.selectOption("[name=witness]", "b");
  await answered(page);
  const card = page.locator('li[data-result="geximeiling/b"]').first();
  assert.equal((await card.locator(".lit > span").allTextContents()).join(""), "好花不與殢香");
  await audit(page);
  await card.locator(".excerpt").click();
  await page.waitForSelector(".found", { state: "attached" });
  const address = new URL(page.url());
  const notes = address.searchParams.get("notes").split(",");
  assert.match(address.pathname + address.search, /works\/geximeiling\/\?witness=b&/);
  assert.equal(notes.length, 6);
  for (const id of notes) assert.ok(await page.locator(`.found[data-id="${id}"]`).count(), `${id} is not lit`);
}

export async function everyPadFindsTheSong({ open, audit, phone }) {
  const page = await open("search/?witness=a", phone);
  for (const [pad, keys, typed] of [
    ["Cipher", "4 6 5 4 1 3 4", "4 6 5 4 1 3 4"],
    ["Gongche", "上 工 尺 上 合 一 上", "上 工 尺 上 合 一 上"],
    ["Suzipu", "上 工 尺 上 合 一 上", "上 工 尺 上 合 一 上"],
    ["Contour", "U D D D U U", "*UDDDUU"],
  ]) {
    await press(page, "Clear");
    await page.locator(".segments label", { hasText: pad }).tap();
    for (const key of keys.split(" ")) await page.tap(`#pad [value="${key}"]`);
    assert.equal(await page.inputValue("#q"), typed);
    assert.equal(await page.locator("#entered ellipse").count(), 7);
    await submit(page);
    assert.ok((await shown(page)).includes("geximeiling/a"), pad);
    assert.ok(await page.evaluate("document.documentElement.scrollWidth <= 375"), `${pad} is wider than the phone`);
  }
  await audit(page);
}

export async function byKeyboardAlone({ open }) {
  const page = await open("search/");
  await page.focus("#clear");
  for (const key of ["Tab", "Enter", "ArrowRight", "ArrowRight", "Enter", "ArrowRight", "ArrowRight", "Space"])
    await page.keyboard.press(key);
  assert.equal(await page.inputValue("#q"), "C4 D4 E4");
  // Words typed over a melody are read as words.
  await submit(page, "好花不与");
  assert.equal(await page.locator("#results mark").first().textContent(), "好花不與");
}

export async function aQueryHasAnAddress({ open, audit }) {
  const page = await open("search/", { colorScheme: "dark" });
  await submit(page, "梅");
  const words = await shown(page);
  await submit(page, "上工尺上合一");
  await page.goBack();
  await page.waitForSelector("#results mark");
  await answered(page);
  assert.equal(await page.inputValue("#q"), "梅");
  assert.deepEqual(await shown(page), words);
  await audit(page);

  await page.goto(new URL("../works/geximeiling/", page.url()).href);
  await page.click('a[href*="search/?id="]');
  await page.getByText("Melodies like 鬲溪梅令").waitFor();
  await answered(page);
  assert.equal((await shown(page))[0], "geximeiling");
  await audit(page);
}

export async function aBadQuerySaysWhatToType({ open }) {
  const page = await open("search/?as=nonsense&match=__proto__");
  for (const [typed, says] of [
    ["", /three notes or more.*some words/],
    ["C D", /three notes or more\. Type letters from A to G/],
    ["1 2 9", /“9” cannot be read.*numbers from 1 to 7/],
    ["C D <i>", /“<i>” cannot be read/],
    ["。", /Type a character/],
    ["zzzz", /No text has these words/],
  ]) {
    await submit(page, typed);
    assert.match(await status(page), says);
  }
}

export async function aLostConnectionIsToldAndMended({ open }) {
  const page = await open("search/", { expectErrors: /Failed to load/ });
  await page.route("**/*.bin*", (route) => route.abort());
  await submit(page, "C D E F G");
  assert.match(await status(page), /could not be loaded/);
  await page.unroute("**/*.bin*");
  await submit(page);
  assert.ok((await shown(page)).length > 0);
}

// Everything counts, from an empty cache and a server that does not compress: page, styles, scripts and shards.
export async function aTypicalMotifFetchesUnder200kB({ open, data }) {
  const page = await open("search/?as=codestring");
  const kilobytes = async (wanted) => {
    const files = await page.evaluate(() => performance.getEntries().map((file) => [file.name, file.encodedBodySize ?? 0]));
    return Math.round(files.reduce((sum, [name, size]) => sum + (wanted(name) ? size : 0), 0) / 1000);
  };
  const isShard = (name) => name.includes(".bin?");
  await page.waitForSelector("[name=collection]");
  const own = await kilobytes((name) => !isShard(name));
  for (const [kind, motifs] of Object.entries(data.motifs)) {
    const sizes = [];
    for (const q of motifs) {
      // A new page remembers no shard, and one from the browser's cache counts at its full size.
      await page.goto(new URL("?as=codestring", page.url()).href);
      await page.evaluate(() => performance.setResourceTimingBufferSize(10_000));
      await submit(page, q);
      sizes.push(own + (await kilobytes(isShard)));
      assert.ok((await shown(page)).length > 0 && sizes.at(-1) > own, q);
    }
    sizes.sort((a, b) => a - b);
    const percentile = (p) => sizes[Math.ceil((sizes.length * p) / 100) - 1];
    const within = sizes.filter((size) => size <= 200).length;
    console.log(
      `${sizes.length} motifs ${kind}: median ${percentile(50)} kB, 95th percentile ${percentile(95)}, most ${percentile(100)};`,
      `${within} within 200 kB; the page itself is ${own} kB of each`,
    );
    assert.ok(percentile(50) <= 200, `${kind}: ${sizes}`);
  }
}
