// The embedded data, what the reader has chosen, and helpers for text and elements.

/**
 * @typedef {{name: string, label: string, from: number, to: number, km?: number, metric?: number}} Link
 * @typedef {{label: string, node: number, links: number[]}} Outage
 * @typedef {{year: number, link: number, item: string, quantity: number, cost: number}} Purchase
 * @typedef {{a: number, b: number, size: number, route: ?number[]}} Move
 * @typedef {{hit: number, moved: number, lost: number, own?: number, overloaded?: number, fullest: number, utilization: number, after?: string, moves?: Move[]}} Failure
 * @typedef {{total: number, note: string, rule: string, routes: ?number[][][], shares: ?number[][], backups: ?number[][], metrics: ?number[], failures: Failure[]}} Routing
 * @typedef {{working: number, normal: number, worst: number, failure: number}} Peak
 * @typedef {{name: string, year: number, traffic: number, existing: number[], capacity: number[], load: number[],
 *   buy: string[], spent: number[], peaks: ?Peak[], needed: ?Object<number, number>, routing: ?Routing}} State
 * @typedef {{kind: "none" | "link" | "demand" | "cut", index: number, move?: number, cut?: number}} Choice
 *   A failure is known by its number, which for a link is the link's own. A demand may be shown after one.
 */

/**
 * @type {{unit: string, currency: string, protection: string, direction: string, maxUtilization: number, forDelay: boolean, byMetrics: boolean, years: boolean, bands: number[], nodes: ?string[],
 *   links: Link[], outages: Outage[], ownTraffic: string, demands: number[][], allDemands: number, purchases: Purchase[], states: State[]}}
 */
const data = JSON.parse(document.getElementById("data").textContent);
data.demands ??= [];
data.purchases ??= [];
data.outages ??= [];

/** @type {Choice} */
const NOTHING = { kind: "none", index: -1 };

/** @type {{state: State, choice: Choice}} */
const view = { state: data.states.at(-1), choice: NOTHING };

const everyLink = data.links.map((_, i) => i);
const everyFailure = [...data.links, ...data.outages].map((_, n) => n);
const everyDemand = data.demands.map((_, n) => n);

const wholeNumbers = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const twoDecimals = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const threeDigits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @type {(v: number) => string} */
const amount = (v) => (v >= 1e4 ? wholeNumbers : v >= 1 ? twoDecimals : threeDigits).format(v);

/** @type {(shown: string) => string} */
const withUnit = (shown) => `${shown} ${data.unit}`.trim();

/** Keeps "2 × 100" on one line. @type {(bought: string) => string} */
const unbroken = (bought) => bought.replaceAll(" × ", "\u00a0×\u00a0");

/** @type {(v: number) => string} */
const rate = (v) => withUnit(amount(v));

/** @type {(v: number) => string} */
const money = (v) => `${amount(v)} ${data.currency}`.trim();

/** @type {(share: number) => string} */
const percent = (share) => `${wholeNumbers.format(100 * share)}%`;

/** A part of a demand, which may be small. @type {(part: number) => string} */
const share = (part) => `${threeDigits.format(100 * part)}%`;

/** @type {(n: number, noun: string) => string} */
const count = (n, noun) => `${amount(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @type {(values: number[]) => number} */
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** @type {(state: State, link: number) => number} */
const utilization = (state, link) => (state.capacity[link] > 0 ? state.load[link] / state.capacity[link] : 0);

/** What a link lacks, if it is too small. @type {(state: State, link: number) => number | undefined} */
const shortfall = (state, link) => (state.needed?.[link] === undefined ? undefined : state.needed[link] - state.capacity[link]);

/** Whether the loads in view are those after each link's worst failure. @type {() => boolean} */
const atWorst = () => ["shared", "reroute"].includes(data.protection) && Boolean(view.state.peaks);

/** @type {() => string} */
const utilizationName = () => (atWorst() ? "Worst utilization" : "Utilization");

/** A link's load without backups, or without a failure. @type {(link: number) => number} */
const baseLoad = (link) => view.state.peaks?.[link][data.protection === "dedicated" ? "working" : "normal"] ?? view.state.load[link];

/** A link's load with backups, or after its worst failure. @type {(link: number) => number} */
const peakLoad = (link) => view.state.peaks?.[link].worst ?? view.state.load[link];

/** Whether failures change the loads in view. @type {() => boolean} */
const hasWorst = () => data.protection !== "dedicated" && Boolean(view.state.peaks);

/** Only the existing network can be, where its routes or metrics are given. @type {(link: number) => boolean} */
const isOverloaded = (link) => view.state.year === 0 && view.state.load[link] > view.state.capacity[link] * (1 + 1e-8);

/** The failure that loads a link most, or -1. @type {(link: number) => number} */
const worstFailure = (link) => view.state.peaks?.[link].failure ?? -1;

const LOAD_NAMES = { shared: ["Normal load", "Worst load"], dedicated: ["Working load", "With backups"] }[data.byMetrics ? "shared" : data.protection];

/** The class that colours a utilization. @type {(share: number) => string} */
const band = (share) => `band${data.bands.filter((limit) => Math.round(100 * share) / 100 > limit).length}`;

/** @type {Map<string, number>} */
const labelCounts = new Map();
for (const link of data.links) labelCounts.set(link.label, (labelCounts.get(link.label) ?? 0) + 1);

/** A link's name in brackets, where it has a parallel twin. @type {(link: number) => string} */
const twinName = (link) => (labelCounts.get(data.links[link].label) > 1 ? ` (${data.links[link].name})` : "");

/** @type {(link: number) => string} */
const linkLabel = (link) => data.links[link].label + twinName(link);

/** @type {(cut: number) => Outage | undefined} */
const outage = (cut) => data.outages[cut - data.links.length];

/** @type {(cut: number) => string} */
const failureLabel = (cut) => outage(cut)?.label ?? linkLabel(cut);

/** @type {(cut: number) => number[]} */
const linksDown = (cut) => outage(cut)?.links ?? [cut];

/** The node that fails, or -1. @type {(cut: number) => number} */
const nodeDown = (cut) => outage(cut)?.node ?? -1;

/** @type {(from: number, to: number) => string} */
const pairLabel = (from, to) => `${data.nodes[from]} ${data.direction === "undirected" ? "–" : "→"} ${data.nodes[to]}`;

/** @type {(demand: number) => string} */
const demandLabel = (demand) => pairLabel(data.demands[demand][0], data.demands[demand][1]);

/** @type {(demand: number) => number} */
const bandwidth = (demand) => data.demands[demand][2] * view.state.traffic;

/** @type {(demand: number) => boolean} */
const needsRoute = (demand) => data.demands[demand][0] !== data.demands[demand][1] && data.demands[demand][2] > 0;

/** The explicit routes of a demand, each with its traffic. @type {(demand: number) => {route: number[], size: number}[]} */
function parts(demand) {
  const { routes, shares } = view.state.routing;
  return (routes[demand] ?? []).map((route, p) => ({ route, size: bandwidth(demand) * (shares?.[demand][p] ?? 1) }));
}

/** @type {(demand: number) => number[]} */
const backup = (demand) => view.state.routing.backups?.[demand] ?? [];

/** The nodes along a path. @type {(from: number, route: number[]) => number[]} */
function stops(from, route) {
  const nodes = [from];
  for (const link of route) nodes.push(data.links[link].from + data.links[link].to - nodes.at(-1));
  return nodes;
}

/** @type {(from: number, route: number[]) => string} */
const itinerary = (from, route) => stops(from, route).map((node, n) => data.nodes[node] + (n > 0 ? twinName(route[n - 1]) : "")).join(" → ");

/** A path's length after a comma, if that is known. @type {(route: number[]) => string} */
const kmOf = (route) => (data.links[0].km === undefined ? "" : `, ${wholeNumbers.format(sum(route.map((link) => data.links[link].km)))}\u00a0km`);

/** @type {(cut: number) => Failure} */
const failure = (cut) => view.state.routing.failures[cut];

/** @type {(a: number, b: number) => number} */
const worseFailure = (a, b) => failure(b).lost - failure(a).lost ||
  Math.max(1, failure(b).utilization) - Math.max(1, failure(a).utilization) || failure(b).moved - failure(a).moved;

/**
 * Makes an element. Strings among the children become text, never markup.
 * @param {string} tag
 * @param {Object<string, *>} properties
 * @param {...(Node | string | false | undefined)} children
 * @returns {HTMLElement}
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

/** @type {(id: string) => HTMLElement} */
const byId = (id) => document.getElementById(id);

/** @type {(words: string) => HTMLElement} */
const note = (words) => element("p", { className: "note" }, words);

/** A button that makes a choice. @type {(label: string, choice: Choice, className?: string) => HTMLElement} */
const chooser = (label, choice, className = "choice") =>
  element("button", { type: "button", className, onclick: () => choose(choice, true) }, label);

