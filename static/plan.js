// Adds rows to the analysis plan, moves its endpoints, and shows only the fields that a
// hypothesis's kind needs.

const ends = JSON.parse(document.getElementById("ends").textContent);

function fit(row) {
  const [kind, variable] = row.querySelector(".test select").value.split(":");
  const offered = ends[`${kind}:${variable}`];
  for (const end of row.querySelectorAll(":is(.first, .second) select")) {
    const held = end.value;
    end.replaceChildren(new Option(), ...(offered ?? []).map(([value, label]) => new Option(label, value)));
    end.value = held;
    end.closest(".field").classList.toggle("unused", !offered);
  }
  const at = row.querySelector(".at select");
  const takesAt = kind === "comparator" || kind === "group";
  if (!takesAt) at.value = "";
  at.closest(".field").classList.toggle("unused", !takesAt);
}

for (const row of document.querySelectorAll(".plan-row.hypotheses")) fit(row);
addEventListener("change", ({ target }) => target.closest(".test") && fit(target.closest(".plan-row")));

const cards = document.querySelector('[data-rows="endpoints"]');

// Buttons take the place of the typed positions, which follow the order on the page.
function number() {
  [...cards.children].forEach((card, index) => {
    card.querySelector(".position input").value = index + 1;
    card.querySelector(".position").hidden = true;
    for (const button of card.querySelectorAll("[data-move]")) {
      button.hidden = cards.children.length < 2;
      button.disabled = !neighbour(card, button);
    }
  });
}

function neighbour(card, button) {
  return button.dataset.move === "up" ? card.previousElementSibling : card.nextElementSibling;
}

cards.addEventListener("click", ({ target }) => {
  if (!target.dataset.move) return;
  const card = target.closest(".endpoint");
  card[target.dataset.move === "up" ? "after" : "before"](neighbour(card, target));
  number();
  (target.disabled ? card.querySelector("[data-move]:enabled") : target).focus();
  target.scrollIntoView({ block: "nearest" });
});

// An empty card is for browsers with no script. Here a button adds one.
for (const card of cards.querySelectorAll("[data-empty]")) card.remove();
number();

for (const button of document.querySelectorAll("[data-add-row]")) {
  const key = button.dataset.addRow;
  const total = document.getElementById(`id_${key}-TOTAL_FORMS`);
  const rows = document.querySelector(`[data-rows="${key}"]`);
  button.hidden = false;
  button.addEventListener("click", () => {
    const blank = document.getElementById(`${key}-row`).innerHTML;
    rows.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", total.value++));
    if (key === "hypotheses") fit(rows.lastElementChild);
    if (key === "endpoints") number();
    rows.lastElementChild.querySelector('[type="text"], select').focus();
  });
}
