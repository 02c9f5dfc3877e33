// Under IGP routing the page holds metrics and no paths, which may be far too many. These follow from the metrics.

/** @typedef {{node: number, link: number}} Hop */
/**
 * How traffic gets to one target. The order has the nodes that can reach it, the nearest first.
 * @typedef {{order: number[], next: Hop[][], paths: number[], hops: number[]}} Forwarding
 */

/** So many of a demand's paths are listed. The map shows all. */
const MOST_PATHS = 64;

/** For each node, the links by which traffic can come to it. @type {Hop[][]} */
const arrivals = (data.nodes ?? []).map(() => []);
for (const [link, { from, to }] of data.byMetrics ? data.links.entries() : []) {
  arrivals[to].push({ node: from, link });
  if (data.direction !== "directed") arrivals[from].push({ node: to, link });
}

/** @type {(metrics: number[], target: number) => Forwarding} */
function findForwarding(metrics, target) {
  const distance = arrivals.map(() => Infinity), waiting = new Set([target]);
  distance[target] = 0;
  for (const at of waiting) {
    waiting.delete(at);
    for (const { node, link } of arrivals[at]) {
      if (metrics[link] === 0 || distance[at] + metrics[link] >= distance[node]) continue;
      distance[node] = distance[at] + metrics[link];
      waiting.add(node);
    }
  }
  const order = [...distance.keys()].filter((node) => distance[node] < Infinity).sort((a, b) => distance[a] - distance[b]);
  const next = arrivals.map(() => []), paths = arrivals.map(() => 0), hops = arrivals.map(() => 0);
  paths[target] = 1;
  for (const at of order) {
    for (const { node, link } of arrivals[at]) {
      if (metrics[link] === 0 || distance[at] + metrics[link] !== distance[node]) continue;
      next[node].push({ node: at, link });
      paths[node] += paths[at];
      hops[node] = Math.max(hops[node], hops[at] + 1);
    }
  }
  return { order, next, paths, hops };
}

/** @type {{state: ?State, byTarget: Forwarding[]}} */
let normalForwarding = { state: null, byTarget: [] };

/** The forwarding for a demand in the state in view, after a failure if one is given. @type {(demand: number, cut?: number) => Forwarding} */
function forwarding(demand, cut) {
  const { metrics } = view.state.routing, target = data.demands[demand][1];
  if (cut !== undefined) return findForwarding(metrics.map((metric, link) => (linksDown(cut).includes(link) ? 0 : metric)), target);
  if (normalForwarding.state !== view.state) normalForwarding = { state: view.state, byTarget: [] };
  return (normalForwarding.byTarget[target] ??= findForwarding(metrics, target));
}

/** @type {(demand: number, cut?: number) => number} */
const pathCount = (demand, cut) => (needsRoute(demand) ? forwarding(demand, cut).paths[data.demands[demand][0]] : 0);

/** A demand's paths with their traffic, the largest first. @type {(demand: number, cut?: number) => {route: number[], size: number}[]} */
function equalCostPaths(demand, cut) {
  const [from, to] = data.demands[demand], { next } = forwarding(demand, cut), found = [];
  /** @type {(at: number, route: number[], size: number) => void} */
  const walk = (at, route, size) => {
    if (at === to) found.push({ route, size });
    for (const { node, link } of next[at]) if (found.length < MOST_PATHS) walk(node, [...route, link], size / next[at].length);
  };
  if (needsRoute(demand)) walk(from, [], bandwidth(demand));
  return found.sort((a, b) => b.size - a.size);
}

/** The share of a demand on each link that it takes. @type {(demand: number, cut?: number) => Map<number, number>} */
function linkShares(demand, cut) {
  const { order, next } = forwarding(demand, cut), held = arrivals.map(() => 0), shares = new Map();
  held[data.demands[demand][0]] = needsRoute(demand) ? 1 : 0;
  for (const at of order.toReversed()) {
    for (const { node, link } of held[at] > 0 ? next[at] : []) {
      held[node] += held[at] / next[at].length;
      shares.set(link, held[at] / next[at].length);
    }
  }
  return shares;
}

/** The demands that take any of some links, each with the traffic that does. @type {(links: number[]) => {demand: number, size: number}[]} */
function demandsCrossing(links) {
  /** @type {number[][]} */
  const byTarget = [];
  /** @type {(to: Forwarding) => number[]} */
  const crossing = ({ order, next }) => {
    const shares = arrivals.map(() => 0);
    for (const at of order) for (const { node, link } of next[at]) shares[at] += (links.includes(link) ? 1 : shares[node]) / next[at].length;
    return shares;
  };
  return everyDemand.map((demand) => {
    const [from, to] = data.demands[demand];
    return { demand, size: bandwidth(demand) * (byTarget[to] ??= crossing(forwarding(demand)))[from] };
  }).filter(({ size }) => size > 0);
}

