// Joins the parts: every change of year or choice goes through showState or choose.

/**
 * @param {Choice} choice
 * @param {boolean} fromAfar it was not made on the map, so the reader is taken to its result
 */
function choose(choice, fromAfar) {
  view.choice = choice;
  drawPanel();
  if (svg) {
    drawMap();
    if (fromAfar) reveal();
    aim();
  }
  if (fromAfar && document.activeElement !== byId("pick")) {
    byId("panel").focus({ preventScroll: true });
    byId("explorer").scrollIntoView({ block: "nearest" });
  }
}

/** A demand that is shown after one failure stays in view after the next. @type {(cut: number) => Choice} */
const failing = (cut) => (view.choice.cut === undefined ? { kind: "cut", index: cut } : { ...view.choice, cut });

/** A link is cut if another is already, and a group or a node can only fail. @type {(cut: number) => Choice} */
const choosing = (cut) => (outage(cut) || view.choice.kind === "cut" || view.choice.cut !== undefined ? failing(cut) : { kind: "link", index: cut });

/** @param {State} state */
function showState(state) {
  view.state = state;
  data.states.forEach((s, n) => byId("states").children[n].setAttribute("aria-pressed", s === state));
  choose({ ...view.choice, move: undefined }, false);
  for (const table of tables) table.draw();
}

/** @type {() => void} */
function addControls() {
  byId("states").append(...data.states.map((state) => element("button", { type: "button", onclick: () => showState(state) }, state.name)));
  byId("states").classList.toggle("single", data.states.length === 1);
  byId("states").addEventListener("keydown", (event) => {
    const next = { ArrowLeft: event.target.previousElementSibling, ArrowRight: event.target.nextElementSibling }[event.key];
    next?.focus();
    next?.click();
  });

  const pick = byId("pick");
  pick.append(new Option(data.outages.length > 0 ? "Choose a link or a node" : "Choose a link, here or on the map", ""));
  const order = [...everyFailure].sort((a, b) => Boolean(outage(a)) - Boolean(outage(b)) || collator.compare(failureLabel(a), failureLabel(b)));
  for (const cut of order) pick.append(new Option(failureLabel(cut), cut));
  pick.onchange = () => choose(pick.value === "" ? NOTHING : choosing(Number(pick.value)), true);

  addEventListener("keydown", (event) => {
    if (event.key === "Escape") choose(NOTHING, false);
  });
  addEventListener("beforeprint", () => tables.forEach((table) => table.draw(table.listing.printed)));
  addEventListener("afterprint", () => tables.forEach((table) => table.draw()));
}

/** Keeps a line from breaking between a flag and its value. @type {() => void} */
function keepFlagsWhole() {
  const command = byId("command");
  command?.replaceChildren(...command.textContent.split(/(?<= )(?=-)/).map((word) => element("span", {}, word)));
}

keepFlagsWhole();
document.documentElement.classList.add("ready");
const tables = makeTables();
addControls();
if (svg) listenToMap();
showState(view.state);
