// Looks after the plain form, in a browser that cannot run the modules or did not receive them.
// It saves each change, follows the server, and hides an idle form. It is written in the
// JavaScript of 2011.
addEventListener("load", function () {
  var root = document.documentElement;
  if (root.classList.contains("started") || !document.getElementById("main-script")) return;
  var isCapable = root.classList.contains("js");
  root.classList.remove("js");

  var PULSE_MS = 2000;
  var THANKS_MS = 45000;
  var page = document.body.dataset;
  var form = document.querySelector(".part");
  var cover = document.getElementById("cover");
  var loadedAt = Date.now();
  var touchedAt = loadedAt - (page.covered ? page.hideAfter * 1000 : 0);
  var changes = 0;
  var saved = 0;
  var isSaving = false;
  var next = null; // where to go once every change is saved

  function ask(method, address, body, then) {
    var request = new XMLHttpRequest();
    request.open(method, address);
    request.timeout = 10000;
    request.onloadend = function () {
      then(request);
    };
    request.send(body);
  }

  function save() {
    if (isSaving || saved === changes) return;
    var upTo = changes;
    var body = new FormData(form);
    body.append("save", upTo);
    isSaving = true;
    ask("POST", form.getAttribute("action"), body, function (request) {
      isSaving = false;
      if (request.status !== 204) return; // the next pulse tries again
      saved = upTo;
      save();
    });
  }

  function noteChange(event) {
    var touched = form.querySelector("[name=touched]");
    var item = event.target.name.replace(/^item-/, "");
    if (touched.value.split(" ").indexOf(item) < 0) touched.value += " " + item;
    changes += 1;
    if (event.type === "change") save();
  }

  // The form is only hidden, as it may hold changes that have yet to be saved.
  function takeOff(address) {
    next = address;
    var parts = document.querySelectorAll("[data-private]");
    for (var n = 0; n < parts.length; n += 1) parts[n].setAttribute("hidden", "");
    cover.removeAttribute("open");
    if (parts.length) document.getElementById("paused").removeAttribute("hidden");
  }

  function checkIdleness() {
    if (next || !document.querySelector("[data-private]")) return;
    var idle = (Date.now() - touchedAt) / 1000;
    if (idle >= page.lockAfter) takeOff(page.home + "?locked=" + page.sitting);
    else if (idle >= page.hideAfter) cover.setAttribute("open", "");
  }

  function isOutOfDate(heard) {
    if (page.screen === "home") return false;
    if (String(heard.sitting || "") !== page.sitting || (form && heard.changed_at > page.madeAt)) return true;
    return page.screen === "thanks" && !page.ownDevice && Date.now() - loadedAt > THANKS_MS;
  }

  function pulse() {
    checkIdleness();
    save();
    ask("GET", page.pulse, null, function (request) {
      var isHeard = request.status === 200 && /^\{"sitting"/.test(request.responseText);
      root.classList[isHeard ? "remove" : "add"]("offline");
      if (isHeard && !next && isOutOfDate(JSON.parse(request.responseText))) takeOff(page.home);
      // Its scripts were lost on the way, so it is worth loading once more.
      if (isHeard && !next && isCapable && location.pathname + location.search === page.home) {
        takeOff(page.home + "?again");
      }
      if (isHeard && next && saved === changes) location.replace(next);
      else setTimeout(pulse, PULSE_MS);
    });
  }

  ["touchstart", "mousedown", "keydown", "wheel"].forEach(function (name) {
    addEventListener(name, function () {
      checkIdleness(); // a device that slept ran no timer
      touchedAt = Date.now();
    }, true);
  });
  cover.querySelector("button").addEventListener("click", function (event) {
    event.preventDefault();
    cover.removeAttribute("open");
    dispatchEvent(new Event("screenchange"));
  });
  // Without the network, sending would put the browser's error page in place of the answers.
  addEventListener("submit", function (event) {
    if (root.classList.contains("offline")) event.preventDefault();
  });
  // A page kept in memory for Back must not bring an earlier patient with it.
  addEventListener("pagehide", function (event) {
    if (event.persisted) document.body.textContent = "";
  });
  addEventListener("pageshow", function (event) {
    if (event.persisted) location.replace(page.home);
  });
  if (form) {
    form.addEventListener("input", noteChange);
    form.addEventListener("change", noteChange);
  }
  pulse();
});
