// The preview adds this to each page: it reloads a stale page, shows why a build failed, and
// leads to the review screen. None of it is in the published site.
import { onBuild } from "./builds.js";

const site = new URL(import.meta.url).searchParams.get("site");

const failure = document.createElement("pre");
failure.id = "variorum-failure";
failure.role = "alert";
failure.style.cssText = `position:fixed;inset:auto 0 0;z-index:10000;max-height:50vh;overflow:auto;margin:0;
  padding:1rem 1.5rem;background:#3d1410;color:#fff;font:14px/1.6 ui-monospace,monospace;white-space:pre-wrap`;

const review = document.createElement("a");
const work = location.pathname.match(/^\/works\/([^/]+)\//)?.[1];
review.href = work ? `/_review/?work=${work}` : "/_review/";
review.textContent = "Review";
review.style.cssText = `padding:.4rem .9rem;border-radius:1rem;background:#2b2622;color:#fff;
  font:14px system-ui,sans-serif;text-decoration:none`;
const corner = document.createElement("nav");
corner.ariaLabel = "Preview";
corner.style.cssText = "position:fixed;inset:auto auto 1rem 1rem;z-index:9999";
corner.append(review);
document.body.append(corner);

onBuild((build) => {
  if (build.site !== site) {
    location.reload();
  } else if (build.failure) {
    failure.textContent = `The site could not be rebuilt:\n\n${build.failure}`;
    document.body.append(failure);
  } else {
    failure.remove();
  }
});
