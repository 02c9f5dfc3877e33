// Zooming and panning, by buttons, wheel, dragging, pinching and keys.

const MOST_ZOOM = 200, ZOOM_STEP = 1.6, PAN_STEP = 60 /* pixels */;
/** A pointer that moves fewer pixels than this has clicked. */
const DRAG = 5;
/** From this zoom on, even a crowded map has room for full lines. */
const CLOSE = 3;

const whole = { width: svg?.viewBox.baseVal.width, height: svg?.viewBox.baseVal.height };
const camera = { x: whole.width / 2, y: whole.height / 2, zoom: 1 };

/** A pixel in the map's units. @type {() => number} */
function pixelSize() {
  const frame = svg.getBoundingClientRect();
  return Math.max(whole.width / frame.width, whole.height / frame.height) / camera.zoom;
}

/** @type {(v: number, low: number, high: number) => number} */
const clamp = (v, low, high) => Math.min(Math.max(v, low), high);

/** @type {() => void} */
function aim() {
  const width = whole.width / camera.zoom, height = whole.height / camera.zoom;
  camera.x = clamp(camera.x, width / 2, whole.width - width / 2);
  camera.y = clamp(camera.y, height / 2, whole.height - height / 2);
  svg.setAttribute("viewBox", `${camera.x - width / 2} ${camera.y - height / 2} ${width} ${height}`);
  svg.classList.toggle("zoomed", camera.zoom > 1);
  svg.classList.toggle("close", camera.zoom >= CLOSE);
  const pixel = pixelSize(), frame = svg.getBoundingClientRect();
  svg.style.setProperty("--pixel", pixel);
  /** @type {(r: DOMRect) => Box} */
  const onMap = (r) => ({
    x: camera.x + pixel * (r.x + r.width / 2 - frame.x - frame.width / 2),
    y: camera.y + pixel * (r.y + r.height / 2 - frame.y - frame.height / 2),
    width: pixel * r.width,
    height: pixel * r.height,
  });
  placeNames(onMap(frame), onMap(byId("zoom").getBoundingClientRect()), pixel);
}

/** Zooms so that a point of the screen, or else the centre, stays where it is. @type {(factor: number, at?: Point) => void} */
function zoomBy(factor, at) {
  const frame = svg.getBoundingClientRect(), before = pixelSize();
  camera.zoom = clamp(camera.zoom * factor, 1, MOST_ZOOM);
  if (at) {
    camera.x += (at.x - frame.left - frame.width / 2) * (before - pixelSize());
    camera.y += (at.y - frame.top - frame.height / 2) * (before - pixelSize());
  }
  aim();
}

/** Moves the view by so many pixels. @type {(x: number, y: number) => void} */
function panBy(x, y) {
  camera.x += x * pixelSize();
  camera.y += y * pixelSize();
  aim();
}

/** Brings the chosen links into sight. A crowded map also zooms in on them. @type {() => void} */
function reveal() {
  const ends = spotlight.links.flatMap((link) => [places[data.links[link].from], places[data.links[link].to]]);
  const crowded = svg.classList.contains("crowded");
  if (ends.length === 0) return;
  const xs = ends.map((p) => p.x), ys = ends.map((p) => p.y);
  const left = Math.min(...xs), right = Math.max(...xs), top = Math.min(...ys), bottom = Math.max(...ys);
  const snug = Math.min(whole.width / (right - left), whole.height / (bottom - top)) / ZOOM_STEP;
  camera.zoom = clamp(Math.min(snug, crowded ? Math.max(camera.zoom, CLOSE) : camera.zoom), 1, MOST_ZOOM);
  camera.x = (left + right) / 2;
  camera.y = (top + bottom) / 2;
}

/** @type {() => void} */
function listenToPointers() {
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  let travelled = 0;
  svg.addEventListener("pointerdown", (event) => {
    if (pointers.size === 0) travelled = 0;
    pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
  });
  addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId), now = { x: event.clientX, y: event.clientY };
    if (!last) return;
    const other = [...pointers.values()].find((p) => p !== last);
    pointers.set(event.pointerId, now);
    travelled += Math.hypot(now.x - last.x, now.y - last.y);
    if (other) zoomBy(Math.hypot(now.x - other.x, now.y - other.y) / (Math.hypot(last.x - other.x, last.y - other.y) || 1), other);
    else panBy(last.x - now.x, last.y - now.y);
  });
  for (const end of ["pointerup", "pointercancel"]) addEventListener(end, (event) => pointers.delete(event.pointerId));
  svg.addEventListener("click", (event) => {
    const link = event.target.dataset.link;
    if (travelled >= DRAG) return;
    const site = everyFailure.find((cut) => nodeDown(cut) === Number(event.target.dataset.node));
    if (site !== undefined) choose(failing(site), false);
    else if (link === undefined) choose(NOTHING, false);
    else choose(choosing(Number(link)), false);
  });
  svg.addEventListener("wheel", (event) => {
    if (event.deltaY >= 0 && camera.zoom === 1) return; // the page scrolls on
    event.preventDefault();
    zoomBy(ZOOM_STEP ** clamp(-event.deltaY / 200, -1, 1), { x: event.clientX, y: event.clientY });
  }, { passive: false });
}

/** @type {() => void} */
function listenToMap() {
  /** @type {Object<string, () => void>} */
  const keys = {
    "+": () => zoomBy(ZOOM_STEP),
    "=": () => zoomBy(ZOOM_STEP),
    "-": () => zoomBy(1 / ZOOM_STEP),
    0: () => zoomBy(0),
    ArrowLeft: () => panBy(-PAN_STEP, 0),
    ArrowRight: () => panBy(PAN_STEP, 0),
    ArrowUp: () => panBy(0, -PAN_STEP),
    ArrowDown: () => panBy(0, PAN_STEP),
  };
  svg.addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  byId("zoom-in").onclick = keys["+"];
  byId("zoom-out").onclick = keys["-"];
  byId("zoom-all").onclick = keys[0];
  listenToPointers();
  new ResizeObserver(aim).observe(svg);
}

