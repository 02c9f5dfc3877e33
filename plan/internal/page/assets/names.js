// The words on the map: the names of nodes and the tags of links, wherever they have room.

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

// In pixels.
const LETTER = 7, LINE = 15, NODE = 6;
/** A map with fewer square pixels than this for each node keeps its names a gap apart, so that the links stay visible. */
const ROOMY = 5000, CROWDED_GAP = 26;
/** Links get their tags only while so few are in sight. */
const MOST_TAGS = 20;

/** @typedef {{x: number, y: number, width: number, height: number}} Box - with its centre at x and y */

/** @type {(a: Box, b: Box, gap: number) => boolean} */
const overlap = (a, b, gap) => Math.abs(a.x - b.x) < (a.width + b.width) / 2 + gap && Math.abs(a.y - b.y) < (a.height + b.height) / 2 + gap;

/** @type {(outer: Box, inner: Point & Partial<Box>) => boolean} */
const holds = (outer, { x, y, width = 0, height = 0 }) =>
  Math.abs(x - outer.x) <= (outer.width - width) / 2 && Math.abs(y - outer.y) <= (outer.height - height) / 2;

/**
 * @param {Box} sight the part of the map on the screen
 * @param {Box} covered the part under the buttons
 * @param {number} pixel a pixel in the map's units
 */
function placeNames(sight, covered, pixel) {
  const visible = places.filter((place) => holds(sight, place));
  const crowded = (sight.width * sight.height) / pixel ** 2 < ROOMY * visible.length;
  const dots = crowded ? [] : visible.map((place) => ({ ...place, width: NODE * pixel, height: NODE * pixel }));
  const taken = [covered];
  /** @type {(centre: Point, words: string) => Box} */
  const boxFor = (centre, words) => ({ ...centre, width: pixel * LETTER * words.length, height: pixel * (LINE - 1) });
  /** Takes the room if it is free. @type {(box: Box, gap: number, obstacles: Box[]) => boolean} */
  const claim = (box, gap, obstacles) => {
    const free = holds(sight, box) && !taken.some((other) => overlap(box, other, gap * pixel)) && !obstacles.some((other) => overlap(box, other, 0));
    if (free) taken.push(box);
    return free;
  };

  const ends = spotlight.nodes.slice(0, 2);
  for (const name of names) name.setAttribute("class", "never");
  for (const node of new Set([...spotlight.nodes, ...byDegree])) {
    const place = places[node], box = boxFor(place, names[node].textContent), isEnd = ends.includes(node);
    /** @type {(side: Point) => Box} */
    const beside = (side) => ({ ...box, x: place.x + side.x * (box.width / 2 + 0.7 * LINE * pixel), y: place.y + side.y * LINE * pixel });
    const side = holds(sight, place) && sides[node].find((s) => claim(beside(s), crowded && !isEnd ? CROWDED_GAP : 0, isEnd ? [] : dots));
    if (side) showName(names[node], side, isEnd);
  }

  byId("tags").replaceChildren();
  const seen = [...tags].filter(([link]) => holds(sight, middles[link]));
  for (const [link, { words, className }] of seen.length <= MOST_TAGS ? seen : []) {
    if (claim(boxFor(middles[link], `${words}  `), 0, dots)) tag(link, words, className, pixel);
  }
  if (view.choice.kind === "cut") tag(view.choice.index, "cut", "cross", pixel);
}

/** @type {(name: SVGElement, side: {anchor: string, dx: string, dy: string}, bold: boolean) => void} */
function showName(name, side, bold) {
  name.setAttribute("class", "");
  name.setAttribute("dx", side.dx);
  name.setAttribute("dy", side.dy);
  name.style.textAnchor = side.anchor;
  name.style.fontWeight = bold ? "700" : "";
}

/** Writes on a link. @type {(link: number, words: string, className: string, pixel: number) => void} */
function tag(link, words, className, pixel) {
  const { x, y } = middles[link];
  const width = pixel * (LETTER * words.length + LINE), height = pixel * (LINE + 3);
  const text = shape("text", { x, y, dy: "0.35em", class: className });
  text.textContent = words;
  byId("tags").append(shape("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2, class: className }), text);
}

