// Runs before the page is drawn, in any browser, so it is written in the JavaScript of 2011.
(function () {
  var root = document.documentElement;
  root.classList.add("runs-scripts");

  // With this class each question is a screen, and the plain form never flashes by. A browser that
  // is too old for the modules keeps the plain form, which plain.js looks after.
  if (window.HTMLDialogElement && Element.prototype.replaceChildren) root.classList.add("js");

  // For a moment after each change of screen nothing can be tapped: the second half of a double
  // tap would land on whatever the new screen has in that place. The keyboard is not held back.
  var timer;
  var beganTooSoon = false;

  function isSettling() {
    return root.classList.contains("settling");
  }

  function settle() {
    root.classList.add("settling");
    clearTimeout(timer);
    timer = setTimeout(function () {
      root.classList.remove("settling");
    }, Number(root.getAttribute("data-settling-ms")));
  }

  function notePress() {
    beganTooSoon = isSettling();
  }

  // The stylesheet stops taps while the page settles. This also stops one that is held past then.
  function ignoreEarlyClick(event) {
    if (event.detail > 0 && (beganTooSoon || isSettling())) {
      event.preventDefault();
      event.stopPropagation();
    }
    beganTooSoon = false;
  }

  settle();
  addEventListener("DOMContentLoaded", settle);
  addEventListener("screenchange", settle);
  addEventListener(window.PointerEvent ? "pointerdown" : "touchstart", notePress, true);
  addEventListener("click", ignoreEarlyClick, true);
})();
