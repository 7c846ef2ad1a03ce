// Taps wait here until the server has them, and are then wiped.
//
// They are kept in IndexedDB, which works over plain HTTP and, unlike localStorage, can be made to
// reach the disk before it reports success. A tap holds codes and the sitting's write-only key, and
// nothing that names the patient. If storage fails, taps wait in memory instead.

const MOST_AT_ONCE = 500;
const PATIENCE_MS = 10_000;

const inMemory = [];
let writing = Promise.resolve();
let sending = null;

const database = new Promise((resolve, reject) => {
  const request = indexedDB.open("candor", 1);
  request.onupgradeneeded = () =>
    request.result.createObjectStore("taps", { keyPath: "id", autoIncrement: true });
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

async function inStore(mode, act) {
  const transaction = (await database).transaction("taps", mode, { durability: "strict" });
  const request = act(transaction.objectStore("taps"));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request?.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** Every tap not yet known to be safe, oldest first. */
export async function waiting() {
  await writing;
  const stored = await inStore("readonly", (store) => store.getAll()).catch(() => []);
  return [...stored, ...inMemory];
}

/** Whether leaving the page now would lose a tap. */
export const isFragile = () => inMemory.length > 0;

export function add(entry) {
  writing = writing.then(async () => {
    try {
      if (isFragile()) inMemory.push(entry); // behind the others, to keep the order
      else await inStore("readwrite", (store) => store.add(entry));
    } catch {
      inMemory.push(entry);
    }
  });
  send();
}

async function forget(entries) {
  const stored = entries.filter((entry) => entry.id);
  if (stored.length) await inStore("readwrite", (store) => stored.forEach(({ id }) => store.delete(id)));
  inMemory.splice(0, Infinity, ...inMemory.filter((entry) => !entries.includes(entry)));
}

export function request(address, options = {}) {
  const abandon = new AbortController();
  setTimeout(() => abandon.abort(), PATIENCE_MS);
  return fetch(address, { ...options, cache: "no-store", signal: abandon.signal });
}

/** Whether the server took them. It numbers taps by page, so sending one twice does no harm. */
async function deliver(entries) {
  const [{ key, page }] = entries;
  const taps = entries.map((entry) => entry.tap);
  const answer = await request(document.body.dataset.taps, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ key, page, sent_at: Date.now() / 1000, taps }),
  });
  // Only Candor's own receipt counts: a Wi-Fi sign-in page also answers 200.
  const { received, is_live: isLive } = answer.ok ? await answer.json() : {};
  dispatchEvent(new CustomEvent("receipt", { detail: { key, isLive } }));
  const safe = entries.filter((entry) => entry.tap.number <= received);
  await forget(safe);
  return safe.length === entries.length;
}

async function drain() {
  const stuck = new Set(); // one sitting that is refused must not hold up the others
  for (;;) {
    const rest = (await waiting()).filter((entry) => !stuck.has(entry.key));
    if (!rest.length) return;
    const batch = rest.filter((entry) => entry.page === rest[0].page).slice(0, MOST_AT_ONCE);
    if (!(await deliver(batch))) stuck.add(batch[0].key);
  }
}

/** Try to send what waits, then announce whether any answer is left. Never rejects. */
export function send() {
  sending ??= drain()
    .catch(() => {}) // the network is away; the next pulse tries again
    .then(waiting)
    .then((left) => {
      sending = null;
      const holds = left.some(({ tap }) => tap.kind === "answer" || tap.kind === "submit");
      dispatchEvent(new CustomEvent("outbox", { detail: { holds } }));
    });
  return sending;
}

addEventListener("beforeunload", (event) => isFragile() && event.preventDefault());
