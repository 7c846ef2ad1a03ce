// Taps wait here until the server has them, and are then wiped.
//
// Each is kept in memory and on the disk, so losing either loses nothing. An entry holds codes and
// the sitting's write-only key, and nothing that names the patient.

import * as store from "./store.js";

const MOST_AT_ONCE = 500;
const MOST_CHARACTERS_AT_ONCE = 100_000; // well within what the server and any usual proxy take
const PATIENCE_MS = 10_000;

const unsent = new Map(); // by name, in the order in which they are sent
const acknowledged = new Set();
let onDisk = new Set();
let saving = Promise.resolve();
let isSaveQueued = false;
let sending = null;

const nameOf = ({ key, page, tap }) => `${key} ${page} ${tap.number}`;

/** Make the disk agree with memory, and take over the taps that other pages left there. */
async function reconcile() {
  isSaveQueued = false;
  let written;
  const isSaved = await store.update((rows, disk) => {
    const stored = new Map();
    for (const row of rows) {
      if (acknowledged.has(nameOf(row))) disk.delete(row.id);
      else stored.set(nameOf(row), row);
    }
    const fresh = [...unsent].filter(([name]) => !stored.has(name));
    for (const [, { key, page, tap }] of fresh) disk.add({ key, page, tap });
    unsent.clear();
    for (const [name, entry] of [...stored, ...fresh]) unsent.set(name, entry);
    written = new Set(unsent.keys());
  });
  if (isSaved) onDisk = written;
}

function save() {
  if (!isSaveQueued) saving = saving.then(reconcile);
  isSaveQueued = true;
  return saving;
}

/** Every tap not yet known to be safe, oldest first. */
export async function waiting() {
  await save();
  return [...unsent.values()];
}

/** Whether leaving the page now would lose a tap. */
export const isFragile = () => [...unsent.keys()].some((name) => !onDisk.has(name));

export function add(entry) {
  unsent.set(nameOf(entry), entry);
  send();
}

export function request(address, options = {}) {
  const abandon = new AbortController();
  setTimeout(() => abandon.abort(), PATIENCE_MS);
  return fetch(address, { ...options, cache: "no-store", signal: abandon.signal });
}

/** Send taps, and return whether the server took them. Sending a tap twice does no harm. */
async function deliver(entries) {
  const [{ key, page }] = entries;
  const taps = entries.map((entry) => entry.tap);
  const answer = await request(document.body.dataset.taps, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ key, page, sent_at: Date.now() / 1000, taps }),
  });
  // Only Candor's own receipt counts: a Wi-Fi sign-in page also answers 200.
  const { received, ahead = [], is_live: isLive } = answer.ok ? await answer.json() : {};
  dispatchEvent(new CustomEvent("receipt", { detail: { key, isLive } }));
  const safe = entries.filter(({ tap }) => tap.number <= received || ahead.includes(tap.number));
  for (const name of safe.map(nameOf)) {
    acknowledged.add(name);
    unsent.delete(name);
  }
  return safe.length === entries.length;
}

/** The first entry, and as many more from its page as fit in one request. */
function firstBatch([first, ...others]) {
  const batch = [first];
  let size = JSON.stringify(first.tap).length;
  for (const entry of others.filter(({ key, page }) => key === first.key && page === first.page)) {
    size += JSON.stringify(entry.tap).length;
    if (size > MOST_CHARACTERS_AT_ONCE || batch.length === MOST_AT_ONCE) break;
    batch.push(entry);
  }
  return batch;
}

async function drain() {
  const refused = new Set(); // one sitting that is refused must not hold up the others
  for (;;) {
    const rest = (await waiting()).filter((entry) => !refused.has(entry.key));
    if (!rest.length) return;
    if (!(await deliver(firstBatch(rest)))) refused.add(rest[0].key);
  }
}

/** Try to send what waits, then announce whether any answer is left. Never rejects. */
export function send() {
  save(); // also while a request is under way, since the disk may have lost what it had
  sending ??= drain()
    .catch(() => {}) // the network is away; the next pulse tries again
    .then(() => {
      sending = null;
      const holds = [...unsent.values()].some(({ tap }) => ["answer", "submit"].includes(tap.kind));
      dispatchEvent(new CustomEvent("outbox", { detail: { holds } }));
    });
  return sending;
}

addEventListener("beforeunload", (event) => isFragile() && event.preventDefault());
