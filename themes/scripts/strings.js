/** @type {Record<string, string>} */
const strings = {};
for (const script of document.querySelectorAll("script[data-strings]")) {
  Object.assign(strings, JSON.parse(script.textContent ?? "{}"));
}

/**
 * Returns a string of the interface, with its placeholders filled.
 * @param {string} key
 * @param {Record<string, string | number>} [values]
 * @returns {string}
 */
export function t(key, values = {}) {
  const text = (values.n === 1 ? strings[`${key}_one`] : undefined) ?? strings[key] ?? key.replace(/.*\./, "");
  return text.replace(/\{(\w+)\}/g, (whole, name) => String(values[name] ?? whole));
}
