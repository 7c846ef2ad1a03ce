// Runs before the page is drawn, so that the long form for browsers without JavaScript never
// flashes by. A browser too old for the modules gets that form too.
if (window.HTMLDialogElement && Element.prototype.replaceChildren) {
  document.documentElement.classList.add("js");
}
