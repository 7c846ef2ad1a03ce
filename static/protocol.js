// The protocol editor works without this. It saves a press where one choice leads to the next.

const enter = document.getElementById("enter");

enter.form.addEventListener("change", ({ target }) => {
  if (target.matches("[data-refresh]")) {
    enter.value = `refresh:${target.name}`;
    enter.click();
  }
  const turn = target.closest(".turns > :last-child");
  if (turn && target.value) {
    const next = turn.cloneNode(true);
    next.firstElementChild.ariaLabel = `Questionnaire ${turn.parentElement.children.length + 1}`;
    target.options[0].text = "Take it out";
    turn.after(next);
  }
});

enter.form.querySelector(".opened")?.scrollIntoView({ block: "nearest" });
