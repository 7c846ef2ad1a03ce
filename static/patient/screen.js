/** Say that something else is now under the patient's finger. early.js then ignores taps briefly. */
export const announceChange = () => dispatchEvent(new Event("screenchange"));
