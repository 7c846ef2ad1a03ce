// A visual analogue line. It has no marker and no value until it is touched, and shows no number.

import { text } from "./words.js";

export class Line {
  /** `input` holds the value. It gets a change event when the patient lets go. */
  constructor(element, input) {
    Object.assign(this, { element, input, marker: element.querySelector(".marker") });
    this.min = Number(element.getAttribute("aria-valuemin"));
    this.max = Number(element.getAttribute("aria-valuemax"));
    this.step = Number(element.dataset.step);

    const follow = (event) => element.hasPointerCapture(event.pointerId) && this.#point(event);
    element.addEventListener("pointerdown", (event) => {
      if (!event.isPrimary || event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.#point(event);
    });
    element.addEventListener("pointermove", follow);
    element.addEventListener("lostpointercapture", () => this.#commit());
    element.addEventListener("keydown", (event) => this.#press(event));
    addEventListener("language", () => this.draw());
  }

  get value() {
    return this.input.value === "" ? null : Number(this.input.value);
  }

  draw() {
    const { value, min, max, element } = this;
    this.marker.hidden = value === null;
    this.marker.style.setProperty("--along", (value - min) / (max - min));
    // The role needs a number even when there is none; the text is what is read out.
    element.setAttribute("aria-valuenow", value ?? (min + max) / 2);
    element.setAttribute("aria-valuetext", value ?? text("unanswered"));
  }

  get #isRightToLeft() {
    return getComputedStyle(this.element).direction === "rtl";
  }

  #point({ clientX }) {
    const box = this.element.getBoundingClientRect();
    const inset = parseFloat(getComputedStyle(this.element).getPropertyValue("--inset"));
    const fromStart = this.#isRightToLeft ? box.right - clientX : clientX - box.left;
    this.#set(this.min + ((fromStart - inset) / (box.width - 2 * inset)) * (this.max - this.min));
  }

  #press(event) {
    const { min, max, step, value } = this;
    const right = this.#isRightToLeft ? -step : step;
    const leap = Math.max(step, (max - min) / 10);
    const move = {
      ArrowRight: right, ArrowLeft: -right, ArrowUp: step, ArrowDown: -step,
      PageUp: leap, PageDown: -leap,
    }[event.key];
    const moved = move && (value === null ? (min + max) / 2 : value + move);
    const wanted = { Home: min, End: max }[event.key] ?? moved;
    if (wanted === undefined) return;
    event.preventDefault();
    this.#set(wanted);
    this.#commit();
  }

  #set(wanted) {
    const { min, max, step } = this;
    const stepped = wanted >= max ? max : min + Math.round((wanted - min) / step) * step;
    this.input.value = Number(Math.min(max, Math.max(min, stepped)).toFixed(6));
    this.draw();
  }

  #commit() {
    this.input.dispatchEvent(new Event("change", { bubbles: true }));
  }
}
