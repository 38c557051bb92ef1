// What the reader made of a file, and the form that corrects it.

import { find, make } from "../dom.js";

/** @typedef {Record<string, string | number | boolean>} Choices the reader's options */
/** @typedef {{count: number}} Incidents */
/** @typedef {{columns: string[]} & Record<string, any>} Understood */

/**
 * @typedef {object} Reading
 * @property {Float64Array} work
 * @property {string} unit
 * @property {number | null} slot_seconds
 * @property {number} samples
 * @property {number} mean
 * @property {number} peak
 * @property {Understood} understood
 * @property {Incidents} gaps
 * @property {Incidents} repeated_times
 * @property {Incidents} skipped_rows
 * @property {number | null} offered_join
 * @property {string[]} notes
 */

/** @type {Record<string, string>} */
const FORMS = {
  amounts: "one slot, with no time",
  series: "one slot, at regular times",
  packets: "a packet, with its time",
  inter_arrivals: "a packet, with the time since the last",
  frames: "a video frame",
};

/** @param {string[]} values */
const plainly = (values) => Object.fromEntries(values.map((value) => [value, value.replaceAll("_", " ")]));

/**
 * Each option's name and label, and its choices, or the type of what is typed.
 * @param {string[]} columns
 * @returns {[name: string, label: string, choices: Record<string, string> | "text" | "number"][]}
 */
function fields(columns) {
  // By position, since two columns may share a name.
  const column = { ...Object.fromEntries(columns.map((name, index) => [index + 1, name])), none: "none" };
  return [
    ["form", "A row is", FORMS],
    ["value_column", "Value column", column],
    ["time_column", "Time column", column],
    ["values", "Values are", { amounts: "amounts", rates: "rates", counter: "a running counter" }],
    ["unit", "Unit, such as bytes or Mbit/s", "text"],
    ["slot_seconds", "Slot length, seconds", "number"],
    ["join", "Slots to join into one", "number"],
    ["time_unit", "Plain times are in", plainly(["nanoseconds", "microseconds", "milliseconds", "seconds", "minutes", "hours", "days"])],
    ["date_order", "Dates have", plainly(["day_first", "month_first"])],
    ["decimal_mark", "Decimal mark", plainly(["point", "comma"])],
    ["separator", "Separator", plainly(["comma", "semicolon", "tab", "bar", "blanks", "none"])],
    ["encoding", "Encoding", "text"],
    ["gaps", "Gaps", { close: "close up", zero: "fill with zeros", interpolate: "fill along a line" }],
    ["repeats", "Repeated times", { keep: "keep each", add: "add up", first: "use the first" }],
    ["skip_unreadable", "Unreadable rows", { true: "skip and report" }],
  ];
}

/** @param {number} value */
const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 8, useGrouping: false });

/**
 * @param {string} name
 * @param {Reading} reading
 */
export function showReading(name, reading) {
  const { understood } = reading;
  const facts = {
    File: name,
    Column: understood.value_column ?? "none",
    Unit: understood.unit ?? reading.unit,
    Slot: reading.slot_seconds === null ? "length unknown" : `${figure(reading.slot_seconds)} s`,
    Samples: figure(reading.samples),
    Slots: figure(reading.work.length),
    // Packets with no sizes have no values to sum up.
    ...(understood.value_column ? { Mean: figure(reading.mean), Peak: figure(reading.peak) } : {}),
    Gaps: figure(reading.gaps.count),
    "Repeated times": figure(reading.repeated_times.count),
    "Skipped rows": figure(reading.skipped_rows.count),
  };
  const entries = Object.entries(facts).map(([term, value]) => make("div", {}, make("dt", {}, term), make("dd", {}, value)));
  find("#understood").replaceChildren(make("dl", {}, ...entries), make("ul", { class: "hint" }, ...reading.notes.map((note) => make("li", {}, note))));
}

/**
 * @param {string} name of the file
 * @param {Choices} choices those made so far
 * @param {{understood: Understood} & Partial<Reading>} reading
 * @param {(choices: Choices) => void} readAgain
 * @param {boolean} hasFailed
 */
export function showChoices(name, choices, reading, readAgain, hasFailed) {
  /** @type {Record<string, unknown>} */
  const found = { gaps: "close", repeats: "keep", slot_seconds: reading.slot_seconds, join: reading.offered_join, ...reading.understood };
  const inputs = fields(reading.understood.columns).map(([option, label, kind]) => {
    const [chosen, guess] = [String(choices[option] ?? ""), String(found[option] ?? "")];
    if (typeof kind === "string") return { option, label, kind, input: make("input", { type: "text", name: option, value: chosen, placeholder: chosen ? "" : guess }) };
    const unchosen = option === "skip_unreadable" ? "stop at them" : guess && !chosen ? `as read: ${kind[guess] ?? guess}` : "work it out";
    const options = [["", unchosen], ...Object.entries(kind)].map(([value, text]) => make("option", { value, selected: value === chosen }, text));
    return { option, label, kind, input: make("select", { name: option }, ...options) };
  });
  const form = make("form", {}, ...inputs.map(({ label, input }) => make("label", {}, label, input)), make("button", {}, "Read it again"));
  form.addEventListener("input", () => inputs.forEach(({ input }) => input.setCustomValidity("")));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    /** @type {Choices} */
    const corrected = {};
    for (const { option, kind, input } of inputs.filter(({ input }) => input.value.trim())) {
      const number = Number(input.value.replace(",", "."));
      const isWhole = Number.isInteger(number) && number < 2 ** 32;
      if (kind === "number" && /^\s*[1-9]\d{0,2},\d{3}\s*$/.test(input.value)) {
        input.setCustomValidity("This comma could group thousands or mark decimals. Leave it out, or use a point.");
      } else if (kind === "number" && !(number > 0 && (option !== "join" || isWhole))) {
        input.setCustomValidity(option === "join" ? "Type a whole number above 0." : "Type a number above 0.");
      }
      corrected[option] = kind === "number" ? number : option === "skip_unreadable" ? true : input.value.trim();
    }
    if (form.reportValidity()) readAgain(corrected);
  });
  const wasOpen = Boolean(document.querySelector("#choices details[open]"));
  find("#choices").replaceChildren(make("details", { open: hasFailed || wasOpen }, make("summary", {}, `Correct how ${name} is read`), form));
}
