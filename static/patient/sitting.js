// The way through a sitting. Each step shows at once; its tap goes to the outbox and follows later.

import { earliest, now } from "./clock.js";
import { stopwatch } from "./idle.js";
import { Part } from "./part.js";
import { announceChange } from "./screen.js";
import { phrase, resize, speak } from "./words.js";

const LONGEST_REVIEW = 200_000; // characters; a longer one could make its tap too large to send

const byId = (id) => document.getElementById(id);

function ask(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  announceChange();
  dialog.onsubmit = announceChange;
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }),
  );
}

export class Sitting {
  #taps = 0;
  #question = null; // null on the review
  #isRevisiting = false;
  #ending = "thanks";

  /** `onEnd` is called with "thanks" when the patient has sent the last part, or with "stopped". */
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
    if (!this.element.isConnected) return; // the patient was taken off meanwhile
    for (const { tap } of unsent) this.#replay(tap);
    if (!this.parts.length) return this.#end();

    byId("back").addEventListener("click", () => this.#back());
    byId("next").addEventListener("click", () => this.#next());
    byId("stop").addEventListener("click", (event) => this.#stop(event));
    addEventListener("language", ({ detail }) => this.tap({ kind: "language", language: detail }));
    addEventListener("textsize", ({ detail }) => this.tap({ kind: "size", size: detail }));
    for (const { form } of this.parts) {
      form.addEventListener("submit", (event) => event.preventDefault());
      form.querySelector(".past-list").addEventListener("click", () => byId("next").focus());
      // Enter would press the form's first button, which is a language.
      form.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" || !event.target.matches("input, .line")) return;
        event.preventDefault();
        if (!event.repeat) this.#next();
      });
    }
    this.#go(this.#part.unreached);
  }

  tap(fields) {
    if (!this.parts.length) return;
    const times = { at: Date.now() / 1000, earliest: earliest() / 1000, latest: now() / 1000 };
    const tap = { number: ++this.#taps, ...times, ...fields };
    this.outbox.add({ key: this.key, page: this.page, tap });
  }

  /** Remove everything about this patient from memory. */
  wipe() {
    this.parts = [];
    this.#question = null;
  }

  get #part() {
    return this.parts[0];
  }

  /** The server made this page without the taps that still wait on the device. */
  #replay({ kind, response, item, value, is_skip: isSkip, language, size }) {
    const part = this.parts.find((each) => each.response === response);
    if (kind === "language") speak(language);
    if (kind === "size") resize(size);
    if (kind === "leave") [this.parts, this.#ending] = [[], "stopped"];
    const question = kind === "answer" && part?.questions.find((each) => each.item === item);
    if (question) question.restore(isSkip ? question.answer : value);
    if (kind === "submit" && part) this.#drop(part);
  }

  #end() {
    this.onEnd(this.#ending);
  }

  #drop(part) {
    part.form.remove();
    this.parts = this.parts.filter((each) => each !== part);
  }

  /** A skip is marked as one, since it must not remove an answer that this page never showed. */
  #save(question, marks = {}) {
    question.reached = true;
    const { item, answer: value } = question;
    this.tap({ kind: "answer", response: this.#part.response, item, value, ...marks, seconds: stopwatch.lap() });
    this.#label();
  }

  #go(question, { revisiting = false } = {}) {
    this.#question = question ?? null;
    this.#isRevisiting = revisiting;
    this.#part.show(this.#question);
    this.#label();
    announceChange();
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

  async #next() {
    const question = this.#question;
    if (!question) return this.#submit();
    if (question.complain()) return;
    if (question.answer === null) {
      if (!(await this.#maySkip(question))) return;
      this.#save(question, { is_skip: true });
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
    // The server may have answers that this page never showed, so it is told what was agreed to.
    const shown = Object.fromEntries(part.shown.map(({ item, answer }) => [item, answer]));
    const reviewed = JSON.stringify(shown).length > LONGEST_REVIEW ? null : shown;
    this.tap({ kind: "submit", response: part.response, reviewed, seconds: stopwatch.lap() });
    this.#drop(part);
    if (this.parts.length) this.#go(this.#part.unreached);
    else this.#end();
  }

  async #stop(event) {
    event.preventDefault();
    if ((await ask(byId("leave"))) !== "leave") return;
    this.tap({ kind: "leave" });
    this.#ending = "stopped";
    this.#end();
  }
}
