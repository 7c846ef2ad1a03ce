// One tablet for the stateful test of devices. Each page load is a new frame, which runs the real
// outbox, store, clock and questions on the real IndexedDB. The test stands in for main.js, and
// decides what becomes of each request, of the clocks and of the storage.

const bench = (window.bench = { requests: [], taps: [], connections: [], busy: 0 });
let frame = null;

const nextTask = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(null);
  });

/** Wait until the page has nothing left to do but wait for the network. */
async function rest() {
  for (let quiet = 0; quiet < 3; quiet = bench.busy ? 0 : quiet + 1) {
    await (bench.busy ? new Promise((resolve) => setTimeout(resolve, 1)) : nextTask());
  }
}

function untilAny(target, events) {
  bench.busy += 1;
  for (const name of events) target.addEventListener(name, () => (bench.busy -= 1));
  return target;
}

/** Give a frame the test's clocks, network and storage. */
function rig(inside) {
  const loadedAt = bench.steady;
  inside.Date.now = () => bench.device;
  inside.performance.now = () => bench.steady - loadedAt;
  inside.performance.getEntriesByType = () => [];
  inside.setTimeout = () => 0; // so that a busy machine times nothing out
  inside.fetch = (_, { body }) =>
    new inside.Promise((resolve, reject) => bench.requests.push({ body, resolve, reject }));
  const { open } = inside.IDBFactory.prototype;
  const { transaction } = inside.IDBDatabase.prototype;
  inside.IDBFactory.prototype.open = function (...given) {
    if (bench.isBroken) throw new Error("The storage is broken.");
    const request = untilAny(open.apply(this, given), ["success", "error"]);
    request.addEventListener("success", () => bench.connections.push(request.result));
    return request;
  };
  inside.IDBDatabase.prototype.transaction = function (store, mode) {
    if (bench.isBroken) throw new Error("The storage is broken.");
    return untilAny(transaction.call(this, store, mode), ["complete", "abort"]);
  };
}

function dropConnections() {
  for (const connection of bench.connections.splice(0)) connection.close();
}

function closePage() {
  dropConnections();
  frame?.remove();
  Object.assign(bench, { requests: [], busy: 0, outbox: null, sitting: null });
}

async function wipeStorage() {
  dropConnections();
  await new Promise((resolve) => (indexedDB.deleteDatabase("candor").onsuccess = resolve));
}

/** The question on the screen, or else the review, is answered with one move of the patient's. */
async function move(page, { kind, value }) {
  const click = (selector) => page.querySelector(selector).click();
  const reply = async (answer) => {
    const dialog = page.querySelector("dialog[open]");
    if (!dialog) return;
    const closed = new Promise((resolve) => dialog.addEventListener("close", resolve));
    dialog.close(dialog.querySelector(`[value=${answer}]:not([hidden])`) ? answer : "");
    await closed;
    await nextTask();
  };
  const box = page.querySelector(".current input, .current textarea");
  const type = (text) => {
    box.value = text;
    box.dispatchEvent(new Event("input", { bubbles: true }));
  };
  if (kind === "back") return click("#back");
  if (kind === "stop") return click("#stop"), reply("leave");
  if (box && kind === "skip") type("");
  else if (box?.matches("textarea") && kind === "essay") {
    for (let n = 0; n < 8; n += 1) type(`${value} ${"疲".repeat(19_000 + n)}\ud83d`);
  } else if (box && kind !== "next") type(value);
  click("#next");
  await reply("skip");
}

Object.assign(bench, {
  async switchOn(now) {
    closePage();
    await wipeStorage();
    Object.assign(bench, { steady: 0, device: now, isBroken: false, taps: [] });
  },

  /** With `isReleased`, the page has the outbox of release 0.1.0 and makes taps as that did. */
  async load(html, isReleased) {
    closePage();
    frame = Object.assign(document.createElement("iframe"), { srcdoc: html });
    await new Promise((resolve) => document.body.appendChild(frame).addEventListener("load", resolve));
    const inside = frame.contentWindow;
    rig(inside);
    const load = (name) => inside.eval(`import("${location.origin}/${name}.js")`);
    const [outbox, clock, { Sitting }] = await Promise.all(
      [isReleased ? "released/0.1.0-outbox" : "patient/outbox", "patient/clock", "patient/sitting"].map(load),
    );
    Object.assign(bench, { outbox, clock });
    const add = (entry) => {
      const { earliest, latest, reviewed, is_skip: isSkip, ...released } = entry.tap;
      bench.taps.push(JSON.stringify({ ...entry, tap: { ...entry.tap, is_skip: isSkip && !isReleased } }));
      outbox.add(isReleased ? { ...entry, tap: released } : entry);
    };
    const element = inside.document.getElementById("sitting");
    if (element) {
      bench.sitting = new Sitting(element, { waiting: outbox.waiting, add }, () => (bench.sitting = null));
      await bench.sitting.start();
    }
    await bench.pulse();
  },

  /** Returns the taps that the moves made, each as JSON. */
  async act(moves) {
    for (const each of moves) if (bench.sitting) await move(frame.contentDocument, each);
    await rest();
    return bench.taps.splice(0);
  },

  /** Returns the body of the request that is under way, if there is one. */
  async pulse() {
    bench.outbox.send();
    await rest();
    return bench.requests[0]?.body ?? null;
  },

  /** End the request that is under way. With no status, it fails as a lost one does. */
  async answer(status, text) {
    const { resolve, reject } = bench.requests.shift();
    if (status) resolve({ ok: status === 200, json: async () => JSON.parse(text) });
    else reject(new TypeError("The network is away."));
    await rest();
  },

  tick(steady, device) {
    bench.steady += steady * 1000;
    bench.device += device * 1000;
    bench.clock?.now(); // as the page's watch for idleness does
  },

  async storage(fault) {
    if (fault === "wiped") await wipeStorage();
    else if (fault === "dropped") dropConnections();
    else bench.isBroken = fault === "broken";
  },

  isFragile: () => bench.outbox.isFragile(),
  countUnsent: async () => (await bench.outbox.waiting()).length,
});
