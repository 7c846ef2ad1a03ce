// Saves a rating at each change, and leaves the page only once it is saved.

const TYPING_MS = 1000;
const PATIENCE_MS = 15_000;
const form = document.getElementById("rating");
const unsaved = document.getElementById("unsaved");
let queue = Promise.resolve();
let timer;
let isDirty = false;

async function send() {
  if (!isDirty) return;
  isDirty = false;
  const body = new URLSearchParams(new FormData(form));
  const options = { method: "POST", body, keepalive: true, signal: AbortSignal.timeout?.(PATIENCE_MS) };
  const reply = await fetch(location.pathname, options).catch(() => null);
  unsaved.hidden = Boolean(reply?.ok);
  if (!reply?.ok) isDirty = true;
}

/** One at a time, so that an earlier state never overtakes a later one. */
function save() {
  clearTimeout(timer);
  return (queue = queue.then(send));
}

if (form) {
  form.addEventListener("input", ({ target }) => {
    isDirty = true;
    clearTimeout(timer);
    timer = setTimeout(save, target.type === "radio" ? 0 : TYPING_MS);
  });
  form.addEventListener("submit", async (event) => {
    if (!event.submitter) return;
    event.preventDefault();
    const to = event.submitter.value;
    isDirty = true; // the browser may have refilled the form, with no event
    await save();
    if (isDirty) unsaved.scrollIntoView({ block: "center" });
    else location.assign(location.pathname + (to && `?item=${to}`));
  });
  addEventListener("online", save);
  document.addEventListener("visibilitychange", save);
}
