// Typing counts as activity, though it sends nothing. An idle page is closed,
// unless it is an editor: that shows no patient, and holds work that would be lost.

const { idleAfter, presence } = document.querySelector("[data-idle-after]").dataset;
const notice = document.getElementById("signed-out");
const halfTheWait = () => Date.now() + idleAfter * 500;

let wasUsed = false;
let sureUntil = halfTheWait();

async function isSignedIn(isActive) {
  const headers = isActive ? {} : { "HX-Request": "true" };
  const reply = await fetch(presence, { headers }).catch(() => null);
  if (reply?.redirected) {
    sureUntil = 0;
    if (notice) notice.hidden = false;
    else location.assign(`${new URL(reply.url).pathname}?next=${encodeURIComponent(location.pathname)}`);
  }
  if (reply?.status !== 204) return false;
  if (isActive) sureUntil = halfTheWait();
  if (notice) notice.hidden = true;
  // Signing in again makes the page's own token stale.
  for (const field of document.getElementsByName("csrfmiddlewaretoken")) field.value = reply.headers.get("X-CSRFToken");
  return true;
}

for (const type of ["keydown", "pointerdown", "wheel"]) {
  addEventListener(type, () => (wasUsed = true), { passive: true });
}

setInterval(() => {
  isSignedIn(wasUsed);
  wasUsed = false;
}, Math.min(60, idleAfter / 4) * 1000);

// An editor is sent only to a server that will take it: a redirect would drop what was typed.
async function holdBack(event) {
  if (Date.now() < sureUntil || !event.target.contains(notice)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (await isSignedIn(true)) event.target.requestSubmit(event.submitter);
  else notice.hidden = false;
}

addEventListener("submit", holdBack, { capture: true });
