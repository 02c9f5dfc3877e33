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
  const groups = everyFailure.filter((cut) => outage(cut) && nodeDown(cut) < 0), sites = everyFailure.filter((cut) => nodeDown(cut) >= 0);
  /** @type {(cuts: number[]) => (Node | string)[][]} */
  const worst = (cuts) => cuts.filter((cut) => state.routing && failure(cut).moved + failure(cut).lost > 0).sort(worseFailure).slice(0, FEW).map((cut) => [cutChooser(cut), harm(cut)]);
  /** @type {(name: string, cuts: number[]) => [string, string] | false} */
  const losing = (name, cuts) => Boolean(state.routing) && cuts.length > 0 && [
    `${name} that lose ${cuts.some((cut) => failure(cut).overloaded > 0) ? "or overload" : "traffic"}`,
    `${amount(cuts.filter((cut) => failure(cut).lost > 0 || failure(cut).overloaded > 0).length)} of ${amount(cuts.length)}`];
  const overloaded = everyLink.filter(isOverloaded);
  return [
    element("h3", {}, data.years || state.year === 0 ? state.name : "The planned network"),
    facts([
      Boolean(state.routing) && ["Traffic", rate(state.routing.total)],
      state.year > 0 && ["Purchases", growing.length > 0 ? `${money(sum(state.spent))} on ${count(growing.length, "link")}` : "none"],
      overloaded.length > 0 && [atWorst() ? "Links overloaded, at their worst" : "Links overloaded", loss(amount(overloaded.length))],
      losing("Cuts", everyLink),
      losing("Risk groups", groups),
      losing("Nodes", sites),
    ]),
    state.routing?.note && note(state.routing.note),
    ...listing("Largest purchases", growing.slice(0, FEW).map((link) => [chooser(linkLabel(link), { kind: "link", index: link }), money(state.spent[link])])),
    ...listing(atWorst() ? "Fullest links, at their worst" : "Fullest links", built.slice(0, FEW).map((link) => [chooser(linkLabel(link), { kind: "link", index: link }), percent(utilization(state, link))])),
    ...listing("Worst cuts", worst(everyLink)),
    ...listing(`Worst failures of ${groups.length > 0 ? "groups and " : ""}nodes`, worst([...groups, ...sites])),
  ];
}

/** Says why a link grows, or why it does not. @type {(link: number) => string} */
function reason(link) {
  const { state } = view;
  const load = state.load[link], existing = state.existing[link];
  const way = data.direction === "duplex" ? " in the busier direction" : "";
  let carries = load > 0 ? `It carries ${rate(load)}${way}.` : "It carries no traffic.";
  if (worstFailure(link) >= 0) carries = `It normally carries ${rate(baseLoad(link))}${way}, and ${amount(peakLoad(link))} if ${failureLabel(worstFailure(link))} fails.`;
  else if (load > baseLoad(link)) carries = `It carries ${rate(load)}${way}, backups included.`;
  if (shortfall(state, link) !== undefined) {
    return `${carries} It is too small: it needs ${data.forDelay ? "more than " : ""}${amount(state.needed[link])}, and has ${amount(state.capacity[link])}.`;
  }
  if (state.needed) return `${carries} It has room for that.`;
  if (state.year === 0) return isOverloaded(link) ? `${carries} It is overloaded: it has only ${amount(existing)}.` : carries;
  if (worstFailure(link) >= 0 && !atWorst()) carries += " It is sized for its normal load.";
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
  const metric = state.routing?.metrics?.[link], old = data.links[link].metric;
  const groups = failuresOf([link]).filter((cut) => outage(cut) && nodeDown(cut) < 0);
  const history = data.years ? data.states.map((s) => [`${s.name}${s.buy[link] ? `: buy ${s.buy[link]}` : ""}`,
    s.capacity[link] > 0 ? `${percent(utilization(s, link))} of ${amount(s.capacity[link])}` : "no capacity"]) : [];
  return [
    element("h3", {}, linkLabel(link)),
    element("p", {}, reason(link)),
    facts([
      Boolean(state.peaks) && [LOAD_NAMES[0], rate(baseLoad(link))],
      [state.peaks ? LOAD_NAMES[1] : "Load", rate(peakLoad(link))],
      hasWorst() && ["Worst failure", worstFailure(link) < 0 ? "none raises its load" : cutChooser(worstFailure(link))],
      ["Capacity", rate(state.capacity[link])],
      [utilizationName(), percent(utilization(state, link))],
      metric > 0 && ["Metric", metric === old ? String(metric) : `${metric}, changed from ${old}`],
      state.buy[link] !== "" && ["Purchase", `${state.buy[link]} for ${money(state.spent[link])}`],
    ]),
    actions(Boolean(state.routing) && chooser("Cut this link", { kind: "cut", index: link }, "action main")),
    ...listing("It fails together with others in", groups.map((cut) => [cutChooser(cut), harm(cut)])),
    ...(state.routing ? demandsOn(link) : []),
    ...listing("Year by year", history),
  ];
}

/** @type {(link: number) => Blocks} */
function demandsOn(link) {
  const routed = data.byMetrics ? demandsCrossing([link]) : [], backedUp = [];
  for (const demand of data.byMetrics ? [] : everyDemand) {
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
    data.byMetrics && (listed < routed.length || data.demands.length < data.allDemands) && note("The list has only some of the largest demands."),
    listed < all && note(`${count(all, "demand")} take this link. The list has ${amount(listed)} of the largest, and leaves out the rest.`),
    ...listing("Demands on it", rows(routed)),
    ...listing(partial ? "Some of the backups on it" : "Backups on it", rows(backedUp)),
  ];
}

/** @type {() => void} */
function drawPanel() {
  const { kind, index, cut } = view.choice;
  const panels = { none: overview, link: linkPanel, demand: demandPanel, cut: cutPanel };
  byId("panel").replaceChildren(...panels[kind](index, view.choice).filter(Boolean));
  byId("panel").scrollTop = 0;
  byId("pick").value = kind === "link" || kind === "cut" ? index : cut ?? "";
}

