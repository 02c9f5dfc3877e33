// The panel beside the map: the year as a whole, or the chosen link, demand or cut.

/** How many entries the overview's lists have, and the most that any list has. */
const FEW = 4, MOST_LISTED = 100;

/** @typedef {(HTMLElement | false | undefined)[]} Blocks */

/** @type {(pairs: ([string, string | Node] | false)[]) => HTMLElement} */
const facts = (pairs) => element("dl", { className: "facts" },
  ...pairs.filter(Boolean).map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value))));

/** A list under a heading, or nothing if it is empty. @type {(title: string, rows: (Node | string)[][]) => Blocks} */
const listing = (title, rows) => (rows.length === 0 ? [] : [
  element("h4", {}, title),
  element("ul", {}, ...rows.map(([left, right]) => element("li", {}, element("span", {}, left), element("span", {}, right)))),
]);

/** @type {(...buttons: (HTMLElement | false)[]) => HTMLElement} */
const actions = (...buttons) => element("div", { className: "actions" }, ...buttons, chooser("Overview", NOTHING, "action"));

/** @type {(words: string) => HTMLElement} */
const loss = (words) => element("span", { className: "loss" }, words);

/** @type {() => string} */
const when = () => (data.years ? view.state.name.toLowerCase() : "the plan");

/** @type {() => Blocks} */
function overview() {
  const { state } = view;
  const growing = everyLink.filter((link) => state.buy[link]).sort((a, b) => state.spent[b] - state.spent[a]);
  const built = everyLink.filter((link) => state.capacity[link] > 0).sort((a, b) => utilization(state, b) - utilization(state, a));
  const failures = state.routing ? everyLink.filter((link) => failure(link).hit > 0 || failure(link).lost > 0).sort(worseFailure) : [];
  return [
    element("h3", {}, data.years || state.year === 0 ? state.name : "The planned network"),
    facts([
      Boolean(state.routing) && ["Traffic", rate(state.routing.total)],
      state.year > 0 && ["Purchases", growing.length > 0 ? `${money(sum(state.spent))} on ${count(growing.length, "link")}` : "none"],
      Boolean(state.routing) && ["Cuts that lose traffic", `${amount(failures.filter((link) => failure(link).lost > 0).length)} of ${amount(data.links.length)}`],
    ]),
    state.routing?.note && note(state.routing.note),
    ...listing("Largest purchases", growing.slice(0, FEW).map((link) => [chooser(linkLabel(link), { kind: "link", index: link }), money(state.spent[link])])),
    ...listing(atWorst() ? "Fullest links, at their worst" : "Fullest links", built.slice(0, FEW).map((link) => [chooser(linkLabel(link), { kind: "link", index: link }), percent(utilization(state, link))])),
    ...listing("Worst cuts", failures.slice(0, FEW).map((link) => {
      const { lost, moved } = failure(link);
      return [chooser(linkLabel(link), { kind: "cut", index: link }), lost > 0 ? loss(`${amount(lost)} lost`) : `${amount(moved)} moved`];
    })),
  ];
}

/** Says why a link grows, or why it does not. @type {(link: number) => string} */
function reason(link) {
  const { state } = view;
  const load = state.load[link], existing = state.existing[link];
  const way = data.direction === "duplex" ? " in the busier direction" : "";
  let carries = load > 0 ? `It carries ${rate(load)}${way}.` : "It carries no traffic.";
  if (worstFailure(link) >= 0) carries = `It normally carries ${rate(baseLoad(link))}${way}, and ${amount(load)} if ${linkLabel(worstFailure(link))} fails.`;
  else if (load > baseLoad(link)) carries = `It carries ${rate(load)}${way}, backups included.`;
  if (shortfall(state, link) !== undefined) {
    return `${carries} It is too small: it needs ${data.forDelay ? "more than " : ""}${amount(state.needed[link])}, and has ${amount(state.capacity[link])}.`;
  }
  if (state.needed) return `${carries} It has room for that.`;
  if (state.year === 0) return carries;
  if (!state.buy[link]) return load > 0 ? `${carries} That fits what it has, so nothing is bought.` : `${carries} Nothing is bought.`;
  let needs = "";
  if (data.forDelay) needs = ` To keep the delay within its limit, it needs ${amount(state.capacity[link])}.`;
  if (data.maxUtilization < 1) needs = ` To be at most ${percent(data.maxUtilization)} full, it needs ${amount(load / data.maxUtilization)}.`;
  const has = existing > 0 ? `only ${amount(existing)}` : "no capacity";
  return `${carries}${needs} It has ${has}, so ${when()} buys ${withUnit(unbroken(state.buy[link]))}.`;
}

/** @type {(link: number) => Blocks} */
function linkPanel(link) {
  const { state } = view;
  const history = data.years ? data.states.map((s) => [`${s.name}${s.buy[link] ? `: buy ${s.buy[link]}` : ""}`,
    s.capacity[link] > 0 ? `${percent(utilization(s, link))} of ${amount(s.capacity[link])}` : "no capacity"]) : [];
  return [
    element("h3", {}, linkLabel(link)),
    element("p", {}, reason(link)),
    facts([
      Boolean(state.peaks) && [LOAD_NAMES[0], rate(baseLoad(link))],
      [state.peaks ? LOAD_NAMES[1] : "Load", rate(state.load[link])],
      atWorst() && ["Worst failure", worstFailure(link) < 0 ? "none raises its load" : linkLabel(worstFailure(link))],
      ["Capacity", rate(state.capacity[link])],
      [utilizationName(), percent(utilization(state, link))],
      state.buy[link] !== "" && ["Purchase", `${state.buy[link]} for ${money(state.spent[link])}`],
    ]),
    actions(Boolean(state.routing) && chooser("Cut this link", { kind: "cut", index: link }, "action main")),
    ...(state.routing ? demandsOn(link) : []),
    ...listing("Year by year", history),
  ];
}

/** @type {(link: number) => Blocks} */
function demandsOn(link) {
  const routed = [], backedUp = [];
  for (const demand of everyDemand) {
    const here = parts(demand).filter((part) => part.route.includes(link));
    for (const { size } of here) routed.push({ demand, size });
    if (here.length === 0 && backup(demand).includes(link)) backedUp.push({ demand, size: bandwidth(demand) });
  }
  /** @type {(entries: {demand: number, size: number}[]) => (Node | string)[][]} */
  const rows = (entries) => entries.sort((a, b) => b.size - a.size).slice(0, MOST_LISTED)
    .map(({ demand, size }) => [chooser(demandLabel(demand), { kind: "demand", index: demand }), amount(size)]);
  const all = failure(link).hit, listed = Math.min(routed.length, MOST_LISTED);
  const partial = backedUp.length > MOST_LISTED || (backedUp.length > 0 && data.demands.length < data.allDemands);
  return [
    listed < all && note(`${count(all, "demand")} take this link. The list has ${amount(listed)} of the largest, and leaves out the rest.`),
    ...listing("Demands on it", rows(routed)),
    ...listing(partial ? "Some of the backups on it" : "Backups on it", rows(backedUp)),
  ];
}

/** @type {(demand: number) => Blocks} */
function demandPanel(demand) {
  const [from, to] = data.demands[demand];
  const routes = parts(demand), spare = backup(demand);
  const exposed = spare.filter((link) => routes[0]?.route.includes(link));
  return [
    element("h3", {}, demandLabel(demand)),
    facts([["Traffic", rate(bandwidth(demand))]]),
    routes.length === 0 && note(from === to || bandwidth(demand) === 0 ? "It needs no route." : "No room was found for it in the existing network."),
    ...routes.flatMap(({ route, size }) => [
      element("h4", {}, `Route${routes.length > 1 ? ` for ${amount(size)}` : ""}, ${count(route.length, "link")}`),
      element("p", {}, itinerary(from, route)),
    ]),
    element("h4", {}, spare.length > 0 ? `Backup, ${count(spare.length, "link")}` : "Backup"),
    element("p", {}, spare.length > 0 ? itinerary(from, spare) : "None."),
    ...listing("Links that no backup can avoid", exposed.map((link) => [chooser(linkLabel(link), { kind: "cut", index: link }), loss("unprotected")])),
    actions(),
  ];
}

/** @type {(link: number, chosenMove?: number) => Blocks} */
function cutPanel(link, chosenMove) {
  const { hit, moved, lost, fullest, utilization: share, after, moves = [] } = failure(link);
  const rows = moves.map((move, m) => {
    if (!move.route) return [pairLabel(move.a, move.b), loss(`${amount(move.size)} lost`)];
    const button = chooser(pairLabel(move.a, move.b), { kind: "cut", index: link, move: m });
    button.setAttribute("aria-pressed", m === chosenMove);
    return [button, `${amount(move.size)} moved`];
  });
  const shown = moves[chosenMove];
  return [
    element("h3", {}, `If ${linkLabel(link)} is cut`),
    facts([
      ["Traffic moved", rate(moved)],
      ["Traffic lost", lost > 0 ? loss(rate(lost)) : "none"],
      fullest >= 0 && ["Fullest link then", linkLabel(fullest)],
      fullest >= 0 && ["Its utilization", percent(share)],
    ]),
    actions(chooser("Repair it", { kind: "link", index: link }, "action main")),
    shown && element("p", {}, `${pairLabel(shown.a, shown.b)} moves to ${itinerary(shown.a, shown.route)}.`),
    !after && note("To keep this page small, only the cuts of busier links are drawn and have their demands listed. The figures above are complete."),
    after && moves.length < hit && note(`${count(hit, "demand")} are hit. The list has ${amount(moves.length)} of the largest, and leaves out the rest.`),
    ...listing("Demands hit", rows),
    view.state.routing.note && note(view.state.routing.note),
    note(view.state.routing.rule),
  ];
}

/** @type {() => void} */
function drawPanel() {
  const { kind, index, move } = view.choice;
  const panels = { none: overview, link: linkPanel, demand: demandPanel, cut: cutPanel };
  byId("panel").replaceChildren(...panels[kind](index, move).filter(Boolean));
  byId("panel").scrollTop = 0;
  byId("pick").value = kind === "link" || kind === "cut" ? index : "";
}

