// Every patient's screen: sends unsent taps, follows the server, and clears the last patient.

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
let isAsking = false;
let isLocked = false;
let isVouchedFor = false; // a receipt since the last pulse has said that the sitting goes on

const isOver = () => state === "thanks" || state === "stopped";

/** Take the patient off the page, and show this instead. */
function wipe(next) {
  state = page.screen = next;
  stopWatching();
  sitting?.wipe();
  for (const element of document.querySelectorAll("[data-private]")) element.remove();
  const screen = byId(isOver() ? "thanks" : next);
  for (const part of screen.querySelectorAll("[data-ending]")) part.hidden = part.dataset.ending !== next;
  screen.hidden = false;
  screen.querySelector("h1:not([hidden])").focus();
  thankedAt = now();
  announceChange();
}

/** Whether the server would now show something else. `current` is this device's sitting, if any. */
function isOutOfDate({ sitting: current, changed_at: changedAt }) {
  const isMine = String(current ?? "") === page.sitting;
  if (state === "home") return false;
  if (state === "paused") return true;
  if (!isOver()) return !isMine || (state === "questions" && changedAt > Number(page.madeAt));
  if (current) return !isMine;
  return !page.ownDevice && now() - thankedAt > THANKS_MS;
}

function showNetwork(isOffline) {
  if (root.classList.contains("offline") === isOffline) return;
  root.classList.toggle("offline", isOffline);
  announceChange(); // the notice moves everything below it
}

/** Ask the server which sitting this device should show. Returns null if it does not answer. */
async function askServer() {
  const heard = await outbox.request(page.pulse).then((answer) => answer.json()).catch(() => null);
  showNetwork(heard?.sitting === undefined);
  return heard?.sitting === undefined ? null : heard;
}

/** A form sent with no network leads to the browser's error page, which follows nothing. */
async function sendOnceHeard(event) {
  const { target: form, submitter } = event;
  if (form.method !== "post" || event.defaultPrevented) return;
  event.preventDefault();
  if (isAsking) return;
  isAsking = true;
  if (await askServer()) {
    if (submitter?.name) {
      form.append(Object.assign(document.createElement("input"), { type: "hidden", name: submitter.name }));
    }
    form.submit();
  }
  isAsking = false;
}

/** Go to what the server shows now. Until that is safe, the page shows nobody. */
async function moveOn() {
  if (document.querySelector("[data-private]")) wipe("paused");
  await outbox.send();
  if (outbox.isFragile()) return false;
  // The server may count a little less idle time than the page did.
  location.replace(isLocked ? `${page.home}?locked=${page.sitting}` : page.home);
  return true;
}

async function pulse() {
  const again = () => setTimeout(pulse, page.ownDevice || state === "home" ? PHONE_PULSE_MS : PULSE_MS);
  const sent = outbox.send();
  const asked = state;
  const isKnown = isVouchedFor && state === "questions";
  isVouchedFor = false;
  if (isKnown) return again();
  if (state !== "questions") await sent; // so that the server knows that this patient is done
  const heard = await askServer();
  if (heard && asked === state && isOutOfDate(heard) && (await moveOn())) return;
  again();
}

function watchIdleness() {
  stopWatching = idle.watch({
    cover: byId("cover"),
    hideAfter: Number(page.hideAfter),
    lockAfter: Number(page.lockAfter),
    startsCovered: Boolean(page.covered),
    onActive: () => sitting?.tap({ kind: "active" }),
    onLock: () => {
      isLocked = true;
      wipe("paused");
    },
  });
}

async function start() {
  root.classList.add("started");
  // A page kept in memory for Back must not bring an earlier patient with it.
  addEventListener("pagehide", (event) => event.persisted && document.body.replaceChildren());
  addEventListener("pageshow", (event) => event.persisted && location.replace(page.home));
  addEventListener("offline", () => showNetwork(true));
  addEventListener("online", outbox.send);
  addEventListener("submit", sendOnceHeard);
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
