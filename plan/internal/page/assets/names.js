// The words on the map: the names of nodes and the tags of links, wherever they have room.

/** Where a name may stand around its node: the direction, and the attributes that put it there. */
const SIDES = [
  { x: 0, y: -1, anchor: "middle", dx: "0", dy: "-0.7em" },
  { x: 0, y: 1, anchor: "middle", dx: "0", dy: "1.4em" },
  { x: 1, y: 0, anchor: "start", dx: "0.65em", dy: "0.35em" },
  { x: -1, y: 0, anchor: "end", dx: "-0.65em", dy: "0.35em" },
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

// In pixels.
const LINE = 15, NODE = 6;
/** A map with fewer square pixels than this for each node keeps its names a gap apart, so that the links stay visible. */
const ROOMY = 5000, CROWDED_GAP = 14;
/** Each tag needs so many square pixels of map. The largest get theirs first. */
const TAG_ROOM = 24000;
/** With so few nodes in sight, names go before tags. */
const FEW_NODES = 12;
/** How far from its link a tag may stand, on a leader. */
const LEADERS = [22, 34, 48, 64, 84];
/** Any other node must be so many times as far from a name as its own. */
const CLEARLY = 1.35;

/** @typedef {{x: number, y: number, width: number, height: number}} Box - with its centre at x and y */

/** @type {(a: Box, b: Box, gap: number) => boolean} */
const overlap = (a, b, gap) => Math.abs(a.x - b.x) < (a.width + b.width) / 2 + gap && Math.abs(a.y - b.y) < (a.height + b.height) / 2 + gap;

/** @type {(outer: Box, inner: Point & Partial<Box>) => boolean} */
const holds = (outer, { x, y, width = 0, height = 0 }) =>
  Math.abs(x - outer.x) <= (outer.width - width) / 2 && Math.abs(y - outer.y) <= (outer.height - height) / 2;

/** @type {(box: Box, point: Point) => number} */
const distance = (box, { x, y }) => Math.hypot(Math.max(0, Math.abs(x - box.x) - box.width / 2), Math.max(0, Math.abs(y - box.y) - box.height / 2));

/** Whether the line from a to b passes through a box. @type {(box: Box, a: Point, b: Point) => boolean} */
function crosses(box, a, b) {
  const x = b.x - a.x, y = b.y - a.y;
  return overlap(box, { x: a.x + x / 2, y: a.y + y / 2, width: Math.abs(x), height: Math.abs(y) }, 0) &&
    Math.abs(y * (box.x - a.x) - x * (box.y - a.y)) <= (Math.abs(y) * box.width + Math.abs(x) * box.height) / 2;
}

/** @type {(link: number) => Point[]} */
const endsOf = (link) => [places[data.links[link].from], places[data.links[link].to]];

const ruler = document.createElement("canvas").getContext("2d");

/** The width of words in pixels. @type {(words: string, bold: boolean) => number} */
function widthOf(words, bold) {
  ruler.font = `${bold ? 700 : 400} ${svg.classList.contains("sparse") ? 13 : 11.5}px ${getComputedStyle(svg).fontFamily}`;
  return ruler.measureText(words).width;
}

/**
 * Words cover no node and no tagged link, except that a tag may sit on its own link if most of that stays in sight.
 * @param {Box} sight the part of the map on the screen
 * @param {Box} covered the part under the buttons
 * @param {number} pixel a pixel in the map's units
 */
function placeNames(sight, covered, pixel) {
  const visible = places.filter((place) => holds(sight, place)), area = (sight.width * sight.height) / pixel ** 2;
  const tagged = [...tags.keys()].filter((link) => holds(sight, middles[link]))
    .sort((a, b) => tags.get(b).rank - tags.get(a).rank).slice(0, Math.ceil(area / TAG_ROOM));
  const taken = [covered], named = [], kept = tagged.map(endsOf);
  /** @type {(box: Box) => boolean} */
  const vacant = (box) => holds(sight, box) && !taken.some((other) => overlap(box, other, pixel));
  /** @type {(box: Box, except?: Point[]) => boolean} */
  const hidesLine = (box, except) => kept.some((line) => line !== except && crosses(box, ...line));

  /** @type {(node: number, chosen: boolean) => void} */
  const name = (node, chosen) => {
    const place = places[node];
    if (!holds(sight, place) || names[node].getAttribute("class") === "") return;
    const width = pixel * widthOf(names[node].textContent, chosen), height = pixel * (LINE - 3);
    const gap = area < ROOMY * visible.length && !chosen ? CROWDED_GAP * pixel : 0;
    const boxes = sides[node].map((side) => ({ side, width, height, x: place.x + side.x * (width / 2 + 0.5 * LINE * pixel), y: place.y + side.y * 0.85 * LINE * pixel }))
      .filter((box) => vacant(box) && !named.some((other) => overlap(box, other, gap)));
    /** @type {(box: Box) => boolean} */
    const plain = (box) => !hidesLine(box) && visible.every((other) => other === place || distance(box, other) >= CLEARLY * distance(box, place));
    const box = boxes.find(plain) ?? (chosen && boxes[0]);
    if (!box) return;
    taken.push(box);
    named.push(box);
    showName(names[node], box.side, chosen);
  };

  /** @type {(link: number, n: number) => boolean} */
  const tagLink = (link, n) => {
    const { words, className, rank } = tags.get(link), middle = middles[link], [a, b] = kept[n];
    const size = tagSize(words, pixel), long = Math.hypot(b.x - a.x, b.y - a.y) > 2 * size.width;
    const across = Math.atan2(b.y - a.y, b.x - a.x) + Math.PI / 2;
    const around = LEADERS.flatMap((reach) => [0, 4, 1, 5, 3, 7].map((eighths) => ({
      ...size,
      x: middle.x + reach * pixel * Math.cos(across + (eighths * Math.PI) / 4),
      y: middle.y + reach * pixel * Math.sin(across + (eighths * Math.PI) / 4),
    }))).filter((box) => !crosses(box, a, b));
    const boxes = [...(long ? [{ ...size, ...middle }] : []), ...around].filter((box) => vacant(box) && !hidesLine(box, kept[n]));
    const box = boxes.find((b) => visible.every((place) => distance(b, place) > NODE * pixel)) ?? (rank === Infinity && boxes[0]);
    if (!box) return false;
    taken.push(box);
    kept.push([middle, box]);
    tag(box, middle, words, className);
    return true;
  };

  for (const text of names) text.setAttribute("class", "never");
  byId("tags").replaceChildren();
  for (const node of spotlight.nodes.slice(0, 2)) name(node, true);
  if (visible.length <= FEW_NODES) for (const node of byDegree) name(node, false);
  tagged.every(tagLink); // a smaller one never shows in place of a larger
  for (const node of [...spotlight.nodes, ...tagged.flatMap((link) => [data.links[link].from, data.links[link].to]), ...byDegree]) name(node, false);
}

/** @type {(name: SVGElement, side: {anchor: string, dx: string, dy: string}, bold: boolean) => void} */
function showName(name, side, bold) {
  name.setAttribute("class", "");
  name.setAttribute("dx", side.dx);
  name.setAttribute("dy", side.dy);
  name.style.textAnchor = side.anchor;
  name.style.fontWeight = bold ? "700" : "";
}

/** @type {(words: string, pixel: number) => {width: number, height: number}} */
const tagSize = (words, pixel) => ({ width: pixel * (widthOf(words, true) + 0.6 * LINE), height: pixel * (LINE + 1) });

/** Writes a tag in a box, with a leader to its link. @type {(box: Box, link: Point, words: string, className: string) => void} */
function tag({ x, y, width, height }, link, words, className) {
  const text = shape("text", { x, y, dy: "0.35em", class: className });
  text.textContent = words;
  byId("tags").prepend(shape("path", { d: `M${link.x} ${link.y}L${x} ${y}`, class: className }), shape("path", { d: `M${link.x} ${link.y}h0.001`, class: `${className} dot` }));
  byId("tags").append(shape("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2, class: className }), text);
}
