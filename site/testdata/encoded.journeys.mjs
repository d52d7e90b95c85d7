// Journeys through the edition that encoded_test.go makes.
import assert from "node:assert/strict";

const duet = "works/duet/";
const entries = (page) => page.locator("#apparatus .said:visible").allInnerTexts();
const colour = (page, id) => page.locator(`[id="${id}"]`).evaluate((note) => getComputedStyle(note).color);

export async function readAndFilterWithoutJavaScript({ open }) {
  const page = await open(duet, { javaScriptEnabled: false });
  assert.deepEqual(await entries(page), [
    "m. 2, upper staff, beat 3: F♯5 in the Leipzig edition. Edited text: F♮5 (paris).",
    "m. 3, upper staff, beat 1: “p” in paris. Editor’s choice: “f” (L).\nLouder <b>here</b>.",
    "m. 21: no such measure in the Leipzig edition. Edited text: one measure (paris).",
    "m. 145, upper staff, beat 2: staccato in the Leipzig edition. Edited text: no staccato (paris).",
  ]);
  const plain = await colour(page, "m2-s1-b1-C5");
  assert.notEqual(await colour(page, "m2-s1-b3-F5"), plain);
  await page.uncheck("[value=accidental]");
  assert.equal(await colour(page, "m2-s1-b3-F5"), plain);
  assert.equal((await entries(page)).length, 3);
  await page.click("text=m. 145, upper staff, beat 2 >> visible=true");
  await page.waitForURL(/page\.2\.html#m145-s1-b2-D5$/);
  assert.equal(await page.locator(".note:target").count(), 1);
}

export async function chooseAMeasureAndPlay({ open, audit }) {
  const page = await open("works/leaf/");
  await page.click('[id="m1-s1-b2-A4"] use');
  assert.match(await page.innerText("#panel"), /m\. 1 in own[\s\S]*quarter B4 in A copy/);
  await page.waitForFunction(() => document.querySelector("#panel img").naturalWidth === 400);
  assert.match(await page.innerText(".citation"), /Leaf, m\. 1\..*#m1-s1-b2-A4/);
  await audit(page);
  await page.click("[data-play]");
  await page.locator(".sounding").waitFor({ state: "attached" });
  await page.keyboard.press("ArrowRight");
  assert.match(await page.innerText("#panel"), /m\. 2\s+The witnesses agree here/);
}

export async function compareSideBySide({ open, phone }) {
  const page = await open(`${duet}#m145`, phone);
  await page.waitForURL(/page\.2\.html#m145$/);
  await page.click("#panel [data-close]");
  await page.click("text=Side by side");
  await page.waitForURL(/compare\.2\.html/);
  const row = page.locator(".row", { has: page.locator("#m145") });
  assert.equal(await row.locator('figure [data-place="m145"]').count(), 2);
  assert.equal(await row.locator(".v-articulation").count(), 1);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}

export async function searchLeadsToTheNotes({ open }) {
  const page = await open("search/?q=C4+A4+C4+B4+C4+C5&match=exact&witness=leipzig");
  await page.locator('a[href*="notes="]').first().click();
  await page.waitForURL(/witness-leipzig\.2\.html/);
  await page.locator(".found").first().waitFor();
  assert.deepEqual(
    await page.locator(".found").evaluateAll((notes) => notes.map(({ id }) => id.split("-").at(-1))),
    "C4 A4 C4 B4 C4 C5".split(" "),
  );
}
