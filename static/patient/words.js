// The page's language and text size. Every language is already here, so neither needs the network.

import { announceChange } from "./screen.js";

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

/** Set the text size, on this page and in the forms that lead to the next. */
export function resize(step) {
  if (step) root.dataset.size = step;
  else delete root.dataset.size;
  for (const field of document.getElementsByName("size")) field.value = step;
}

/**
 * Make the language and text size buttons work. The server remembers what a patient chose. Until
 * it has been told, the tab remembers it, for one sitting only.
 */
export function offerChoices(sitting) {
  const stored = recall();
  const chosen = sitting && stored?.sitting === sitting ? stored : { sitting };
  if (chosen !== stored) remember(null);
  if (chosen.size !== undefined) resize(chosen.size);
  if (chosen.language) speak(chosen.language);

  const choose = (choice) => {
    if (sitting) remember(Object.assign(chosen, choice));
    announceChange();
  };
  document.getElementById("text-size").addEventListener("click", () => {
    const size = (Number(root.dataset.size ?? 0) + 1) % SIZES;
    resize(size);
    dispatchEvent(new CustomEvent("textsize", { detail: size }));
    choose({ size });
  });
  for (const button of document.querySelectorAll(".languages button")) {
    button.addEventListener("click", (event) => {
      event.preventDefault();
      speak(button.value);
      choose({ language: button.value });
    });
  }
}

function recall() {
  try {
    return JSON.parse(sessionStorage.getItem("choices"));
  } catch {
    return null; // a browser can forbid all storage
  }
}

function remember(chosen) {
  try {
    if (chosen) sessionStorage.setItem("choices", JSON.stringify(chosen));
    else sessionStorage.removeItem("choices");
  } catch {
    // The choice then lasts until the next page.
  }
}
