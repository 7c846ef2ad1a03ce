// The way through a sitting. Each step shows at once; its tap goes to the outbox and follows later.

import { stopwatch } from "./idle.js";
import { Part } from "./part.js";
import { phrase, speak } from "./words.js";

const byId = (id) => document.getElementById(id);

function ask(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }),
  );
}

export class Sitting {
  #taps = 0;
  #question = null; // null on the review
  #isRevisiting = false;

  /** `onEnd` is called when the patient has sent the last part, or stopped. */
  constructor(element, outbox, onEnd) {
    Object.assign(this, { element, outbox, onEnd, key: element.dataset.key, page: element.dataset.page });
    const handlers = {
      onAnswer: (question) => this.#save(question),
      onRevisit: (question) => this.#go(question, { revisiting: true }),
    };
    this.parts = [...element.querySelectorAll(".part")].map((form) => new Part(form, handlers));
  }

  async start() {
    const unsent = (await this.outbox.waiting()).filter((entry) => entry.key === this.key);
    for (const { tap } of unsent) this.#replay(tap);
    if (!this.parts.length) return this.onEnd();

    byId("back").addEventListener("click", () => this.#back());
    byId("next").addEventListener("click", (event) => this.#next(event));
    byId("stop").addEventListener("click", (event) => this.#stop(event));
    addEventListener("language", ({ detail }) => this.tap({ kind: "language", language: detail }));
    for (const { form } of this.parts) {
      form.addEventListener("submit", (event) => event.preventDefault());
      form.querySelector(".past-list").addEventListener("click", () => byId("next").focus());
      // Enter would press the form's first button, which is a language.
      form.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" || !event.target.matches("input, .line")) return;
        event.preventDefault();
        if (!event.repeat) this.#next(event);
      });
    }
    this.#go(this.#part.unreached);
  }

  tap(fields) {
    if (!this.parts.length) return;
    const tap = { number: ++this.#taps, at: Date.now() / 1000, ...fields };
    this.outbox.add({ key: this.key, page: this.page, tap });
  }

  /** Let go of everything about this patient. */
  wipe() {
    this.parts = [];
    this.#question = null;
  }

  get #part() {
    return this.parts[0];
  }

  /** The server made this page without the taps that still wait on the device. */
  #replay({ kind, response, item, value, language }) {
    const part = this.parts.find((each) => each.response === response);
    if (kind === "language") speak(language);
    if (kind === "leave") this.parts = [];
    if (kind === "answer") part?.questions.find((each) => each.item === item)?.restore(value);
    if (kind === "submit" && part) this.#drop(part);
  }

  #drop(part) {
    part.form.remove();
    this.parts = this.parts.filter((each) => each !== part);
  }

  #save(question) {
    question.reached = true;
    const { item, answer: value } = question;
    this.tap({ kind: "answer", response: this.#part.response, item, value, seconds: stopwatch.lap() });
    this.#label();
  }

  #go(question, { revisiting = false } = {}) {
    this.#question = question ?? null;
    this.#isRevisiting = revisiting;
    this.#part.show(this.#question);
    this.#label();
  }

  #label() {
    const part = this.#part;
    const send = this.parts.length > 1 ? "send-and-go-on" : "send";
    const next = this.#isRevisiting && !part.unreached ? "to-review" : "next";
    byId("next").replaceChildren(phrase(this.#question ? next : send));
    byId("back").disabled = this.#question === part.shown[0];
  }

  #back() {
    const { shown } = this.#part;
    if (this.#question?.complain()) return;
    this.#go(shown[(this.#question ? shown.indexOf(this.#question) : shown.length) - 1]);
  }

  async #next(event) {
    const question = this.#question;
    // The second half of a double tap on Next must not send answers that nobody has checked.
    if (!question) return event.detail > 1 || this.#submit();
    if (question.complain()) return;
    if (question.answer === null) {
      if (!(await this.#maySkip(question))) return;
      this.#save(question);
    }
    const { shown, unreached } = this.#part;
    if (this.#isRevisiting) this.#go(unreached, { revisiting: true });
    else this.#go(shown[shown.indexOf(question) + 1]);
  }

  async #maySkip({ required }) {
    const dialog = byId("skip");
    for (const each of dialog.querySelectorAll(".may-skip")) each.hidden = required;
    dialog.querySelector(".must-answer").hidden = !required;
    return (await ask(dialog)) === "skip";
  }

  #submit() {
    const part = this.#part;
    const needed = part.gaps.find((question) => question.required);
    if (needed) {
      this.#go(needed, { revisiting: true });
      return this.#maySkip(needed);
    }
    this.tap({ kind: "submit", response: part.response, seconds: stopwatch.lap() });
    this.#drop(part);
    if (this.parts.length) this.#go(this.#part.unreached);
    else this.onEnd();
  }

  async #stop(event) {
    event.preventDefault();
    if ((await ask(byId("leave"))) !== "leave") return;
    this.tap({ kind: "leave" });
    this.onEnd();
  }
}
