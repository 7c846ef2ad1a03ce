// The server's time, kept on the page in milliseconds since 1970. The device's clock may be wrong.
//
// The browser's steady timer cannot be set, but may stand still while the device sleeps. The
// device's own clock counts sleep, but can be set. So the time is known between two bounds.

const requested = performance.getEntriesByType("navigation")[0]?.requestStart ?? 0;
const madeAt = Number(document.body.dataset.madeAt) * 1000 || Date.now();
const started = performance.now();

let last = { steady: started, device: Date.now() };
let elapsed = started - requested;

/** The earliest that the server's time can be. It orders one page's taps before the next page's. */
export const earliest = () => madeAt + performance.now() - started;

/**
 * Never too early, as each step counts whichever clock moved further. So a tap may be held for
 * review without need, but is not filed under a patient who had been taken off the device.
 */
export function now() {
  const read = { steady: performance.now(), device: Date.now() };
  const [steady, device] = [read.steady - last.steady, read.device - last.device];
  // The two are rounded differently, and always taking the larger would add that up.
  elapsed += device > steady + 1000 ? device : steady;
  last = read;
  return madeAt + elapsed;
}
