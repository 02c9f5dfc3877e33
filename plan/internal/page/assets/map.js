// The map: colours for the year and the choice, and names where they have room.

const svg = byId("map");

/** @type {(id: string) => SVGElement[]} */
const layer = (id) => (svg ? [...byId(id).children] : []);

const halos = layer("halos");
const lines = layer("lines");
const targets = layer("targets");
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

/** What to write on links, if there is room. @type {Map<number, {words: string, className: string}>} */
const tags = new Map();

/** Added to a link's utilization after a cut if moved traffic takes the link. */
const GAINS = 128;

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
    if (showsPurchases && state.buy[link]) tags.set(link, { words: `+${amount(state.capacity[link] - state.existing[link])}`, className: "" });
    halos[link].setAttribute("class", showsPurchases ? purchaseClass(link) : "");
    halos[link].style.setProperty("--share", gained(state, link) / (mostGained || 1));
    lines[link].setAttribute("class", state.capacity[link] > 0 ? band(share) : "unbuilt");
    targets[link].firstChild.textContent = `${linkLabel(link)}: ${percent(share)} of ${rate(state.capacity[link])}`;
  }
  byId("marks").replaceChildren();
  spotlight = { nodes: [], links: [] };
  if (choice.kind === "link") drawLink(choice.index);
  if (choice.kind === "demand") drawDemand(choice.index);
  if (choice.kind === "cut") drawCut(choice.index, choice.move);

  byId("key-purchases").hidden = !showsPurchases || state.year === 0;
  byId("key-bought").textContent = data.years ? `bought in year ${state.year}` : "capacity to buy";
  byId("key-demand").hidden = choice.kind !== "demand" && choice.move === undefined;
  byId("key-backup").hidden = choice.kind !== "demand" || !state.routing.backups;
  byId("key-cut").hidden = choice.kind !== "cut";
  byId("key-gains").hidden = choice.move !== undefined;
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

/** @type {(cut: number, move?: number) => void} */
function drawCut(cut, move) {
  const { after, moves } = failure(cut);
  const bytes = atob(after ?? ""), moved = moves?.[move];
  for (const link of everyLink) {
    const byte = bytes.charCodeAt(link), share = (byte % GAINS) / 100;
    if (!after) lines[link].classList.add("dimmed");
    if (!after || view.state.capacity[link] === 0) continue;
    lines[link].setAttribute("class", band(share));
    targets[link].firstChild.textContent = `${linkLabel(link)}: ${percent(share)} after the cut`;
    if (byte < GAINS) continue;
    tags.set(link, { words: percent(share), className: "after" });
    if (!moved) halos[link].setAttribute("class", "gains");
  }
  lines[cut].setAttribute("class", "failed");
  spotlight = { nodes: [data.links[cut].from, data.links[cut].to], links: [cut] };
  if (moved?.route) {
    mark(moved.route, "route");
    spotlight.nodes.push(moved.a, moved.b);
    spotlight.links.push(...moved.route);
  }
}

/** Where a name may stand around its node: the direction, and the attributes that put it there. */
const SIDES = [
  { x: 0, y: -1, anchor: "middle", dx: "0", dy: "-0.85em" },
  { x: 0, y: 1, anchor: "middle", dx: "0", dy: "1.55em" },
  { x: 1, y: 0, anchor: "start", dx: "0.85em", dy: "0.35em" },
  { x: -1, y: 0, anchor: "end", dx: "-0.85em", dy: "0.35em" },
];

/** The sides of each node, the one farthest from its links first. */
const sides = places.map((place, node) => {
  /** @type {(side: Point) => number} */
  const crowding = (side) => Math.max(-1, ...neighbours[node].map((other) => {
    const x = places[other].x - place.x, y = places[other].y - place.y;
    return (x * side.x + y * side.y) / (Math.hypot(x, y) || 1);
  }));
  return [...SIDES].sort((a, b) => crowding(a) - crowding(b));
});

// In pixels. A crowded map keeps its names far apart, so that the links stay visible.
const LETTER = 6.8, LINE = 15, CROWDED_GAP = 34;
/** Links get their tags only while so few are in sight. */
const MOST_TAGS = 20;

/**
 * Shows the names and purchases that fit without overlap.
 * @param {{x: number, y: number, width: number, height: number}} sight the part of the map on the screen
 * @param {number} pixel a pixel in the map's units
 */
function placeNames(sight, pixel) {
  const taken = [];
  /** @type {(p: Point) => boolean} */
  const inSight = (p) => p.x >= sight.x && p.x <= sight.x + sight.width && p.y >= sight.y && p.y <= sight.y + sight.height;
  /** Takes the room for a text if it is free. @type {(centre: Point, words: string, gap: number) => boolean} */
  const claim = (centre, words, gap) => {
    const half = (pixel * LETTER * words.length) / 2;
    const free = inSight({ x: centre.x - half, y: centre.y }) && inSight({ x: centre.x + half, y: centre.y }) &&
      !taken.some((t) => Math.abs(t.x - centre.x) < t.half + half + gap * pixel && Math.abs(t.y - centre.y) < (LINE + gap) * pixel);
    if (free) taken.push({ ...centre, half });
    return free;
  };
  const crowded = places.filter(inSight).length > 4 * MOST_TAGS;
  const ends = spotlight.nodes.slice(0, 2);
  for (const name of names) name.setAttribute("class", "never");
  for (const node of new Set([...spotlight.nodes, ...byDegree])) {
    const name = names[node], place = places[node], words = name.textContent;
    const reach = { x: pixel * (LINE * 0.7 + (LETTER * words.length) / 2), y: pixel * LINE };
    const gap = crowded && !ends.includes(node) ? CROWDED_GAP : 0;
    const side = inSight(place) && sides[node].find((s) => claim({ x: place.x + s.x * reach.x, y: place.y + s.y * reach.y }, words, gap));
    if (!side) continue;
    name.setAttribute("class", "");
    name.setAttribute("dx", side.dx);
    name.setAttribute("dy", side.dy);
    name.style.textAnchor = side.anchor;
    name.style.fontWeight = ends.includes(node) ? "700" : "";
  }
  byId("tags").replaceChildren();
  const seen = [...tags].filter(([link]) => inSight(middles[link]));
  for (const [link, { words, className }] of seen.length <= MOST_TAGS ? seen : []) {
    if (claim(middles[link], words, 0)) tag(link, words, className, pixel);
  }
  if (view.choice.kind === "cut") tag(view.choice.index, "cut", "cross", pixel);
}

/** Writes on a link. @type {(link: number, words: string, className: string, pixel: number) => void} */
function tag(link, words, className, pixel) {
  const { x, y } = middles[link];
  const width = pixel * (LETTER * words.length + LINE), height = pixel * (LINE + 3);
  const text = shape("text", { x, y, dy: "0.35em", class: className });
  text.textContent = words;
  byId("tags").append(shape("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2, class: className }), text);
}

