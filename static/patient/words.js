// The page's language and text size. Every language is already here, so neither needs the network.

const books = JSON.parse(document.getElementById("phrasebooks").textContent);
const root = document.documentElement;
const SIZES = 3;

function fill(span) {
  const book = books[root.lang];
  if (span.dataset.wording) {
    span.textContent = book.wording[span.dataset.wording];
  } else {
    span.textContent = text(span.dataset.say, JSON.parse(span.dataset.values ?? "{}"));
    span.lang = book.phrases_language;
  }
  return span;
}

export function text(key, values = {}) {
  return books[root.lang].phrases[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

/** One of Candor's phrases, as an element that follows the language. */
export function phrase(key, values = {}) {
  const span = document.createElement("span");
  Object.assign(span.dataset, { say: key, values: JSON.stringify(values) });
  span.dir = "ltr";
  return fill(span);
}

export function speak(language) {
  if (!(language in books)) return;
  root.lang = language;
  root.dir = books[language].direction;
  document.title = text("title");
  document.querySelectorAll("[data-say], [data-wording]").forEach(fill);
  for (const control of document.getElementsByName("language")) {
    if (control.type === "hidden") control.value = language;
    else control.setAttribute("aria-pressed", control.value === language);
  }
  dispatchEvent(new CustomEvent("language", { detail: language }));
}

function setSize(step) {
  if (step) root.dataset.size = step;
  else delete root.dataset.size;
}

/** The size is remembered for one sitting, so the next patient starts afresh. */
export function offerChoices(sitting) {
  const remembered = (sessionStorage.getItem("size") ?? "").split(":");
  if (sitting && remembered[0] === sitting) setSize(Number(remembered[1]));
  else sessionStorage.removeItem("size");
  document.getElementById("text-size").addEventListener("click", () => {
    const step = (Number(root.dataset.size ?? 0) + 1) % SIZES;
    setSize(step);
    if (sitting) sessionStorage.setItem("size", `${sitting}:${step}`);
  });
  for (const button of document.querySelectorAll(".languages button")) {
    button.addEventListener("click", (event) => {
      event.preventDefault();
      speak(button.value);
    });
  }
}
