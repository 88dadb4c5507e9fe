// A table that scrolls, sorts, filters and downloads. Rows are numbers, and a column is a function of them.
//
// Only the visible rows exist as elements. They stick to the top of a tall, empty box, whose scroll position
// says which rows they are. So a row may wrap to any height, and a million rows cost no more than twelve.

const VISIBLE_ROWS = 12;
const PIXELS_PER_ROW = 30;
// Browsers limit the height of a box.
const MOST_PIXELS = 8e6;
const TYPING_PAUSE_MS = 200;
const ROW_STEPS = { ArrowDown: 1, ArrowUp: -1, PageDown: VISIBLE_ROWS, PageUp: -VISIBLE_ROWS, End: Infinity, Home: -Infinity };

// Keeps a cell from being run as a formula by a spreadsheet, and from breaking its row.
function tsvCell(value) {
  if (isMissing(value)) return "";
  if (typeof value === "number") return String(Number(value.toPrecision(7)));
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[\t\n\r"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function afterTyping(action) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, TYPING_PAUSE_MS);
  };
}

class Table {
  // A column has a `name` for downloads, a `title` unless it is only downloaded, a `value`, and for numbers a
  // `format`. Text has a `width` in rem, and may have a `cell` that shows it otherwise than it is downloaded.
  constructor(id, title, columns, onSelect, ...controls) {
    Object.assign(this, { id, columns, onSelect, given: [], rows: [], first: 0, height: 0, order: null, selected: null });
    this.shown = columns.filter((column) => column.title);
    this.inputs = this.shown.map((column) => this.filterInput(column));
    [this.scope, this.place] = [html("span", { class: "note" }), html("p", { class: "note place", role: "status" })];
    [this.headings, this.body] = [html("tr"), html("tbody", { onkeydown: (event) => this.move(event) })];

    const widths = this.shown.map((column) => column.width ?? 5.6);
    const total = widths.reduce((sum, width) => sum + width);
    const filters = html("tr", { class: "filters" }, this.inputs.map((input) => html("td", {}, input)));
    const shares = html("colgroup", {}, widths.map((width) => html("col", { style: `width: ${(100 * width) / total}%` })));
    this.table = html("table", { class: "selectable" }, shares, html("thead", {}, this.headings, filters), this.body);
    this.track = html("div", { style: `min-width: ${total}rem` }, this.table);
    this.window = html("div", { class: "window", onscroll: () => this.follow() }, this.track);
    new ResizeObserver(() => this.fit()).observe(this.table);

    const download = html("button", { class: "right", "aria-label": `Download the ${title}`, onclick: () => this.download() }, "Download");
    show(byId(id), html("div", { class: "bar" }, html("h2", {}, title), controls, this.scope, download), this.window, this.place);
  }

  filterInput(column) {
    const placeholder = column.format ? "e.g. >2" : "contains";
    return html("input", { "aria-label": `Filter by ${column.title}`, placeholder, spellcheck: false, oninput: afterTyping(() => this.refresh()) });
  }

  setRows(rows, ...scope) {
    show(this.scope, scope);
    this.given = rows;
    this.refresh();
  }

  sortBy(column) {
    this.order = { column, sign: this.order?.column === column ? -this.order.sign : 1 };
    this.refresh();
  }

  refresh() {
    this.rows = this.sorted(this.filtered());
    this.height = 0;
    show(this.headings, this.shown.map((column) => this.heading(column)));
    this.showFrom(0);
  }

  filtered() {
    let rows = this.given;
    for (const [at, input] of this.inputs.entries()) {
      const [column, text] = [this.shown[at], input.value.trim()];
      const test = text === "" ? null : columnTest(column, text);
      input.setAttribute("aria-invalid", text !== "" && !test);
      if (test) rows = rows.filter((row) => test(column.value(row)));
    }
    return rows;
  }

  // Missing values go last in both directions.
  sorted(rows) {
    if (!this.order) return rows;
    const { column, sign } = this.order;
    const keys = Array.from(rows, (row) => column.value(row) ?? NaN);
    const compare = (a, b) => (a < b ? -sign : a > b ? sign : isMissing(a) - isMissing(b));
    return Int32Array.from(Array.from(range(rows.length)).sort((a, b) => compare(keys[a], keys[b])), (at) => rows[at]);
  }

  select(row) {
    this.selected = row;
    const place = this.rows.indexOf(row);
    const isInView = place < 0 || (place >= this.first && place < this.first + VISIBLE_ROWS);
    this.showFrom(isInView ? this.first : place);
  }

  get hiddenRows() {
    return Math.max(0, this.rows.length - VISIBLE_ROWS);
  }

  get scrollRange() {
    return Math.min(MOST_PIXELS, PIXELS_PER_ROW * this.hiddenRows);
  }

  showFrom(first) {
    this.first = Math.max(0, Math.min(first, this.hiddenRows));
    this.render();
    this.fit();
    this.window.scrollTop = (this.scrollRange * this.first) / Math.max(1, this.hiddenRows);
  }

  follow() {
    const first = Math.round((this.hiddenRows * this.window.scrollTop) / Math.max(1, this.scrollRange));
    if (first === this.first) return;
    this.first = Math.max(0, Math.min(first, this.hiddenRows));
    this.render();
  }

  // While the rows scroll the box only grows, so that the page below it keeps still.
  fit() {
    this.height = Math.max(this.height, this.table.offsetHeight + 1);
    const scrollbar = this.window.offsetHeight - this.window.clientHeight;
    this.window.style.height = `${this.height + scrollbar}px`;
    this.track.style.height = `${this.height + this.scrollRange}px`;
  }

  move(event) {
    const from = [...this.body.children].indexOf(event.target.closest("tr"));
    if (!(event.key in ROW_STEPS) || from < 0) return;
    event.preventDefault();
    const to = Math.max(0, Math.min(this.rows.length - 1, this.first + from + ROW_STEPS[event.key]));
    this.showFrom(Math.min(to, Math.max(this.first, to - VISIBLE_ROWS + 1)));
    this.body.children[to - this.first].querySelector("button").focus({ preventScroll: true });
  }

  render() {
    const rows = Array.from(this.rows.slice(this.first, this.first + VISIBLE_ROWS));
    show(this.body, rows.map((row) => this.line(row)));
    const count = this.rows.length;
    let text = count ? `${thousands(this.first + 1)}–${thousands(this.first + rows.length)} of ${thousands(count)}` : "Nothing to show";
    if (count < this.given.length) text += `; the filters hide ${thousands(this.given.length - count)}`;
    if (this.inputs.some((input) => input.getAttribute("aria-invalid") === "true")) text += ". A filter is not understood: write, for instance, <0.01, >=2 or 2..5";
    show(this.place, text);
  }

  heading(column) {
    const direction = this.order?.column === column ? (this.order.sign > 0 ? "ascending" : "descending") : null;
    const button = html("button", { class: "plain", "data-key": column.name, onclick: () => this.sortBy(column) }, column.title);
    return html("th", { scope: "col", class: column.format && "number", "aria-sort": direction }, button);
  }

  line(row) {
    const cells = this.shown.map(({ value, format, cell }, index) => {
      const own = value(row);
      let content = cell ? cell(row) : isMissing(own) ? "" : (format ?? String)(own);
      if (index === 0) content = html("button", { class: "plain link", "data-key": `row ${row}` }, content);
      return html("td", { class: format && "number" }, content);
    });
    return html("tr", { "aria-current": row === this.selected, onclick: () => this.onSelect(row) }, cells);
  }

  download() {
    const line = (cell) => `${this.columns.map(cell).join("\t")}\n`;
    const lines = Array.from(this.rows, (row) => line((column) => tsvCell(column.value(row))));
    const href = URL.createObjectURL(new Blob([line((column) => column.name), lines.join("")], { type: "text/tab-separated-values" }));
    html("a", { href, download: `${this.id}.tsv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
