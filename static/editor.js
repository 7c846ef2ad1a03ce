// The editors work without this. It saves a press where one choice leads to the next, and asks
// before a page is left with something typed that has not been sent.

const enter = document.getElementById("enter");

enter.form.addEventListener("change", ({ target }) => {
  if (target.matches("[data-refresh]")) {
    enter.value = `refresh:${target.name}`;
    enter.click();
  }
  const last = target.closest(".entries > :last-child");
  if (last && target.value) {
    const next = last.cloneNode(true);
    next.firstElementChild.ariaLabel = `Questionnaire ${last.parentElement.children.length + 1}`;
    target.options[0].text = last.parentElement.dataset.remove;
    last.after(next);
  }
});

let isUnsent = false;
enter.form.addEventListener("input", ({ target }) => (isUnsent ||= target.type !== "file" && !target.closest(".preview")));
addEventListener("submit", (event) => (isUnsent &&= event.defaultPrevented));
addEventListener("beforeunload", (event) => isUnsent && event.preventDefault());

enter.form.querySelector(".opened")?.scrollIntoView({ block: "nearest" });
