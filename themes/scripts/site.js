// What every page does: the switch between light and dark, and the citation box.
import { all, one } from "./dom.js";

const page = document.documentElement;

for (const button of all("[data-scheme-switch]")) {
  button.addEventListener("click", () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const next = (page.dataset.scheme || system) === "dark" ? "light" : "dark";
    // Switching back to the system's scheme follows the system again.
    page.dataset.scheme = next === system ? "" : next;
    try {
      localStorage.setItem("variorum-scheme", page.dataset.scheme);
    } catch {
      // Without storage, the choice lasts for this page.
    }
  });
}

for (const address of all("[data-cite-address]")) {
  address.textContent ||= location.origin + location.pathname;
}

for (const button of all("[data-copy]")) {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    const citation = one(".citation");
    try {
      await navigator.clipboard.writeText(citation.textContent.trim());
      button.textContent = button.dataset.done ?? "";
      setTimeout(() => button.replaceChildren(label ?? ""), 2000);
    } catch {
      getSelection()?.selectAllChildren(citation); // the reader can still copy it by hand
    }
  });
}
