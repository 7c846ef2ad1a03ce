// Notices when nobody is using the device. Any touch, key or scroll counts, not only an answer.

import { now } from "./clock.js";
import { announceChange } from "./screen.js";

let lastTouch = now();

/** Time spent answering. A spell that ends with the answers being hidden is left out. */
export const stopwatch = {
  banked: 0,
  since: now(),
  lap() {
    const seconds = Math.max(0, this.banked + now() - this.since) / 1000;
    Object.assign(this, { banked: 0, since: now() });
    return seconds;
  },
};

/** After `hideAfter` seconds the cover goes up, and after `lockAfter` `onLock` is called, once. */
export function watch({ cover, hideAfter, lockAfter, startsCovered, onActive, onLock }) {
  let reported = lastTouch;
  const stop = new AbortController();
  const timer = setInterval(check, 500);

  function check() {
    const idle = (now() - lastTouch) / 1000;
    if (idle >= lockAfter) {
      end();
      onLock();
    } else if (idle >= hideAfter && !cover.open) {
      stopwatch.banked += Math.max(0, lastTouch - stopwatch.since);
      for (const dialog of document.querySelectorAll("dialog[open]")) dialog.close("");
      cover.showModal();
      announceChange();
    }
  }

  function touched() {
    check(); // a device that slept ran no timer, and must not take its first touch as activity
    if (stop.signal.aborted) return;
    lastTouch = now();
    if (lastTouch - reported > (lockAfter * 1000) / 10) {
      reported = lastTouch;
      onActive();
    }
  }

  function end() {
    clearInterval(timer);
    stop.abort();
    cover.close();
  }

  const options = { capture: true, passive: true, signal: stop.signal };
  for (const name of ["pointerdown", "keydown", "input", "wheel", "touchmove", "focusin"]) {
    addEventListener(name, (event) => !(name === "focusin" && cover.open) && touched(), options);
  }
  document.addEventListener("visibilitychange", check, options);
  cover.addEventListener("close", () => (stopwatch.since = now()), options);
  cover.addEventListener("submit", announceChange, options);
  if (startsCovered) cover.showModal();
  return end;
}
