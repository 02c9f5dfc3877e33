// Tables that sort, filter and show their rows a page at a time.

/**
 * @typedef {{title: string, value: (row: number) => number | string, show?: (row: number) => Node | string, minor?: boolean, unfiltered?: boolean}} Column
 *   A phone leaves the minor columns out.
 * @typedef {{id: string, title: () => string, noun: string, rows: number[], columns: Column[], remark?: () => string,
 *   order?: (a: number, b: number) => number, printed: number}} Listing
 */

const FIRST_ROWS = 12, MORE_ROWS = 100;
const collator = new Intl.Collator("en", { numeric: true });

class Table {
  /** @param {Listing} listing */
  constructor(listing) {
    this.listing = listing;
    this.limit = FIRST_ROWS;
    this.sorted = { column: -1, sign: 1 };
    this.numeric = listing.columns.map((column) => typeof column.value(listing.rows[0]) === "number");
    this.classes = listing.columns.map((column, c) => `${this.numeric[c] ? "number" : ""} ${column.minor ? "minor" : ""}`);
    this.title = element("h2", {});
    this.remark = note("");
    this.tally = note("");
    this.body = element("tbody", {});
    this.filter = element("input", { type: "search", placeholder: "Filter by name", ariaLabel: `Filter the ${listing.noun}s`, oninput: () => this.draw() });
    this.more = element("button", { type: "button", className: "action", onclick: () => this.showMore() }, "Show more");
    this.headers = listing.columns.map((column, c) => element("th", { scope: "col", className: this.classes[c] },
      element("button", { type: "button", onclick: () => this.sortBy(c) }, column.title)));
    this.tally.setAttribute("role", "status");
    byId(listing.id).append(
      element("div", { className: "heading" }, this.title, this.filter),
      this.remark,
      element("div", { className: "scroll" }, element("table", {}, element("thead", {}, element("tr", {}, ...this.headers)), this.body)),
      element("div", { className: "footing" }, this.tally, this.more));
  }

  /** Numbers start with the largest, and names with A. @param {number} column */
  sortBy(column) {
    const first = this.numeric[column] ? -1 : 1;
    this.sorted = { column, sign: this.sorted.column === column ? -this.sorted.sign : first };
    for (const header of this.headers) header.removeAttribute("aria-sort");
    this.headers[column].setAttribute("aria-sort", this.sorted.sign > 0 ? "ascending" : "descending");
    this.draw();
  }

  showMore() {
    this.limit += MORE_ROWS;
    this.draw();
  }

  /** The rows that have every word of the filter, in order. @returns {number[]} */
  matching() {
    const { rows, columns, order } = this.listing;
    const words = this.filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const texts = columns.filter((column, c) => !this.numeric[c] && !column.unfiltered);
    const kept = rows.filter((row) => words.every((word) => texts.some((column) => column.value(row).toLowerCase().includes(word))));
    const { column, sign } = this.sorted;
    if (column < 0) return order ? kept.sort(order) : kept;
    const compare = this.numeric[column] ? (a, b) => a - b : collator.compare;
    return kept.map((row) => ({ row, key: columns[column].value(row) })).sort((a, b) => sign * compare(a.key, b.key)).map(({ row }) => row);
  }

  /** @param {number} [limit] */
  draw(limit = this.limit) {
    const { title, noun, columns, remark } = this.listing;
    const rows = this.matching(), shown = rows.slice(0, limit);
    this.title.textContent = title();
    this.remark.textContent = remark?.() ?? "";
    this.body.replaceChildren(...shown.map((row) => element("tr", {}, ...columns.map((column, c) =>
      element("td", { className: this.classes[c] }, column.show?.(row) ?? (this.numeric[c] ? amount(column.value(row)) : column.value(row)))))));
    this.tally.textContent = shown.length < rows.length ? `${amount(shown.length)} of ${count(rows.length, noun)}` : count(rows.length, noun);
    this.more.hidden = shown.length === rows.length;
  }
}

/** @type {(title: string, kind: Choice["kind"], linkOf?: (row: number) => number) => Column} */
const linkColumn = (title, kind, linkOf = (row) => row) => ({
  title,
  value: (row) => `${linkLabel(linkOf(row))} ${data.links[linkOf(row)].name}`,
  show: (row) => chooser(linkLabel(linkOf(row)), { kind, index: linkOf(row) }),
});

/** @type {(title: string, value: (row: number) => number) => Column} */
const gaugeColumn = (title, value) => ({
  title,
  value,
  show: (row) => element("span", {},
    element("span", { className: "bar short" }, element("i", { className: value(row) > 1 + 1e-8 ? "failed" : band(value(row)), style: `width:${Math.min(100, 100 * value(row))}%` })),
    element("span", { className: "value" }, percent(value(row)))),
});

/** @type {(subject: string) => () => string} */
const inState = (subject) => () => {
  if (view.state.year === 0) return `${subject} ${view.state.name === "Today" ? "today" : "in the existing network"}`;
  return data.years ? `${subject} in year ${view.state.year}` : `${subject} in the planned network`;
};

/** @type {(title: string, unit?: string) => string} */
const inUnit = (title, unit = data.unit) => (unit ? `${title}, ${unit}` : title);

/** @type {() => Listing} */
function purchaseListing() {
  const all = data.purchases;
  const links = linkColumn("Link", "link", (row) => all[row].link);
  /** Goes to the purchase's year too. @type {(row: number) => HTMLElement} */
  const show = (row) => {
    const button = links.show(row);
    button.addEventListener("click", () => showState(data.states.find((state) => state.year === all[row].year)));
    return button;
  };
  return {
    id: "purchases",
    title: () => "Purchases by link",
    noun: "line",
    rows: all.map((_, row) => row),
    order: (a, b) => all[a].year - all[b].year || all[b].cost - all[a].cost,
    printed: Infinity,
    columns: [
      ...(data.years ? [{ title: "When", value: (row) => `Year ${all[row].year}` }] : []),
      { ...links, show },
      { title: "Item", value: (row) => all[row].item },
      { title: "Quantity", value: (row) => all[row].quantity },
      { title: "Unit price", value: (row) => all[row].cost / all[row].quantity, minor: true },
      { title: inUnit("Cost", data.currency), value: (row) => all[row].cost },
    ],
  };
}

/** @type {() => Listing} */
const linkListing = () => ({
  id: "links",
  title: inState("Links"),
  remark: () => (LOAD_NAMES && !view.state.peaks ? "The existing network is shown without backups, so both loads are the normal one." : ""),
  noun: "link",
  rows: everyLink,
  order: (a, b) => utilization(view.state, b) - utilization(view.state, a),
  printed: MORE_ROWS,
  columns: [
    linkColumn("Link", "link"),
    { title: "To buy", value: (link) => view.state.buy[link], show: (link) => unbroken(view.state.buy[link]) },
    { title: "Existing", value: (link) => view.state.existing[link], minor: true },
    { title: inUnit("Capacity"), value: (link) => view.state.capacity[link], minor: true },
    ...(LOAD_NAMES ? [{ title: LOAD_NAMES[0], value: baseLoad, minor: true }] : []),
    { title: LOAD_NAMES?.[1] ?? "Load", value: peakLoad, minor: true },
    ...(hasWorst() ? [{ title: "Worst failure", value: (link) => (worstFailure(link) < 0 ? "" : failureLabel(worstFailure(link))), minor: true, unfiltered: true }] : []),
    gaugeColumn(utilizationName(), (link) => utilization(view.state, link)),
    { title: "Purchase cost", value: (link) => view.state.spent[link], minor: true },
  ],
});

/** @type {() => Listing} */
const failureListing = () => ({
  id: "failures",
  title: inState("Failures"),
  noun: "failure",
  rows: view.state.routing ? everyFailure : [],
  remark: () => `${view.state.routing.rule} ${data.ownTraffic} ${view.state.routing.note}`,
  order: worseFailure,
  printed: MORE_ROWS,
  columns: [
    { title: "What fails", value: (cut) => outage(cut)?.label ?? `${linkLabel(cut)} link ${data.links[cut].name}`, show: (cut) => cutChooser(cut) },
    { title: inUnit("Moved"), value: (link) => failure(link).moved },
    { title: inUnit("Lost"), value: (link) => failure(link).lost, show: (link) => (failure(link).lost > 0 ? loss(amount(failure(link).lost)) : "0") },
    { title: "Fullest link afterwards", value: (link) => (failure(link).fullest < 0 ? "" : linkLabel(failure(link).fullest)), minor: true },
    gaugeColumn("Highest utilization", (link) => failure(link).utilization),
  ],
});

/** @type {() => Listing} */
const demandListing = () => ({
  id: "demands",
  title: inState("Demands"),
  noun: "demand",
  rows: everyDemand,
  remark: () => (data.demands.length === data.allDemands ? "" :
    `To stay quick, this page holds ${amount(data.demands.length)} of the ${amount(data.allDemands)} demands: the largest` +
    (data.byMetrics ? "" : " on each link, and the largest of the rest") + ". It leaves the others out of its lists, but every load and failure counts them. solve --routes lists them all."),
  order: (a, b) => bandwidth(b) - bandwidth(a),
  printed: 0,
  columns: [
    { title: "Demand", value: demandLabel, show: (demand) => chooser(demandLabel(demand), { kind: "demand", index: demand }) },
    { title: inUnit("Traffic"), value: bandwidth },
    ...(data.byMetrics ? [
      { title: "Links on its longest path", value: (demand) => (needsRoute(demand) ? forwarding(demand).hops[data.demands[demand][0]] : 0) },
      { title: "Paths", value: (demand) => pathCount(demand) },
    ] : [{ title: "Links on its route", value: (demand) => Math.max(0, ...parts(demand).map((part) => part.route.length)) }]),
    ...(view.state.routing?.backups ? [{ title: "On its backup", value: (demand) => backup(demand).length }] : []),
    ...(view.state.routing?.shares ? [{ title: "Paths", value: (demand) => parts(demand).length }] : []),
  ],
});

/** @type {() => Table[]} */
function makeTables() {
  const listings = [purchaseListing(), linkListing(), failureListing(), demandListing()];
  for (const { id, rows } of listings) byId(id).hidden = rows.length === 0;
  return listings.filter(({ rows }) => rows.length > 0).map((listing) => new Table(listing));
}

