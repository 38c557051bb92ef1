// One chart with its title, tools, legend and text summary.

import { chartStyle } from "../appearance.js";
import { button, make, plainList, setAttributes, setText, show } from "../dom.js";
import { makeMenu } from "../menus.js";
import { swatch } from "../methods.js";
import { exportChart, showDataTable } from "./export.js";
import { probe } from "./probe.js";

/** @import {Explorer} from "../explorer.js" */
/** @import {Card, View} from "../types.js" */

/** @param {Card["legend"][number]} entry */
function legendEntry([label, stroke, isInTable]) {
  return make("li", { class: isInTable && "in-table" }, swatch(stroke), label);
}

/**
 * @param {Explorer} explorer
 * @param {string} id
 * @param {() => void} enlarge
 * @returns {View<Card> & {paint: (isEnlarged: boolean) => void}}
 */
export function cardView(explorer, id, enlarge) {
  /** @type {Card} */
  let card;
  const [title, subtitle] = [make("b"), make("span")];
  const [message, note, legend] = [make("p", { class: "message" }), make("p", { class: "hint" }), make("ul", { class: "legend" })];
  const summary = make("p", { id: `${id}-summary`, class: "visually-hidden" });
  const canvas = make("canvas", { "data-chart": id });
  const reader = probe(explorer, id, canvas, summary.id);
  const plot = make("div", { class: "plot" }, reader.element, message);
  const enlarger = button("", enlarge, { class: "enlarge" });
  const opener = make("summary", {}, "⋯");
  const menu = makeMenu(opener, [
    button("Data table", () => showDataTable(explorer, card)),
    .../** @type {const} */ (["svg", "png", "csv"]).map((format) => button(`Save as ${format.toUpperCase()}`, () => exportChart(explorer, id, format))),
  ]);
  const header = make("header", {}, make("h2", {}, title, " ", subtitle), enlarger, menu);
  const element = make("section", { class: "card chart", "data-card": id }, header, plot, legend, note, summary);
  const showLegend = plainList(legend, legendEntry);

  /** What the canvas shows now, but for the figure. */
  let drawn = { style: {}, width: 0, height: 0, ratio: 0 };
  let size = { width: 0, height: 0 };
  let hasChanged = true;
  const draw = () => {
    const wanted = { style: chartStyle(), ...size, ratio: devicePixelRatio };
    const isSame = Object.entries(wanted).every(([key, value]) => Reflect.get(drawn, key) === value);
    if ((isSame && !hasChanged) || size.width === 0) return;
    setAttributes(canvas, { width: Math.round(size.width * wanted.ratio), height: Math.round(size.height * wanted.ratio) });
    reader.moveTo(explorer.page.draw(id, canvas, size.width, size.height, wanted.style));
    [drawn, hasChanged] = [wanted, false];
  };
  // The observer gives the size without forcing a layout in every frame.
  const observer = new ResizeObserver(([{ contentRect }]) => {
    size = { width: contentRect.width, height: contentRect.height };
    draw();
  });
  observer.observe(plot);
  addEventListener("resize", draw);

  return {
    element,
    dispose() {
      observer.disconnect();
      removeEventListener("resize", draw);
    },
    update(next) {
      card = next;
      hasChanged ||= card.has_changed;
      setText(title, card.title);
      setText(subtitle, card.subtitle);
      setText(message, card.message ?? "");
      setText(note, card.note);
      // Nobody reads it in mid-drag, and laying it out is slow.
      if (!explorer.isDragging) setText(summary, card.summary);
      show(message, card.message);
      show(note, card.note);
      showLegend(card.legend);
      setAttributes(element, { "aria-label": card.title, "data-pending": card.is_pending, "data-lone": card.legend.length === 1 });
      setAttributes(opener, { "aria-label": `Data and export: ${card.title}`, title: "Data and export" });
      reader.update(card);
    },
    paint(isEnlarged) {
      setText(enlarger, isEnlarged ? "Back to all charts" : "⤢");
      setAttributes(enlarger, { "aria-label": isEnlarged ? null : `Enlarge: ${card.title}`, title: isEnlarged ? null : "Enlarge" });
      draw();
    },
  };
}
