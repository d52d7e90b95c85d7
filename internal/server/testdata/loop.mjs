// The editor's loop, in Chromium. Each journey leaves the edition's files as it found them.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const CORRECTIONS = "sources/b/corrections.txt";
const DECISIONS = "content/works/geximeiling.decisions.txt";
const BLOTTED = "01@306,639,355,683";
const AT_BLOT = `_review/?list=doubts#work=geximeiling&witness=b&layer=music&place=${BLOTTED}`;

const read = (dir, file) => readFileSync(join(dir, file), "utf8");
const lastLine = (dir, file) => read(dir, file).trimEnd().split("\n").at(-1);
const sees = (page, selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();

async function review(open, path = AT_BLOT, options = {}) {
  const page = await open(path, options);
  await page.locator("#scan .zone").first().waitFor();
  return page;
}

/** Answers the dialog, and waits until the change is written. */
async function answer(page, fields) {
  for (const [name, value] of Object.entries(fields)) await page.locator(`#prompt [name=${name}]`).fill(value);
  await page.keyboard.press("Enter");
  await page.locator("#prompt").waitFor({ state: "hidden" });
}

async function undo(page, line) {
  await page.keyboard.press("u");
  await page.locator("#status").filter({ hasText: "Taken out" }).filter({ hasText: line }).waitFor();
}

export async function aCorrectionReachesTheScoreAndTheOpenSite({ open, data, base }) {
  const before = read(data, CORRECTIONS);
  const site = await open("works/geximeiling/witness-b.html");
  const page = await review(open, AT_BLOT, { expectErrors: /status of 400/ });
  const checked = async () => Number.parseInt(await page.locator("[data-witness=b] > span").first().innerText(), 10);
  const checkedBefore = await checked();

  await page.keyboard.press("t");
  await page.keyboard.type("尺:小注");
  await page.keyboard.press("Enter");
  await sees(page, "#prompt-error", 'did you mean "尺:小住"');
  await answer(page, { value: "gaowu:dazhu" });
  assert.match(lastLine(data, CORRECTIONS), /^01@306,639,355,683 高五:大住 {2}# geximeiling 禽, was /);
  assert.equal(await checked(), checkedBefore + 1);
  await page.locator('#engraving .as-staff .reviewed [title*="高五:大住"]').waitFor();
  await site.locator('.as-staff [title*="高五:大住"]').waitFor();
  assert.match(await (await fetch(`${base}works/geximeiling/b.ly`)).text(), /高五:大住/);

  await undo(page, "高五:大住");
  assert.equal(read(data, CORRECTIONS), before);
  await site.locator('.as-staff [title*="高五:大住"]').waitFor({ state: "detached" });
}

export async function oneKeyConfirmsOrCorrects({ open, data }) {
  const before = read(data, CORRECTIONS);
  const page = await review(open, "_review/?witness=b");
  const place = () => new URLSearchParams(new URL(page.url()).hash.slice(1)).get("place");
  const lines = [];
  for (const key of ["Enter", "1"]) {
    const value = await page.locator("#choices b").nth(lines.length).innerText();
    lines.push(`${place()} ${value}`);
    await page.keyboard.press(key);
    await sees(page, "#count", `${lines.length} of`);
    await sees(page, "#status", lines.at(-1));
    await page.locator(`#items li:nth-child(${lines.length + 1}) [aria-current]`).waitFor();
    assert.ok(lastLine(data, CORRECTIONS).startsWith(lines.at(-1)));
  }
  for (const line of lines.reverse()) await undo(page, line);
  assert.equal(read(data, CORRECTIONS), before);
}

export async function zonesAreMovedDeletedAndAdded({ open, data }) {
  const before = read(data, CORRECTIONS);
  const page = await review(open);
  for (const key of ["m", "ArrowLeft", "Shift+ArrowDown", "Enter"]) await page.keyboard.press(key);
  await page.waitForURL(/302%2C639/);
  assert.match(lastLine(data, CORRECTIONS), / move 01@302,639,351,687 /);

  const zone = await page.evaluate(() => document.querySelector("#scan .here").getBoundingClientRect().toJSON());
  await page.keyboard.press("x");
  await sees(page, "#question", "B has no sign here");
  await page.keyboard.press("a");
  await page.mouse.move(zone.x, zone.y);
  await page.mouse.down();
  await page.mouse.move(zone.x + zone.width, zone.y + zone.height);
  await page.mouse.up();
  await answer(page, { value: "che" });
  assert.match(lastLine(data, CORRECTIONS), /^01@30\d,6[34]\d,35\d,68\d add 尺$/);
  await sees(page, "#choices .present", "尺");

  await page.keyboard.press("s");
  await answer(page, { value: "<b>琴" });
  await page.keyboard.press("l");
  await sees(page, "#choices .present", "<b>琴");

  for (const line of ["text <b>琴", "add 尺", "delete", "move"]) await undo(page, line);
  assert.equal(read(data, CORRECTIONS), before);
}

export async function theEditorDecides({ open, data }) {
  const before = read(data, DECISIONS);
  const page = await review(open, "_review/?list=variants&work=geximeiling&witness=b&layer=music");
  await sees(page, "#phrase mark", "風");
  await page.keyboard.press("c");
  await answer(page, { note: "The harder reading." });
  assert.match(lastLine(data, DECISIONS), /^a 01@\S+ music choose b "The harder reading."$/);
  await sees(page, "#lemma", "凡 with B, by the editor's choice");

  await page.keyboard.press("e");
  await answer(page, { value: "高五" });
  await sees(page, "#lemma", "高五 by emendation");
  await page.locator('#engraving .as-staff .reviewed [title*="高五"]').waitFor();
  await page.keyboard.press("n");
  await answer(page, { note: "See the second stanza." });
  await sees(page, "#lemma", "See the second stanza.");

  for (const line of ["music note", "emend", "choose"]) await undo(page, line);
  assert.equal(read(data, DECISIONS), before);
}

export async function theEvidenceIsShown({ open, audit }) {
  const page = await review(open, "_review/#work=geximeiling&witness=b&layer=music&column=n4e0d-1");
  await page.locator("#similar .card").first().waitFor();
  assert.deepEqual(await page.locator("#similar b").allInnerTexts(), ["尺", "尺", "尺"]);
  assert.equal(await page.locator("#witnesses .ink").count(), 3);
  await audit(page);
  await page.keyboard.press("g");
  await sees(page, "#strays-title", /of 1\d\d signs/);
  await audit(page);
  await page.locator("#chart circle:not(.island)").first().dispatchEvent("click");
  await sees(page, "#question", "does A show");
}

export async function aFaultIsShownAndTheSiteStays({ open, data }) {
  const before = read(data, CORRECTIONS);
  const site = await open("works/geximeiling/");
  const page = await review(open);
  writeFileSync(join(data, CORRECTIONS), `${before}${BLOTTED} 尺:小注\n`);
  await sees(site, "#variorum-failure", `${CORRECTIONS}:4`);
  await sees(page, "#faults", `${CORRECTIONS}:4`);
  await sees(site, "h1", "鬲溪梅令");
  writeFileSync(join(data, CORRECTIONS), `${before}${BLOTTED} 六:大住\n`);
  await site.locator("#variorum-failure").waitFor({ state: "detached" });
  await sees(page, "#choices .present", "六:大住");
  writeFileSync(join(data, CORRECTIONS), before);
}
