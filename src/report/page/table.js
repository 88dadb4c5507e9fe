// A table that sorts, pages and downloads. Rows are numbers, and a column is a function of them.

const PAGE_SIZE = 10;

// Keeps a cell from being run as a formula by a spreadsheet, and from breaking its row.
function tsvCell(value) {
  if (isMissing(value)) return "";
  if (typeof value === "number") return String(Number(value.toPrecision(7)));
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[\t\n\r"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

class Table {
  // A column has a `name` for downloads, a `title` unless it is only downloaded, a `value`, and for numbers a `format`.
  constructor(id, title, columns, onSelect, ...controls) {
    Object.assign(this, { id, columns, onSelect, rows: [], page: 0, order: null, selected: null });
    this.scope = html("span", { class: "note" });
    this.body = html("div");
    const download = html("button", { class: "right", "aria-label": `Download the ${title}`, onclick: () => this.download() }, "Download");
    show(byId(id), html("div", { class: "bar" }, html("h2", {}, title), controls, this.scope, download), this.body);
  }

  setRows(rows, ...scope) {
    show(this.scope, scope);
    this.rows = rows;
    this.sort();
  }

  sortBy(column) {
    this.order = { column, sign: this.order?.column === column ? -this.order.sign : 1 };
    this.sort();
  }

  // Missing values go last in both directions.
  sort() {
    if (this.order) {
      const { column, sign } = this.order;
      const [rows, keys] = [this.rows, Array.from(this.rows, column.value)];
      const compare = (a, b) => (a < b ? -sign : a > b ? sign : isMissing(a) - isMissing(b));
      keys.forEach((key, at) => (keys[at] = key === null ? NaN : key));
      this.rows = Int32Array.from(Array.from(range(rows.length)).sort((a, b) => compare(keys[a], keys[b])), (at) => rows[at]);
    }
    this.page = 0;
    this.render();
  }

  select(row) {
    this.selected = row;
    const place = this.rows.indexOf(row);
    if (place >= 0) this.page = Math.floor(place / PAGE_SIZE);
    this.render();
  }

  render() {
    const columns = this.columns.filter((column) => column.title);
    const rows = Array.from(this.rows.slice(this.page * PAGE_SIZE, (this.page + 1) * PAGE_SIZE));
    const head = html("thead", {}, html("tr", {}, columns.map((column) => this.heading(column))));
    const body = html("tbody", {}, rows.map((row) => this.line(row, columns)));
    show(this.body, html("div", { class: "scroll" }, html("table", { class: "selectable" }, head, body)), this.pager());
  }

  heading(column) {
    const direction = this.order?.column === column ? (this.order.sign > 0 ? "ascending" : "descending") : null;
    const button = html("button", { class: "plain", "data-key": column.name, onclick: () => this.sortBy(column) }, column.title);
    return html("th", { scope: "col", class: column.format && "number", "aria-sort": direction }, button);
  }

  line(row, columns) {
    const cell = ({ value, format }, index) => {
      const text = isMissing(value(row)) ? "" : (format ?? String)(value(row));
      const content = index === 0 ? html("button", { class: "plain link", "data-key": `row ${row}` }, text) : text;
      return html("td", { class: format && "number", title: text.length > 25 ? text : null }, content);
    };
    return html("tr", { "aria-current": row === this.selected, onclick: () => this.onSelect(row) }, columns.map(cell));
  }

  pager() {
    const [count, first] = [this.rows.length, this.page * PAGE_SIZE];
    const turn = (label, step, isPossible) => {
      const onclick = () => {
        this.page += isPossible ? step : 0;
        this.render();
      };
      return html("button", { "data-key": label, "aria-disabled": !isPossible, onclick }, label);
    };
    const place = count ? `${thousands(first + 1)}–${thousands(Math.min(count, first + PAGE_SIZE))} of ${thousands(count)}` : "Nothing to show";
    const buttons = count > PAGE_SIZE && [turn("Previous", -1, first > 0), turn("Next", 1, first + PAGE_SIZE < count)];
    return html("div", { class: "bar pager" }, html("span", { class: "note" }, place), buttons);
  }

  download() {
    const line = (cell) => `${this.columns.map(cell).join("\t")}\n`;
    const lines = Array.from(this.rows, (row) => line((column) => tsvCell(column.value(row))));
    const href = URL.createObjectURL(new Blob([line((column) => column.name), lines.join("")], { type: "text/tab-separated-values" }));
    html("a", { href, download: `${this.id}.tsv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
