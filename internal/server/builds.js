/** @typedef {{site: string, failure: string}} Build */

/**
 * Calls back with the latest build, now and after each new one.
 * @param {(build: Build) => void} listener
 */
export function onBuild(listener) {
  /** @type {EventSource | undefined} */
  let events;
  // A browser keeps six connections to a server at most, so hidden tabs give theirs up.
  const connect = () => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource("/_live/events");
    events.onmessage = (event) => listener(JSON.parse(event.data));
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}
