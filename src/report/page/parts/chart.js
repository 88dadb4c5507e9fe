// Axes and scales.

const MARGIN = { left: 62, right: 22, top: 14, bottom: 40 };

function ticks([low, high], count) {
  const rough = (high - low) / count;
  const step = [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}

// `x` and `y` each have a `domain` and a `label`, and may have `ticks` of their own or say that they `areWhole`.
// `draw` gets the two scales and returns shapes.
function chart({ x, y, width = 420, height = 250, kind = "" }, draw) {
  const scale = ([low, high], from, to) => (value) => from + ((value - low) / (high - low)) * (to - from);
  const ticksOf = (axis, count) => axis.ticks ?? ticks(axis.domain, count).filter((value) => !axis.areWhole || Number.isInteger(value));
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const [toX, toY] = [scale(x.domain, MARGIN.left, right), scale(y.domain, bottom, MARGIN.top)];
  const text = (value) => Number(value.toPrecision(6)).toLocaleString("en", { maximumSignificantDigits: 6 });
  const xTick = (value) => [
    svg("line", { class: "axis", x1: toX(value), x2: toX(value), y1: bottom, y2: bottom + 4 }),
    svg("text", { x: toX(value), y: bottom + 17, "text-anchor": "middle" }, text(value)),
  ];
  const yTick = (value) => [
    svg("line", { class: "grid", x1: MARGIN.left, x2: right, y1: toY(value), y2: toY(value) }),
    svg("text", { x: MARGIN.left - 6, y: toY(value) + 4, "text-anchor": "end" }, text(value)),
  ];
  return svg(
    "svg",
    { class: `chart ${kind}`, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${y.label} against ${x.label}` },
    ticksOf(x, width / 65).map(xTick),
    ticksOf(y, height / 50).map(yTick),
    draw(toX, toY),
    svg("line", { class: "axis", x1: MARGIN.left, x2: right, y1: bottom, y2: bottom }),
    svg("text", { x: (MARGIN.left + right) / 2, y: height - 5, "text-anchor": "middle" }, x.label),
    svg("text", { transform: `translate(11 ${(MARGIN.top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, y.label),
  );
}

// The value on the x axis at which a pointer is.
function valueAt(event, figure, [low, high]) {
  const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(figure.getScreenCTM().inverse());
  const share = (x - MARGIN.left) / (figure.viewBox.baseVal.width - MARGIN.left - MARGIN.right);
  return low + (high - low) * Math.max(0, Math.min(1, share));
}

const boxSample = (kind) => svg("rect", { class: kind, y: 2, width: 24, height: 12 });
const lineSample = (kind) => svg("path", { class: `line ${kind}`, d: "M0 8H24" });

// Many programs give most wrong matches one PEP, so up to three towering bars are cut off.
function histogram({ label, low, width, targets, decoys }) {
  const x = { domain: [low, low + width * targets.length], label };
  const heights = targets.map((count, bin) => Math.max(count, decoys[bin])).sort((a, b) => b - a);
  const top = Math.max(5, heights[10] > 20 ? Math.min(heights[0], 2 * heights[3]) : heights[0]);
  const y = { domain: [0, top], label: worded(top < heights[0] ? `PSMs (cut off; up to ${thousands(heights[0])})` : "PSMs") };
  const hasDecoys = decoys.some(Boolean);
  const figure = chart({ x, y }, (toX, toY) => {
    const outline = (counts) => `M${toX(low)} ${toY(0)}${counts.map((count, bin) => `V${toY(Math.min(count, top))}H${toX(low + (bin + 1) * width)}`).join("")}V${toY(0)}`;
    return [svg("path", { class: "target", d: outline(targets) }), hasDecoys && svg("path", { class: "line second", d: outline(decoys) })];
  });
  return [figure, legend([boxSample("target"), "Targets"], hasDecoys && [lineSample("second"), "Decoys"])];
}
