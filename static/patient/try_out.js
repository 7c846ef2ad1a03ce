// Staff trying a questionnaire. It is the patient's own sitting, with no outbox behind it: the
// answers stay in memory, and are posted once to be scored.

import { Sitting } from "./sitting.js";
import { offerChoices } from "./words.js";

const form = document.getElementById("tried");
const answers = new Map();
const outbox = {
  waiting: async () => [],
  add: ({ tap }) => tap.kind === "answer" && answers.set(tap.item, tap.value),
};

function score() {
  for (const [item, value] of answers) {
    const field = { type: "hidden", name: `item-${item}`, value: value ?? "" };
    form.append(Object.assign(document.createElement("input"), field));
  }
  form.submit();
}

if (document.documentElement.classList.contains("js")) {
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  offerChoices("");
  new Sitting(document.getElementById("sitting"), outbox, score).start();
}
