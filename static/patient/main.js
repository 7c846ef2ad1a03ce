// Every patient's screen: sends what waits, follows the server, and leaves no patient behind.

import * as idle from "./idle.js";
import * as outbox from "./outbox.js";
import { Sitting } from "./sitting.js";
import { offerChoices } from "./words.js";

const PULSE_MS = 2000;
const PHONE_PULSE_MS = 5000;
const THANKS_MS = 45_000;

const page = document.body.dataset;
const byId = (id) => document.getElementById(id);

let state = page.screen;
let thankedAt = Date.now();
let sitting = null;
let stopWatching = () => {};
let isVouchedFor = false; // a receipt since the last pulse has said that the sitting goes on

/** Take the patient off the page, and show this instead. */
function wipe(next) {
  state = next;
  stopWatching();
  sitting?.wipe();
  for (const element of document.querySelectorAll("[data-private]")) element.remove();
  const screen = byId(next);
  screen.hidden = false;
  screen.querySelector("h1").focus();
  thankedAt = Date.now();
}

/** Whether the server would now show something else. `current` is this device's sitting, if any. */
function isOutOfDate(current) {
  const isMine = String(current ?? "") === page.sitting;
  if (state === "home") return false;
  if (state === "paused") return true;
  if (state !== "thanks") return !isMine;
  if (current) return !isMine;
  return !page.ownDevice && Date.now() - thankedAt > THANKS_MS;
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
    if (current !== undefined && asked === state && isOutOfDate(current) && !outbox.isFragile()) {
      await sent;
      return location.replace(page.home);
    }
  } catch {
    // Without the network, the page carries on as it is.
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
  // A page kept in memory for Back must not bring an earlier patient with it.
  addEventListener("pagehide", (event) => event.persisted && document.body.replaceChildren());
  addEventListener("pageshow", (event) => event.persisted && location.replace(page.home));
  addEventListener("online", outbox.send);
  addEventListener("receipt", ({ detail }) => {
    if (detail.key === sitting?.key) isVouchedFor = detail.isLive;
  });
  addEventListener("outbox", ({ detail: { holds } }) => {
    // While answering, a lost network is nothing that the patient need worry about.
    byId("holding").hidden = !holds || state === "questions";
    if (byId("done")) byId("done").hidden = holds;
  });

  offerChoices(page.sitting);
  if (state === "questions" || state === "confirm") watchIdleness();
  if (state === "questions") {
    sitting = new Sitting(byId("sitting"), outbox, () => {
      wipe("thanks");
      byId("done").hidden = true; // until the outbox is empty: it leads to a page from the server
      outbox.send();
    });
    await sitting.start();
  }
  pulse();
}

if (document.documentElement.classList.contains("js")) start();
