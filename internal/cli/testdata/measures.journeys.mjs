// Journeys through the two editions of editions.ly.
import assert from "node:assert/strict";

const work = "works/waltz/";
const heading = (page) => page.locator(".shown-measure:visible h2").innerText();
const cuts = (page) => page.locator(".shown-measure:visible .measure-cut");

export async function chooseAMeasure({ open, audit }) {
  const page = await open(work);
  assert.equal(await heading(page), "Measure 1");
  await page.click('#in-a a[href="#m9"]');
  assert.equal(await heading(page), "Measure 9");
  assert.equal(await cuts(page).count(), 2);
  await page.waitForFunction(() => [...document.querySelectorAll(".chosen img")].every((img) => img.naturalWidth > 0));
  assert.match(await page.innerText(".chosen"), /not transcribed/);
  assert.match(await page.innerText(".citation"), /measure 9.*#m9/);
  await audit(page);

  await page.click('a[data-source="b"]');
  assert.equal(await page.locator("#in-a").isVisible(), false);
  await page.keyboard.press("ArrowLeft");
  await page.reload();
  assert.equal(await page.innerText("#in-b a[aria-current]"), "8");
  await page.fill("input[name=number]", "7");
  await page.keyboard.press("Enter");
  assert.match(await page.innerText('.chosen [data-witness="b"]'), /no bar line/);
  await page.fill("input[name=number]", "99");
  await page.keyboard.press("Enter");
  assert.match(await page.innerText("output"), /no measure 99/);
}

export async function chooseWithoutJavaScript({ open }) {
  const page = await open(work, { javaScriptEnabled: false });
  assert.equal(await heading(page), "Measure 1");
  await page.click('#in-b a[href="#m11"]');
  await page.click("#m11 a[rel=next]");
  assert.equal(await heading(page), "Measure 12");
  assert.equal(await cuts(page).count(), 2);
}

export async function comeFromAWitnessOnAPhone({ open, phone }) {
  const page = await open("witnesses/b/", phone);
  await page.locator(`main a[href$="${work}"]:visible`).first().click();
  await page.click('#in-a a[href="#m10"]');
  assert.equal(await heading(page), "Measure 10");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}
