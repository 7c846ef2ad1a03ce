// A visual analogue line. It has no marker and no value until it is touched, and shows no number.

import { text } from "./words.js";

const TREMOR_PX = 12; // a finger that moves less than this is tapping

export class Line {
  #gesture = null;

  /** `input` holds the value. It gets a change event when the patient lets go. */
  constructor(element, input) {
    Object.assign(this, { element, input, marker: element.querySelector(".marker") });
    this.min = Number(element.getAttribute("aria-valuemin"));
    this.max = Number(element.getAttribute("aria-valuemax"));
    this.step = Number(element.dataset.step);

    element.addEventListener("pointerdown", (event) => this.#begin(event));
    element.addEventListener("pointermove", (event) => this.#follow(event));
    element.addEventListener("pointerup", (event) => this.#letGo(event));
    element.addEventListener("pointercancel", () => this.#abandon());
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

  /** A finger may be starting to scroll, so it moves nothing until that is clear. A mouse does. */
  #begin(event) {
    if (!event.isPrimary || event.button !== 0) return;
    const { pointerId: id, screenX: x, screenY: y } = event;
    this.#gesture = { id, x, y, before: this.input.value, isDragging: event.pointerType === "mouse" };
    if (!this.#gesture.isDragging) return;
    this.element.setPointerCapture(id);
    this.#point(event);
  }

  #follow(event) {
    const gesture = this.#gesture;
    if (event.pointerId !== gesture?.id) return;
    const [across, down] = [Math.abs(event.screenX - gesture.x), Math.abs(event.screenY - gesture.y)];
    if (!gesture.isDragging && Math.max(across, down) > TREMOR_PX) {
      if (down >= across) return this.#abandon();
      gesture.isDragging = true;
    }
    if (gesture.isDragging) this.#point(event);
  }

  #letGo(event) {
    this.#follow(event);
    if (event.pointerId !== this.#gesture?.id) return;
    this.#gesture = null;
    this.#point(event);
    this.#commit();
  }

  /** The finger is scrolling or zooming, so the answer stays as it was. */
  #abandon() {
    if (!this.#gesture) return;
    this.input.value = this.#gesture.before;
    this.#gesture = null;
    this.draw();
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
