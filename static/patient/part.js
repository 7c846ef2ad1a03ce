// One questionnaire of a sitting: which of its questions are put, and what is on the screen.

import { holds } from "./conditions.js";
import { Question } from "./question.js";
import { phrase } from "./words.js";

function element(name, className, ...children) {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...children);
  return made;
}

export class Part {
  constructor(form, { onAnswer, onRevisit }) {
    Object.assign(this, { form, onRevisit, response: Number(form.dataset.response) });
    this.questions = [...form.querySelectorAll(".question")].map((each) => new Question(each, onAnswer));
    this.review = form.querySelector(".review");
  }

  /** The questions put to this patient. An answer that is itself hidden opens nothing. */
  get shown() {
    const counted = new Map();
    return this.questions.filter((question) => {
      const isShown = !question.condition || holds(question.condition, counted);
      if (isShown) counted.set(question.item, question.answer);
      return isShown;
    });
  }

  get gaps() {
    return this.shown.filter((question) => question.answer === null);
  }

  /** The first question that the patient has neither answered nor skipped. */
  get unreached() {
    return this.shown.find((question) => !question.reached);
  }

  /** Show a question or, with none, the review. */
  show(question) {
    const { form, shown } = this;
    const number = question ? shown.indexOf(question) + 1 : shown.length + 1;
    form.hidden = false;
    for (const each of this.questions) each.element.classList.toggle("current", each === question);
    form.querySelector(".instructions")?.toggleAttribute("hidden", number > 1);
    Object.assign(form.querySelector("progress"), { max: shown.length + 1, value: number });
    form.querySelector(".count").replaceChildren(
      question ? phrase("question", { number, total: shown.length }) : phrase("last-step"),
    );
    this.review.hidden = Boolean(question);
    if (question) question.focus();
    else this.#fillReview();
    scrollTo(0, 0);
  }

  #fillReview() {
    const { gaps, review } = this;
    const answered = this.shown.filter((question) => !gaps.includes(question));
    const verdict = gaps.length ? phrase("gaps", { count: gaps.length }) : phrase("complete");
    review.querySelector(".verdict").replaceChildren(verdict);
    // Gaps come first, where they are seen without scrolling.
    review.querySelector("ol").replaceChildren(...[...gaps, ...answered].map((each) => this.#row(each)));
    review.querySelector("h2").focus({ preventScroll: true });
  }

  #row(question) {
    const [asked, answer] = question.inWords();
    const isGap = question.answer === null;
    const button = element(
      "button",
      "",
      element("span", "said", asked, " ", element("strong", "", ...answer)),
      element("span", "act", phrase(isGap ? "give-answer" : "change")),
    );
    button.type = "button";
    button.addEventListener("click", () => this.onRevisit(question));
    return element("li", isGap ? "gap" : "", button);
  }
}
