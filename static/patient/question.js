// One question on the page. Its controls hold its answer, as a string, or null for none.

import { Line } from "./line.js";
import { phrase } from "./words.js";

/** Digits of any script and a decimal comma, as a plain number's text. */
function plainNumber(typed) {
  const digit = (character) => {
    let zero = character.codePointAt(0);
    while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero -= 1;
    return (character.codePointAt(0) - zero) % 10;
  };
  return typed.normalize("NFKC").replace(/\p{Nd}/gu, digit).replace(/[,٫]/, ".").replace("−", "-");
}

export class Question {
  /** `onAnswer` is called whenever the patient gives, changes or takes back the answer. */
  constructor(element, onAnswer) {
    const { item, kind, condition } = element.dataset;
    Object.assign(this, { element, item, kind, condition: condition && JSON.parse(condition) });
    this.required = "required" in element.dataset;
    this.reached = "reached" in element.dataset;
    this.inputs = [...element.querySelectorAll("input, textarea")];
    if (kind === "slider") this.line = new Line(element.querySelector(".line"), this.inputs[0]);
    this.#draw();

    let told = this.answer;
    const tell = () => {
      this.#draw();
      if (this.answer !== told || !this.reached) onAnswer(this);
      told = this.answer;
    };
    element.addEventListener("restored", () => (told = this.answer));
    element.addEventListener("input", tell);
    element.addEventListener("change", tell);
    element.querySelector(".clear").addEventListener("click", () => {
      this.#put(null);
      tell();
      this.focus();
    });
  }

  get answer() {
    if (this.kind === "options") return this.inputs.find((input) => input.checked)?.value ?? null;
    const typed = this.inputs[0].value.trim();
    if (typed === "" || this.#fault()) return null;
    return this.kind === "text" ? typed : plainNumber(typed);
  }

  /** Put back an answer that was given before the page was loaded. */
  restore(answer) {
    this.#put(answer);
    this.reached = true;
    this.#draw();
    this.element.dispatchEvent(new Event("restored"));
  }

  /** Say what is wrong with a typed number. Returns whether anything is. */
  complain() {
    const fault = this.#fault();
    if (fault) {
      this.#show(fault);
      this.inputs[0].focus();
    }
    return Boolean(fault);
  }

  focus() {
    this.element.querySelector("h2").focus({ preventScroll: true });
  }

  /** For the review: the question and its answer, as elements that follow the language. */
  inWords() {
    const copy = (selector) => this.element.querySelector(selector)?.cloneNode(true) ?? "";
    const asked = copy("h2 [data-wording]:not(.recall *)");
    if (this.answer === null) return [asked, [phrase("unanswered")]];
    if (this.kind === "options") return [asked, [copy(":checked + span")]];
    if (this.line) return [asked, [phrase("on-line", { value: this.answer, ...this.inputs[0].dataset })]];
    return [asked, [this.answer, " ", copy(".number [data-wording]")]];
  }

  #put(answer) {
    for (const input of this.inputs) {
      if (this.kind === "options") input.checked = input.value === answer;
      else input.value = answer ?? "";
    }
  }

  #draw() {
    this.element.classList.toggle("answered", this.answer !== null);
    this.line?.draw();
    if (this.kind === "number") this.#show(null);
  }

  #show(fault) {
    const message = this.element.querySelector(".answer .fault");
    message.replaceChildren(fault ?? "");
    message.hidden = !fault;
    this.inputs[0].setAttribute("aria-invalid", Boolean(fault));
  }

  #fault() {
    const typed = this.kind === "number" && plainNumber(this.inputs[0].value.trim());
    if (!typed) return null;
    const { min, max, decimals } = this.inputs[0].dataset;
    const number = /^-?(\d+\.?\d*|\.\d+)$/.test(typed) ? Number(typed) : NaN;
    const isTooFine = decimals !== "" && Number(number.toFixed(decimals)) !== number;
    if (!(number >= Number(min) && number <= Number(max)) || (isTooFine && decimals === "0")) {
      return phrase(decimals === "0" ? "enter-whole" : "enter-number", { min, max });
    }
    return isTooFine ? phrase("too-precise") : null;
  }
}
