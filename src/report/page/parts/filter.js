// Turns what is typed above a column into a test of its values.

// The page keeps seven digits, so 0.01 may be stored as 0.010000001.
const ROUNDING = 3e-7;
const NUMBER = String.raw`[-+]?(?:\d[\d,]*\.?\d*|\.\d+)(?:e[-+]?\d+)?%?`;
const COMPARISON = new RegExp(`^(<=|>=|=<|=>|!=|[<>=≤≥≠])?(${NUMBER})$`, "i");
const RANGE = new RegExp(`^(${NUMBER})(?:\\.\\.|–|-|to)(${NUMBER})$`, "i");

// A column of percentages is typed as it is shown. A comma is a decimal mark unless it separates thousands.
function typedNumber(text, isPercentage) {
  const digits = text.replace("%", "");
  const number = Number(/^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits) ? digits.replaceAll(",", "") : digits.replace(",", "."));
  return isPercentage || text.endsWith("%") ? number / 100 : number;
}

// Nothing if the text is no condition. A missing value never passes.
function numberTest(text, isPercentage) {
  const compact = text.replace(/\s/g, "").replaceAll("−", "-");
  const [span, comparison] = [RANGE.exec(compact), COMPARISON.exec(compact)];
  if (!span && !comparison) return null;
  const limits = (span?.slice(1) ?? [comparison[2]]).map((limit) => typedNumber(limit, isPercentage));
  if (limits.some(Number.isNaN)) return null;
  const [first, last] = [Math.min(...limits), Math.max(...limits)];
  const [low, high] = [first - Math.abs(first) * ROUNDING, last + Math.abs(last) * ROUNDING];
  const tests = {
    "<": (value) => value < low,
    ">": (value) => value > high,
    "≤": (value) => value <= high,
    "≥": (value) => value >= low,
    "=": (value) => value >= low && value <= high,
    "≠": (value) => value < low || value > high,
  };
  const sign = span ? "=" : (comparison[1] ?? "=");
  const test = tests[{ "<=": "≤", "=<": "≤", ">=": "≥", "=>": "≥", "!=": "≠" }[sign] ?? sign];
  return (value) => value !== null && test(value);
}

function textTest(text) {
  const words = text.toUpperCase().split(/\s+/);
  return (value) => {
    const own = (value ?? "").toUpperCase();
    return words.every((word) => own.includes(word));
  };
}

const columnTest = (column, text) => (column.format ? numberTest(text, column.format === percent) : textTest(text));
