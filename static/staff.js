// What every staff page does: sort a table, ask before a drastic step, and keep nothing in history.

// A page kept in memory for Back would show patients to whoever holds the device next.
addEventListener("pagehide", (event) => event.persisted && document.body.replaceChildren());
addEventListener("pageshow", (event) => event.persisted && location.reload());

// A part that refreshes itself after a sign-out gets the sign-in page: go there.
addEventListener("htmx:beforeSwap", ({ detail }) => {
  const [asked, got] = [detail.pathInfo.finalRequestPath, detail.xhr.responseURL];
  if (new URL(asked, location).pathname !== new URL(got).pathname) {
    detail.shouldSwap = false;
    location.reload();
  }
});

// A part does not refresh while someone is working in it.
addEventListener("htmx:beforeRequest", (event) => {
  const part = event.target;
  const isInUse =
    part.querySelector(":focus-visible, :active, details[open]") ||
    [...part.querySelectorAll(".scroll")].some((table) => table.scrollLeft > 0);
  if (part.getAttribute("hx-trigger")?.startsWith("every") && isInUse) event.preventDefault();
});

const DOUBLE_CLICK_MS = 2000;
let sentAt = 0;

addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  if (!event.defaultPrevented) sentAt = Date.now();
});

// A part does not refresh between the two clicks of a double click, or the second would send a new form.
addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (Date.now() - sentAt < DOUBLE_CLICK_MS) detail.shouldSwap = false;
});

addEventListener("click", (event) => event.target.closest("[data-print]") && print());

const order = new Intl.Collator(undefined, { numeric: true });

function sortBy(heading) {
  const direction = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.ariaSort = null;
  heading.ariaSort = direction > 0 ? "ascending" : "descending";
  const key = ({ cells: { [heading.cellIndex]: cell } }) => cell.dataset.sort ?? cell.textContent.trim();
  const [body] = heading.closest("table").tBodies;
  body.append(...[...body.rows].sort((a, b) => direction * order.compare(key(a), key(b))));
}

for (const heading of document.querySelectorAll("table[data-sortable] thead th")) {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  button.addEventListener("click", () => sortBy(heading));
  heading.append(button);
}
