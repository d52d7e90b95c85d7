// Runs Verovio for the Go process that started it: one JSON request a line, one JSON answer a line.
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

const [, modules = "", build = ""] = process.argv;

/** @param {string} file */
const load = (file) => import(pathToFileURL(join(modules, "verovio", "dist", file)).href);

/** @type {string[]} */
let log = [];
// Standard output is for answers alone.
console.log = console.info = console.warn = console.error = (/** @type {unknown[]} */ ...words) => log.push(words.join(" "));
const { default: createModule } = await load(build);
const { VerovioToolkit } = await load("verovio.mjs");
const toolkit = new VerovioToolkit(await createModule());

for await (const line of createInterface({ input: process.stdin })) {
  const { data, options, convert } = JSON.parse(line);
  let results = [];
  log = [];
  try {
    toolkit.resetOptions();
    toolkit.setOptions(options);
    if (toolkit.loadData(data)) {
      if (convert) results.push(toolkit.getMEI({}));
      else for (let page = 1; page <= toolkit.getPageCount(); page++) results.push(toolkit.renderToSVG(page));
    }
  } catch {
    results = []; // what Verovio throws says nothing; its log does
  }
  process.stdout.write(`${JSON.stringify({ results, log: log.slice(0, 200) })}\n`);
}
