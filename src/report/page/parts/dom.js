// Builds elements. Text only ever becomes text nodes, so nothing from the data is parsed as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value != null) node.setAttribute(name, value);
  }
  node.append(...present(children));
  return node;
}

const present = (children) => children.flat(Infinity).filter((child) => child != null && child !== false);
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const byId = (id) => document.getElementById(id);

// Keeps the keyboard's place: the focus moves to the new element that has the same `data-key`.
function show(parent, ...children) {
  const key = parent.contains(document.activeElement) ? document.activeElement.dataset.key : undefined;
  parent.replaceChildren(...present(children));
  if (key) parent.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

// The attributes that make a shape work like a button.
function actionable(key, label, action) {
  const onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    action();
  };
  return { role: "button", tabindex: 0, "data-key": key, "aria-label": label, onclick: action, onkeydown };
}

function legend(...entries) {
  const entry = ([shape, label]) => html("span", {}, svg("svg", { width: 24, height: 16, "aria-hidden": true }, shape), label);
  return html("div", { class: "legend" }, entries.filter(Boolean).map(entry));
}

const card = (title, ...content) => html("section", {}, html("h2", {}, title), content);
const facts = (pairs) => html("dl", {}, pairs.map(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
const note = (text) => html("p", { class: "note" }, text);
const textButton = (text, onclick) => html("button", { class: "plain link", onclick }, text);

const isMissing = (value) => value == null || Number.isNaN(value);
const thousands = (count) => count.toLocaleString("en");
const counted = (count, noun) => `${thousands(count)} ${noun}${count === 1 ? "" : "s"}`;
const percent = (fraction) => `${Number((100 * fraction).toPrecision(3))}%`;
const shortened = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

function short(value) {
  if (isMissing(value)) return "";
  if (Math.abs(value) >= 1000) return thousands(Math.round(value));
  return value !== 0 && Math.abs(value) < 0.001 ? value.toExponential(1) : String(Number(value.toPrecision(3)));
}

// UniProt's pattern of an accession, also within `sp|P02769|ALBU_BOVIN` or `CON__P02769`.
const UNIPROT = /(?:^|\||__|^Cont_|^contam_)((?:[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2})(?:-\d+)?)(?:$|\|)/;

// Nothing for a decoy, or for an accession of another database.
function uniprotLink({ accession, decoy }, text) {
  const id = decoy ? null : UNIPROT.exec(accession)?.[1];
  if (!id) return null;
  const href = `https://www.uniprot.org/uniprotkb/${id}/entry`;
  return html("a", { href, target: "_blank", rel: "noreferrer", title: `${id} in UniProt`, onclick: (event) => event.stopPropagation() }, text ?? id);
}
