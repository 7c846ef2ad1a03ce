// Keeps the frame beside the instrument editor in step with what is being typed.

const PAUSE_MS = 250;

const frame = document.querySelector(".preview iframe");
const form = frame.closest("form");
let timer = null;
let asking = null;

async function refresh() {
  asking?.abort();
  asking = new AbortController();
  try {
    const reply = await fetch(frame.src, { method: "POST", body: new FormData(form), signal: asking.signal });
    if (!reply.ok || reply.redirected) return;
    const { body, documentElement: { lang, dir } } = new DOMParser().parseFromString(await reply.text(), "text/html");
    Object.assign(frame.contentDocument.documentElement, { lang, dir });
    frame.contentDocument.body.replaceWith(body);
  } catch {
    // The next keystroke asks again.
  }
}

function soon() {
  clearTimeout(timer);
  timer = setTimeout(refresh, PAUSE_MS);
}

form.addEventListener("input", soon);
// The preview turns to the language that is being typed.
form.addEventListener("focusin", ({ target }) => {
  const menu = form.elements.preview;
  if (menu && target.lang && target.lang !== menu.value) {
    menu.value = target.lang;
    soon();
  }
});
