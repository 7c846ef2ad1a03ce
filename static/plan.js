// Adds rows to the analysis plan, and shows only the fields that a hypothesis's kind needs.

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

for (const button of document.querySelectorAll("[data-add-row]")) {
  const key = button.dataset.addRow;
  const total = document.getElementById(`id_${key}-TOTAL_FORMS`);
  const rows = document.querySelector(`[data-rows="${key}"]`);
  button.hidden = false;
  button.addEventListener("click", () => {
    const blank = document.getElementById(`${key}-row`).innerHTML;
    rows.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", total.value++));
    if (key === "hypotheses") fit(rows.lastElementChild);
    rows.lastElementChild.querySelector("select").focus();
  });
}
