// The device's disk, where taps outlive a reload or a restart.
//
// It is IndexedDB, which works over plain HTTP and, unlike localStorage, can be made to reach the
// disk before it reports success. Safari drops the connection when a tab sleeps, and sometimes
// never answers, so a failure of any kind closes the connection and the next use opens another.

const PATIENCE_MS = 3000;

let connection = null;

function open() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("candor", 1);
    request.onupgradeneeded = () =>
      request.result.createObjectStore("taps", { keyPath: "id", autoIncrement: true });
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function transact(change) {
  const transaction = (await (connection ??= open())).transaction("taps", "readwrite", {
    durability: "strict",
  });
  const store = transaction.objectStore("taps");
  const reading = store.getAll();
  reading.onsuccess = () => change(reading.result, store);
  return new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}

async function attempt(change) {
  let timer;
  const giveUp = new Promise((_, reject) => (timer = setTimeout(reject, PATIENCE_MS)));
  try {
    await Promise.race([transact(change), giveUp]);
    return true;
  } catch {
    connection?.then((database) => database.close()).catch(() => {});
    connection = null;
    return false;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Call `change(rows, store)` with every stored row, in one transaction. Returns whether that
 * reached the disk. It is tried twice, so `change` must be safe to repeat.
 */
export async function update(change) {
  return (await attempt(change)) || attempt(change);
}
