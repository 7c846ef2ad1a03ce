// Every patient's screen: sends what waits, follows the server, and leaves no patient behind.

import { now } from "./clock.js";
import * as idle from "./idle.js";
import * as outbox from "./outbox.js";
import { announceChange } from "./screen.js";
import { Sitting } from "./sitting.js";
import { offerChoices } from "./words.js";

const PULSE_MS = 2000;
const PHONE_PULSE_MS = 5000;
const THANKS_MS = 45_000;

const root = document.documentElement;
const page = document.body.dataset;
const byId = (id) => document.getElementById(id);

let state = page.screen;
let thankedAt = now();
let sitting = null;
let stopWatching = () => {};
let isVouchedFor = false; // a receipt since the last pulse has said that the sitting goes on

const isOver = () => state === "thanks" || state === "stopped";

/** Take the patient off the page, and show this instead. */
function wipe(next) {
  state = page.screen = next;
  stopWatching();
  sitting?.wipe();
  for (const element of document.querySelectorAll("[data-private]")) element.remove();
  const screen = byId(next);
  screen.hidden = false;
  screen.querySelector("h1").focus();
  thankedAt = now();
  announceChange();
}

/** Whether the server would now show something else. `current` is this device's sitting, if any. */
function isOutOfDate(current) {
  const isMine = String(current ?? "") === page.sitting;
  if (state === "home") return false;
  if (state === "paused") return true;
  if (!isOver()) return !isMine;
  if (current) return !isMine;
  return !page.ownDevice && now() - thankedAt > THANKS_MS;
}

function showNetwork(isOffline) {
  if (root.classList.contains("offline") === isOffline) return;
  root.classList.toggle("offline", isOffline);
  announceChange(); // the notice moves everything below it
}

/** Go to what the server shows now. Until that is safe, the page shows nobody. */
async function moveOn() {
  if (document.querySelector("[data-private]")) wipe("paused");
  await outbox.send();
  if (outbox.isFragile()) return false;
  // The server may count a little less idle time than the page did.
  location.replace(state === "paused" && page.sitting ? `${page.home}?locked=${page.sitting}` : page.home);
  return true;
}

async function pulse() {
  const again = () => setTimeout(pulse, page.ownDevice || state === "home" ? PHONE_PULSE_MS : PULSE_MS);
  const sent = outbox.send();
  const asked = state;
  const isKnown = isVouchedFor && state === "questions";
  isVouchedFor = false;
  if (isKnown) return again();
  try {
    if (state !== "questions") await sent; // so that the server knows that this patient is done
    const { sitting: current } = await (await outbox.request(page.pulse)).json();
    showNetwork(current === undefined);
    if (current !== undefined && asked === state && isOutOfDate(current) && (await moveOn())) return;
  } catch {
    showNetwork(true);
  }
  again();
}

function watchIdleness() {
  stopWatching = idle.watch({
    cover: byId("cover"),
    hideAfter: Number(page.hideAfter),
    lockAfter: Number(page.lockAfter),
    onActive: () => sitting?.tap({ kind: "active" }),
    onLock: () => wipe("paused"),
  });
}

async function start() {
  root.classList.add("started");
  // A page kept in memory for Back must not bring an earlier patient with it.
  addEventListener("pagehide", (event) => event.persisted && document.body.replaceChildren());
  addEventListener("pageshow", (event) => event.persisted && location.replace(page.home));
  addEventListener("offline", () => showNetwork(true));
  addEventListener("online", outbox.send);
  // Without the network, a form would lead to the browser's error page, which follows nothing.
  addEventListener("submit", (event) => {
    if (event.target.method === "post" && root.classList.contains("offline")) event.preventDefault();
  });
  addEventListener("receipt", ({ detail: { key, isLive } }) => {
    if (isLive !== undefined) showNetwork(false);
    if (key === sitting?.key) isVouchedFor = isLive;
  });
  addEventListener("outbox", ({ detail: { holds } }) => {
    const isShown = holds && state !== "questions"; // there, the notice of no network says enough
    if (byId("holding").hidden === isShown) announceChange();
    byId("holding").hidden = !isShown;
    root.classList.toggle("unsent", holds);
  });

  offerChoices(page.sitting);
  if (document.querySelector("[data-private]")) watchIdleness();
  if (state === "questions") {
    sitting = new Sitting(byId("sitting"), outbox, (ending) => {
      root.classList.add("unsent"); // until the outbox says otherwise
      wipe(ending);
      outbox.send();
    });
    await sitting.start();
  }
  pulse();
}

if (root.classList.contains("js")) start();
