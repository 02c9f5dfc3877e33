// The panels of a failure, and of a demand before and after one.

/** @type {(cut: number, label?: string) => HTMLElement} */
const cutChooser = (cut, label = failureLabel(cut)) => chooser(label, { kind: "cut", index: cut });

/** What a failure does, in a word or two. @type {(cut: number) => Node | string} */
function harm(cut) {
  const { lost, moved, overloaded } = failure(cut);
  if (lost > 0) return loss(`${amount(lost)} lost`);
  return overloaded > 0 ? loss(`${count(overloaded, "link")} overloaded`) : `${amount(moved)} moved`;
}

/** The failures that take down any of some links. @type {(links: number[]) => number[]} */
const failuresOf = (links) => everyFailure.filter((cut) => linksDown(cut).some((link) => links.includes(link)));

/** @type {(demand: number, cut: number) => boolean} */
const endsAt = (demand, cut) => data.demands[demand].slice(0, 2).includes(nodeDown(cut));

/** @type {(cut: number, chosenMove?: number) => Blocks} */
function movesByPaths(cut, chosenMove) {
  const { hit, after, moves = [] } = failure(cut), shown = moves[chosenMove];
  const rows = moves.map((move, m) => {
    if (!move.route) return [pairLabel(move.a, move.b), loss(`${amount(move.size)} lost`)];
    const button = chooser(pairLabel(move.a, move.b), { kind: "cut", index: cut, move: m });
    button.setAttribute("aria-pressed", m === chosenMove);
    return [button, `${amount(move.size)} moved`];
  });
  return [
    shown && element("p", {}, `${pairLabel(shown.a, shown.b)} moves to ${itinerary(shown.a, shown.route)}.`),
    after && moves.length < hit && note(`${count(hit, "demand")} are hit. The list has ${amount(moves.length)} of the largest, and leaves out the rest.`),
    ...listing("Demands hit", rows),
  ];
}

/** @type {(cut: number) => Blocks} */
function movesByMetrics(cut) {
  const hit = demandsCrossing(linksDown(cut)).filter(({ demand }) => !endsAt(demand, cut)).sort((a, b) => b.size - a.size);
  return [
    (hit.length > MOST_LISTED || data.demands.length < data.allDemands) && note("The list has only some of the largest demands."),
    ...listing("Demands hit", hit.slice(0, MOST_LISTED).map(({ demand, size }) => [chooser(demandLabel(demand), { kind: "demand", index: demand, cut }),
      pathCount(demand, cut) > 0 ? `${amount(size)} moved` : loss(`${amount(size)} lost`)])),
  ];
}

/** @type {(cut: number, choice: Choice) => Blocks} */
function cutPanel(cut, { move }) {
  const { moved, lost, own, overloaded, fullest, utilization: share, after } = failure(cut), isLink = cut < data.links.length;
  return [
    element("h3", {}, `If ${failureLabel(cut)} ${isLink ? "is cut" : "fails"}`),
    facts([
      ["Traffic moved", rate(moved)],
      ["Traffic lost", lost > 0 ? loss(rate(lost)) : "none"],
      nodeDown(cut) >= 0 && ["Its own traffic", rate(own ?? 0)],
      overloaded > 0 && ["Links overloaded", loss(amount(overloaded))],
      fullest >= 0 && ["Fullest link then", linkLabel(fullest)],
      fullest >= 0 && ["Its utilization", percent(share)],
    ]),
    actions(chooser("Repair it", isLink ? { kind: "link", index: cut } : NOTHING, "action main")),
    !after && note("To keep this page small, only the failures of busier links are drawn. The figures above are complete."),
    ...(isLink || nodeDown(cut) >= 0 ? [] : listing("Its links", linksDown(cut).map((link) => [chooser(linkLabel(link), { kind: "link", index: link }), ""]))),
    ...(data.byMetrics ? movesByMetrics(cut) : movesByPaths(cut, move)),
    nodeDown(cut) >= 0 && note(data.ownTraffic),
    view.state.routing.note && note(view.state.routing.note),
    note(view.state.routing.rule),
  ];
}

/** A demand's paths with their shares. @type {(title: string, demand: number, cut?: number) => Blocks} */
function pathList(title, demand, cut) {
  const paths = equalCostPaths(demand, cut), all = pathCount(demand, cut), from = data.demands[demand][0];
  if (all === 0) return [element("h4", {}, title), element("p", {}, loss("It has no path, so its traffic is lost."))];
  return [
    ...listing(`${title}, ${count(all, "path")}`, paths.map(({ route, size }) => [itinerary(from, route) + kmOf(route), share(size / bandwidth(demand))])),
    paths.length < all && note(`The list has ${paths.length} of them. The map shows all.`),
  ];
}

/** @type {(demand: number, cut?: number) => Blocks} */
function pathsByMetrics(demand, cut) {
  const cuts = failuresOf([...linkShares(demand).keys()]).filter((other) => other !== cut && !endsAt(demand, other));
  return [
    ...pathList(cut === undefined ? "Normally" : "Before", demand),
    ...(cut === undefined ? [] : pathList(`After ${failureLabel(cut)} fails`, demand, cut)),
    actions(cut !== undefined && chooser("All that this failure does", { kind: "cut", index: cut }, "action main")),
    ...listing("See its paths after the failure of", cuts.slice(0, MOST_LISTED).map((other) => [chooser(failureLabel(other), { kind: "demand", index: demand, cut: other }), ""])),
  ];
}

/** @type {(demand: number) => Blocks} */
function statedPaths(demand) {
  const from = data.demands[demand][0], routes = parts(demand), spare = backup(demand);
  const exposed = failuresOf(spare).filter((cut) => !endsAt(demand, cut) && linksDown(cut).some((link) => routes[0]?.route.includes(link)));
  return [
    routes.length === 0 && note("No room was found for it in the existing network."),
    ...routes.flatMap(({ route, size }) => [
      element("h4", {}, `Route${routes.length > 1 ? ` for ${amount(size)}` : ""}, ${count(route.length, "link")}${kmOf(route)}`),
      element("p", {}, itinerary(from, route)),
    ]),
    element("h4", {}, spare.length > 0 ? `Backup, ${count(spare.length, "link")}${kmOf(spare)}` : "Backup"),
    element("p", {}, spare.length > 0 ? itinerary(from, spare) : "None."),
    ...listing("Failures that hit both", exposed.map((cut) => [cutChooser(cut), loss("unprotected")])),
    actions(),
  ];
}

/** @type {(demand: number, choice: Choice) => Blocks} */
function demandPanel(demand, { cut }) {
  const head = [element("h3", {}, demandLabel(demand)), facts([["Traffic", rate(bandwidth(demand))]])];
  if (!needsRoute(demand)) return [...head, note("It needs no route."), actions()];
  return [...head, ...(data.byMetrics ? pathsByMetrics(demand, cut) : statedPaths(demand))];
}

