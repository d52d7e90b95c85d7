// Journeys through the edition in edition.txtar.
import assert from "node:assert/strict";

const song = "works/song/";
const ids = { 好: "n597d-1", 花: "n82b1-1", 不: "n4e0d-1", 與: "n4e0e-1", 殢: "n23a3c-1", 黃: "n9ec4-1" };
const note = (syllable) => `.as-staff [data-id="${ids[syllable]}"] .note`;
const hash = (page) => decodeURIComponent(new URL(page.url()).hash);
const until = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();

export async function readWithoutJavaScript({ open }) {
  const page = await open(song, { javaScriptEnabled: false });
  assert.equal(await page.locator(".as-staff .heads use:visible").count(), 10);
  assert.equal(await page.locator("[data-play]").isVisible(), false);
  await page.click(`#${ids.不} .marker`);
  assert.match(await page.innerText(".entry:target"), /尺\s*\]\s*X[\s\S]*凡\s*Y<i>\s*pitch[\s\S]*The <b>older<\/b> reading/);
  await page.click(".entry:target .place");
  assert.equal(await page.innerText(".cell:target .lyric"), "不");

  await page.click("text=Cipher");
  assert.equal(await page.innerText(".tonic"), "1 = A♭");
  assert.equal((await page.locator(".degree").allTextContents()).join(" "), "6 1 7 6 3 5 5 3 ♭7 3");
  await page.click("text=Original");
  const [first, second, later] = await Promise.all(
    ["好", "花", "黃"].map((syllable) => page.locator(`.leaf [data-id="${ids[syllable]}"]`).boundingBox()),
  );
  assert.ok(second.y > first.y && second.x === first.x && later.x < first.x, "columns run down, from the right");

  await page.click('.switch [data-witness="y"]');
  assert.match(await page.getAttribute(note("不"), "title"), /凡/);
  await page.click("text=Side by side");
  await page.check("[name=only]");
  for (const kind of ["pitch", "secondary", "addition"]) await page.uncheck(`[value=${kind}]`);
  assert.deepEqual(await page.locator(".blocks table:visible .k-wording").allInnerTexts(), ["芳"]);
  assert.equal(await page.locator(".blocks table:visible").count(), 1);
}

export async function decideAReadingByMouse({ open, audit }) {
  const page = await open(song);
  const loaded = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  assert.deepEqual(
    loaded.filter((name) => /json|png|jpg|html|seadragon|viewer/.test(name)),
    [],
  );
  await page.click(note("不"));
  await until(page, "#inspector h2", "syllable 3");
  assert.equal(hash(page), `#${ids.不}`);
  assert.equal(await page.locator(".cuts image").count(), 4);
  assert.equal(await page.getAttribute(".cuts button svg", "viewBox"), "343 113 54 54");
  assert.equal(await page.innerText(".cuts .k-pitch"), "凡");
  assert.match(await page.getAttribute(".cuts a", "href"), /edit\/main\/sources\/x\/works\/song.txt#L10$/);
  const report = new URL(await page.getAttribute("#inspector >> text=Report a mistake", "href"));
  assert.match(report.searchParams.get("body"), /x: 1@350,120,390,160 尺/);
  assert.match(await page.innerText(".citation"), /歌, syllable 3\. In Test edition\..*Version 1\.2\..*works\/song\/#n4e0d-1$/);

  await page.click(".cuts button");
  await page.waitForSelector(`.zones .lit[data-zone="${ids.不}"]`);
  const zone = await page.locator(`.zones [data-zone="${ids.花}"]`).last().boundingBox();
  await page.mouse.click(zone.x + zone.width / 2, zone.y + zone.height / 2);
  await page.waitForSelector(`#${ids.花}.chosen`);
  await page.click(`.as-lyrics [data-id="${ids.黃}"]`);
  await page.waitForSelector(`.zones .lit[data-zone="${ids.黃}"]`);
  assert.equal(await page.inputValue("[data-viewer-page]"), "2");
  await audit(page);
}

export async function decideAReadingByKeyboard({ open }) {
  const page = await open(song);
  await page.focus("[data-facsimile]");
  while (!(await page.evaluate(() => document.activeElement.matches(".note")))) await page.keyboard.press("Tab");
  for (const key of ["Enter", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  await until(page, "#inspector h2", "syllable 3");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Enter");
  await until(page, ".entry:target", "凡");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  assert.ok(await page.locator(note("不")).evaluate((element) => element === document.activeElement));
  await page.keyboard.press("Escape");
  await page.waitForSelector("#panel", { state: "hidden" });
  assert.equal(hash(page), "");
}

export async function switchWitnessAndSeeMachineReadings({ open, audit }) {
  const page = await open(song, { colorScheme: "dark" });
  assert.match(await page.innerText(`#app-${ids.殢}-music`), /Y<i>61%\?[\s\S]*doubtful, unchecked/);
  assert.doesNotMatch(await page.innerText(`#app-${ids.不}-music`), /doubtful/);
  await page.click('.switch [data-witness="y"]');
  await page.waitForURL(/\?witness=y$/);
  assert.match(await page.getAttribute(`${note("花")}.machine:not(.doubtful)`, "title"), /machine reading, 97% sure/);
  const shown = await page.locator(`${note("殢")} .sign`).evaluate((sign) => getComputedStyle(sign, "::before").content);
  assert.match(shown, /61.*\?/);
  const undrawn = await page.evaluate(() =>
    [...document.querySelectorAll("#reading use")].filter((use) => !document.querySelector(use.getAttribute("href"))),
  );
  assert.equal(undrawn.length, 0);
  await page.click(note("殢"));
  await until(page, ".cuts .doubtful", "61%");
  await audit(page);
  await page.goBack();
  await page.waitForSelector('#reading[data-witness=""]');

  await page.goto(`${page.url().split(/[?#]/)[0]}?witness=y&notes=${ids.花},${ids.不}#${ids.花}`);
  await page.waitForSelector('#reading[data-witness="y"] .found');
  assert.deepEqual(await page.locator(".as-staff .found .lyric").allInnerTexts(), ["花", "不"]);
}

export async function playFromANote({ open }) {
  const page = await open(`${song}?witness=y#${ids.不}`);
  await page.evaluate(() => {
    window.played = [];
    const { start } = OscillatorNode.prototype;
    OscillatorNode.prototype.start = function (when) {
      window.played.push(Math.round(69 + 12 * Math.log2(this.frequency.value / 440)));
      start.call(this, when);
    };
  });
  await page.click("[data-facsimile]");
  await page.selectOption("[data-viewer-witness]", "x");
  await page.waitForSelector(`.zones .lit[data-zone="${ids.不}"]`);
  // The first note lasts until the tempo is raised, however slow the machine is.
  await page.fill("[data-tempo]", "10");
  await page.evaluate((id) => {
    new MutationObserver(() => {
      window.litTogether ||= Boolean(
        document.querySelector(`#${id}.sounding`) && document.querySelector(`.lit[data-zone="${id}"]`),
      );
    }).observe(document.body, { subtree: true, attributes: true });
  }, ids.與);
  await page.click("text=Play from here");
  await until(page, "[data-play]", "Stop");
  await page.fill("[data-tempo]", "60");
  await page.waitForFunction(() => window.litTogether);
  await page.fill("[data-tempo]", "200");
  await until(page, "[data-play]", "Play");
  assert.deepEqual(await page.evaluate(() => window.played), [70, 65, 62, 63, 75, 72, 66, 60]);
}

export async function compareSideBySide({ open, audit }) {
  const page = await open(`${song}compare.html`);
  const background = (kind) =>
    page
      .locator(`.blocks .k-${kind}`)
      .first()
      .evaluate((mark) => getComputedStyle(mark).backgroundColor);
  const clear = await background("form");
  assert.equal(new Set([clear, await background("pitch"), await background("wording")]).size, 3);
  await page.uncheck("[value=pitch]");
  assert.equal(await background("pitch"), clear);
  await page.click(".blocks .k-wording");
  await until(page, ".cuts .k-wording", "芳");
  await page.keyboard.press("ArrowLeft");
  await until(page, "#inspector h2", "殢");
  await audit(page);
}

export async function turnPagesRightToLeft({ open, audit }) {
  const page = await open("witnesses/x/");
  const [one, two] = await Promise.all(["1", "2"].map((id) => page.locator(`#page-${id}`).boundingBox()));
  assert.ok(two.x < one.x);
  await audit(page);
  await page.click("#page-1 a");
  await until(page, ".transcript", "好花不");
  await page.keyboard.press("ArrowLeft");
  await until(page, ".transcript", "詩");
  assert.equal(hash(page), "#page-2");
  await page.focus(".transcript >> text=黃");
  await page.waitForSelector(`.zones .lit[data-zone="${ids.黃}"]`);
  await audit(page);
  await page.keyboard.press("Enter");
  await page.waitForSelector(`#reading[data-witness="x"] #${ids.黃}.chosen`);
}

export async function zoomIntoTiles({ open }) {
  const page = await open("witnesses/y/#page-big");
  await page.waitForSelector(".zones");
  assert.equal(await page.getAttribute("[data-turn=right]", "aria-label"), "Next page");
  for (let i = 0; i < 3; i++) await page.click('[data-zoom="1.5"]');
  await page.waitForFunction(() =>
    performance.getEntriesByType("resource").some(({ name }) => /big\/\d+,\d+,512,512\/512,512\/0\/default.jpg$/.test(name)),
  );
}

export async function manifestsLoadInAPublicParser({ base, require }) {
  const { normalize } = require("@iiif/parser");
  for (const [witness, canvases, direction] of [
    ["x", 2, "right-to-left"],
    ["y", 1, "left-to-right"],
  ]) {
    const id = `${base}witnesses/${witness}/manifest.json`;
    const { entities } = normalize(await (await fetch(id)).json());
    assert.equal(entities.Manifest[id].viewingDirection, direction);
    assert.equal(Object.keys(entities.Canvas).length, canvases);
    assert.ok(Object.keys(entities.Range).length > 0);
    const images = Object.values(entities.ContentResource).filter(({ type }) => type === "Image");
    assert.equal(images.length, canvases);
    for (const image of images) {
      assert.equal((await fetch(image.id)).headers.get("content-type"), image.format);
      for (const service of image.service ?? []) {
        assert.equal((await (await fetch(`${service.id}/info.json`)).json()).id, service.id);
      }
    }
  }
}

export async function titlesStayText({ open }) {
  const page = await open("works/lost/");
  const title = '<script>alert(1)</script> "#{x} &amp;';
  assert.ok((await page.title()).startsWith(title));
  assert.equal(await page.innerText("h1"), `${title} </title><img src=x onerror=alert(1)>`);
  assert.equal(await page.getAttribute('[property="og:title"]', "content"), title);
  assert.equal(await page.innerText("#commentary p"), "<script>alert(2)</script>");
  await page.click("nav >> text=Works");
  await until(page, ".contents a", title);
}

export async function everyPageFitsAPhone({ open, audit, phone, base }) {
  const page = await open("", phone);
  for (const path of ["", "works/", "works/poem/", "witnesses/", "agreement/", "signs/", "signs/suzipu/四/", "essay/", song]) {
    await page.goto(base + path);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 375), `${path} is too wide`);
    await audit(page);
  }
  await page.tap(note("不"));
  await until(page, "#inspector h2", "syllable 3");
}

export async function noLyricTouchesANoteOrALyric({ open }) {
  const page = await open(song);
  for (const width of [320, 768, 1366]) {
    await page.setViewportSize({ width, height: 900 });
    const touching = await page.evaluate(() => {
      const boxes = (selector) => [...document.querySelectorAll(selector)].map((element) => element.getBoundingClientRect());
      const lyrics = boxes(".as-staff .lyric");
      const others = [...lyrics, ...boxes(".as-staff .heads use, .as-staff .sign")];
      const touch = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      return [lyrics.length, lyrics.filter((a) => a.right > innerWidth || others.some((b) => touch(a, b))).length];
    });
    assert.deepEqual(touching, [10, 0], `at ${width} pixels`);
  }
}

export async function darkIsRememberedAndPrintIsLight({ open }) {
  const page = await open(song);
  const paper = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  const light = await paper();
  await page.click("[data-scheme-switch]");
  await page.reload();
  assert.notEqual(await paper(), light);
  await page.emulateMedia({ media: "print" });
  assert.equal(await paper(), "rgb(255, 255, 255)");
  assert.deepEqual([await page.isVisible(".toolbar"), await page.isVisible(".as-staff")], [false, true]);
}

export async function aFailedFetchIsSaidAndRetried({ open }) {
  const page = await open(song, { expectErrors: /signs\.json/ });
  await page.route("**/signs.json", (route) => route.abort());
  await page.click(note("花"));
  await until(page, "#inspector [role=alert]", "could not be loaded");
  await page.unroute("**/signs.json");
  await page.click(note("不"));
  await until(page, "#inspector h2", "syllable 3");
}
