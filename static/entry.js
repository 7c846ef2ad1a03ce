// Entering a form without the mouse: one key chooses an answer and goes to the next item.

import { holds } from "./patient/conditions.js";

const form = document.querySelector("form.entry");
const rows = [...form.querySelectorAll(".row")];
const save = document.getElementById("save");
let isUnsaved = "unsaved" in form.dataset;

const chosen = (row) => row.querySelector(":checked, input:not([type=radio]), textarea");
const answerOf = (row) => chosen(row)?.value.trim() || null;

/** An item that the answers so far do not call for is hidden, unless it has an answer itself. */
function refresh() {
  const counted = new Map();
  for (const row of rows) {
    const { item, condition } = row.dataset;
    const isAsked = !condition || holds(JSON.parse(condition), counted);
    if (isAsked) counted.set(item, answerOf(row));
    row.hidden = !isAsked && answerOf(row) === null;
  }
  const answered = [...counted.values()].filter(Boolean).length;
  document.getElementById("tally").textContent = `${answered} of ${counted.size} answered`;
}

function moveOn(from) {
  const next = rows.slice(rows.indexOf(from) + 1).find((row) => !row.hidden);
  const target = next ? (chosen(next) ?? next.querySelector("input")) : save;
  target.focus({ preventScroll: true });
  target.select?.(); // so that typing replaces what is there
  target.scrollIntoView({ block: "center" });
}

function changed() {
  isUnsaved = true;
  refresh();
}

form.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (!target.matches("input, select") || event.ctrlKey || event.metaKey || event.altKey) return;
  const row = target.closest(".row");
  const options = target.type === "radio" ? [...row.querySelectorAll("input")] : [];
  const keyed = options.find((option) => option.dataset.key.toLowerCase() === key.toLowerCase());
  if (keyed || (options.length && ["Backspace", "Delete"].includes(key))) {
    for (const option of options) option.checked = option === keyed;
    changed();
  }
  if (keyed || key === "Enter") {
    event.preventDefault();
    moveOn(["sure", "place"].includes(target.name) ? rows.at(-1) : row);
  }
});
form.addEventListener("input", changed);
form.addEventListener("submit", () => (isUnsaved = false));
addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());

refresh();
const fault = form.querySelector(".faulty :is(input, select, textarea), [name=sure]");
if (fault || !form.elements.day.value) (fault ?? form.elements.day).focus();
else moveOn(rows[rows.findIndex((row) => !row.hidden && answerOf(row) === null) - 1]);
