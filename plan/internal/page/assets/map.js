// The map: colours for the year and the choice.

const svg = byId("map");

/** The utilization after a failure is a byte of percent. */
const FULLEST_STORED = 2.55;

/** @type {(id: string) => SVGElement[]} */
const layer = (id) => (svg ? [...byId(id).children] : []);

const halos = layer("halos");
const lines = layer("lines");
const targets = layer("targets");
const dots = layer("nodes");
const names = layer("names");

/** @typedef {{x: number, y: number}} Point */

/** @type {Point[]} */
const places = names.map((name) => ({ x: Number(name.getAttribute("x")), y: Number(name.getAttribute("y")) }));

/** @type {Point[]} */
const middles = targets.map((target) => ({ x: Number(target.dataset.x), y: Number(target.dataset.y) }));

/** For each node, the nodes that its links lead to. @type {number[][]} */
const neighbours = places.map(() => []);
for (const { from, to } of svg ? data.links : []) {
  neighbours[from].push(to);
  neighbours[to].push(from);
}
const byDegree = places.map((_, node) => node).sort((a, b) => neighbours[b].length - neighbours[a].length);

/** What the choice is about: these nodes are named first, and these links kept in sight. @type {{nodes: number[], links: number[]}} */
let spotlight = { nodes: [], links: [] };

/** What to write on links, by rank while there is room. @type {Map<number, {words: string, className: string, rank: number}>} */
const tags = new Map();

/** @type {(tag: string, attributes: Object<string, string | number>) => SVGElement} */
function shape(tag, attributes) {
  const made = document.createElementNS(svg.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

/** @type {(links: number[], className: string) => void} */
function mark(links, className) {
  for (const link of links) byId("marks").append(shape("path", { d: lines[link].getAttribute("d"), class: className }));
}

/** What the plan has added to a link so far. @type {(state: State, link: number) => number} */
const gained = (state, link) => state.capacity[link] - data.states[0].existing[link];

const mostGained = everyLink.reduce((most, link) => Math.max(most, gained(data.states.at(-1), link)), 0);

/** @type {(link: number) => string} */
function purchaseClass(link) {
  if (view.state.buy[link]) return "bought";
  return gained(view.state, link) > 0 ? "earlier" : "";
}

/** @type {() => void} */
function drawMap() {
  const { state, choice } = view;
  const showsPurchases = choice.kind === "none" || choice.kind === "link";
  tags.clear();
  for (const link of everyLink) {
    const share = utilization(state, link);
    const added = state.capacity[link] - state.existing[link], lacking = shortfall(state, link);
    if (showsPurchases && state.buy[link] && !state.needed) tags.set(link, { words: `+${amount(added)}`, className: "", rank: added });
    if (lacking !== undefined) tags.set(link, { words: `needs ${amount(state.needed[link])}`, className: "cross", rank: lacking });
    if (showsPurchases && isOverloaded(link) && share > 0) tags.set(link, { words: percent(share), className: "cross", rank: share });
    halos[link].setAttribute("class", showsPurchases ? purchaseClass(link) : "");
    halos[link].style.setProperty("--share", gained(state, link) / (mostGained || 1));
    lines[link].setAttribute("class", lacking !== undefined || isOverloaded(link) ? "short" : state.capacity[link] > 0 ? band(share) : "unbuilt");
    targets[link].firstChild.textContent = `${linkLabel(link)}: ${percent(share)} of ${rate(state.capacity[link])}`;
  }
  byId("marks").replaceChildren();
  for (const dot of dots) dot.removeAttribute("class");
  spotlight = { nodes: [], links: [] };
  if (choice.kind === "link") drawLink(choice.index);
  if (choice.kind === "demand") (data.byMetrics ? drawShares : drawDemand)(choice.index, choice.cut);
  if (choice.kind === "cut") drawCut(choice.index, choice.move);

  byId("key-purchases").hidden = !showsPurchases || state.year === 0;
  byId("key-bought").textContent = data.years ? `bought in year ${state.year}` : "capacity to buy";
  byId("key-load").textContent = choice.kind === "cut" ? "Utilization after the cut" : utilizationName();
  byId("key-demand").hidden = choice.kind !== "demand" && choice.move === undefined;
  byId("key-backup").hidden = choice.kind !== "demand" || !(state.routing.backups || choice.cut !== undefined);
  byId("key-other").textContent = data.byMetrics ? "only before the cut" : "backup";
  byId("key-cut").hidden = choice.kind !== "cut" && choice.cut === undefined;
  byId("key-gains").hidden = choice.kind !== "cut" || choice.move !== undefined;
  byId("key-overloaded").hidden = Boolean(state.needed) || !lines.some((line) => line.classList.contains("short"));
}

/** @type {(link: number) => void} */
function drawLink(link) {
  mark([link], "chosen");
  mark([link], purchaseClass(link) || "plain");
  spotlight = { nodes: [data.links[link].from, data.links[link].to], links: [link] };
}

/** @type {(demand: number) => void} */
function drawDemand(demand) {
  const [from, to] = data.demands[demand];
  const routes = parts(demand).map((part) => part.route);
  const used = new Set([...routes.flat(), ...backup(demand)]);
  mark(routes.flat(), "route");
  mark(backup(demand), "backup");
  for (const link of everyLink) lines[link].classList.toggle("dimmed", !used.has(link));
  spotlight = { nodes: [from, to, ...[...routes, backup(demand)].flatMap((route) => stops(from, route))], links: [...used] };
}

/** Draws all paths that the metrics give a demand, after a failure if one is given. @type {(demand: number, cut?: number) => void} */
function drawShares(demand, cut) {
  const shares = linkShares(demand, cut), before = [...linkShares(demand).keys()], used = new Set([...shares.keys(), ...before]);
  mark([...shares.keys()], "route");
  mark(before.filter((link) => !shares.has(link)), "backup");
  for (const [link, part] of shares) tags.set(link, { words: share(part), className: "after", rank: part });
  for (const link of everyLink) lines[link].classList.toggle("dimmed", !used.has(link));
  if (cut !== undefined) drawDown(cut);
  spotlight = { nodes: [...data.demands[demand].slice(0, 2), ...nodesOf([...used])], links: [...used] };
}

/** @type {(links: number[]) => number[]} */
const nodesOf = (links) => links.flatMap((link) => [data.links[link].from, data.links[link].to]);

/** @type {(cut: number) => void} */
function drawDown(cut) {
  for (const link of linksDown(cut)) {
    lines[link].setAttribute("class", "failed");
    if (nodeDown(cut) < 0) tags.set(link, { words: "cut", className: "cross", rank: Infinity });
  }
  dots[nodeDown(cut)]?.setAttribute("class", "failed");
  // The first two names are bold.
  spotlight = { nodes: [nodeDown(cut), nodeDown(cut), ...nodesOf(linksDown(cut))].filter((node) => node >= 0), links: [...linksDown(cut)] };
}

/** @type {(cut: number, move?: number) => void} */
function drawCut(cut, move) {
  const { after, moves } = failure(cut);
  const bytes = atob(after ?? ""), moved = moves?.[move];
  for (const link of everyLink) {
    const share = bytes.charCodeAt(2 * link) / 100, gain = bytes.charCodeAt(2 * link + 1) / 100;
    if (!after) lines[link].classList.add("dimmed");
    if (!after || view.state.capacity[link] === 0) continue;
    const words = share < FULLEST_STORED ? percent(share) : `≥${percent(share)}`;
    lines[link].setAttribute("class", share > 1 ? "short" : band(share));
    targets[link].firstChild.textContent = `${linkLabel(link)}: ${words} after the cut`;
    if (gain > 0 || share > 1) tags.set(link, { words, className: share > 1 ? "cross" : "after", rank: share });
    if (gain === 0) continue;
    halos[link].style.setProperty("--share", gain);
    if (!moved) halos[link].setAttribute("class", "gains");
  }
  drawDown(cut);
  if (moved?.route) {
    mark(moved.route, "route");
    spotlight.nodes.push(moved.a, moved.b);
    spotlight.links.push(...moved.route);
  }
}

