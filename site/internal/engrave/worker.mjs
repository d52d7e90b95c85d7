// Engraves for the Go process that started it: one JSON request a line, one JSON answer a line.
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

/** @param {string} file */
const load = (file) => import(pathToFileURL(join(process.argv[1] ?? "", "verovio", "dist", file)).href);

// Standard output is for answers alone.
console.log = console.error;
const { default: createModule } = await load("verovio-module.mjs");
const { VerovioToolkit } = await load("verovio.mjs");
const toolkit = new VerovioToolkit(await createModule());

for await (const line of createInterface({ input: process.stdin })) {
  const { mei, options } = JSON.parse(line);
  toolkit.resetOptions();
  toolkit.setOptions(options);
  const pages = [];
  if (toolkit.loadData(mei)) {
    for (let page = 1; page <= toolkit.getPageCount(); page++) pages.push(toolkit.renderToSVG(page));
  }
  process.stdout.write(`${JSON.stringify(pages)}\n`);
}
