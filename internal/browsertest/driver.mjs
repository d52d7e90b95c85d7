// Runs the journeys of one module, and prints a line of JSON for each. A journey is called with:
//
//   open(path, options)  a Playwright page at a path of the site, in a fresh context; the options are
//                        those of browser.newContext, and `expectErrors`, a RegExp of problems to allow
//   audit(page)          fails the journey on any serious or critical axe-core finding
//   phone                options for open
//   base, data, require  the site's address, the test's data, and the development packages
//
// JOURNEY=name in the environment runs only the journeys whose names match.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const { module, base, data, packages, chromium } = JSON.parse(readFileSync(0, "utf8"));
const require = createRequire(join(packages, "index.js"));
const axe = readFileSync(require.resolve("axe-core/axe.min.js"), "utf8");
const phone = { viewport: { width: 375, height: 720 }, hasTouch: true, isMobile: true };

// Standard output is for the results alone.
console.log = console.error;
const journeys = Object.entries(await import(pathToFileURL(module).href));
const browser = await require("playwright-core").chromium.launch({ executablePath: chromium });

/**
 * @param {(tools: object) => Promise<void>} journey
 * @returns {Promise<string[]>} What went wrong.
 */
async function run(journey) {
  /** @type {string[]} */
  const problems = [];

  /**
   * @param {string} path
   * @param {{expectErrors?: RegExp}} options
   */
  async function open(path, { expectErrors, ...options } = {}) {
    const report = (/** @type {string} */ problem) => expectErrors?.test(problem) || problems.push(problem);
    const context = await browser.newContext({ viewport: { width: 1366, height: 900 }, ...options });
    context.on("weberror", (/** @type {any} */ error) => report(`uncaught: ${error.error().stack}`));
    context.on("console", (/** @type {any} */ message) => {
      if (message.type() === "error") report(`console: ${message.text()} (${message.location().url})`);
    });
    context.on("request", (/** @type {any} */ request) => {
      const url = request.url();
      if (/^https?:/.test(url) && new URL(url).origin !== new URL(base).origin) report(`another host: ${url}`);
    });
    const page = await context.newPage();
    await page.goto(new URL(path, base).href);
    return page;
  }

  /** @param {any} page */
  async function audit(page) {
    await page.evaluate(axe);
    const { violations } = await page.evaluate("axe.run({resultTypes: ['violations']})");
    for (const { id, impact, nodes } of violations) {
      if (impact === "serious" || impact === "critical") {
        problems.push(`axe ${id} (${nodes.length}) at ${page.url()}: ${nodes[0].html}\n${nodes[0].failureSummary}`);
      }
    }
  }

  try {
    await journey({ open, audit, phone, base, data, require });
  } catch (error) {
    problems.push(error instanceof Error ? String(error.stack) : String(error));
  }
  for (const context of browser.contexts()) await context.close();
  return problems;
}

for (const [name, journey] of journeys) {
  if (new RegExp(process.env.JOURNEY ?? "").test(name)) {
    process.stdout.write(`${JSON.stringify({ name, problems: await run(journey) })}\n`);
  }
}
await browser.close();
