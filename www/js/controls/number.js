// A number box, with a slider if the control has a track.

import { make, setAttributes, setText, show } from "../dom.js";
import { boundBox, errorLine } from "./typing.js";

/** @import {Explorer} from "../explorer.js" */
/** @import {Control, Track, View} from "../types.js" */

const SLIDING_KEYS = /^(Arrow|Page|Home|End)/;

/**
 * @param {HTMLInputElement} slider
 * @param {Track} track
 */
function showTrack(slider, { min, max, step, position, shade }) {
  setAttributes(slider, { min, max, step });
  if (Math.abs(slider.valueAsNumber - position) > step / 2) slider.value = String(position);
  slider.style.setProperty("--from", `${100 * shade[0]}%`);
  slider.style.setProperty("--to", `${100 * shade[1]}%`);
  setAttributes(slider, { title: shade[1] > shade[0] ? "The hatched part is overloaded" : null });
}

/**
 * @param {Explorer} explorer
 * @param {Control<"number">} first
 * @returns {View<Control<"number">>}
 */
export function numberView(explorer, { name, label, widget: { symbol } }) {
  const [meaning, error] = [make("p", { id: `${name}-meaning`, class: "hint" }), errorLine(name)];
  const described = `${meaning.id} ${error.id}`;
  const box = make("input", { type: "text", id: `${name}-value`, name: `${name}-value`, autocomplete: "off", spellcheck: "false", "aria-describedby": described });
  const slider = make("input", { type: "range", name, "aria-label": `${symbol} ${label}`.trim(), "aria-describedby": error.id });
  const caption = make("label", { for: box.id }, ...(symbol ? [make("var", {}, symbol), " "] : []), label);
  const bound = boundBox(explorer, name, box, error);
  slider.addEventListener("pointerdown", () => explorer.beginDrag());
  slider.addEventListener("keydown", ({ key }) => SLIDING_KEYS.test(key) && explorer.beginDrag());
  slider.addEventListener("input", () => bound.mark(explorer.change((page) => page.slide(name, slider.valueAsNumber))));
  const element = make("div", { class: "control number-control", "data-control": name }, caption, box, meaning, error);
  return {
    element,
    dispose: bound.dispose,
    update({ meaning: text, widget }) {
      bound.update(widget.text);
      setText(meaning, text);
      show(meaning, text);
      if (!widget.track) return slider.remove();
      if (!slider.parentNode) box.after(slider);
      showTrack(slider, widget.track);
      setAttributes(slider, { "aria-valuetext": text ? `${widget.text}; ${text}` : widget.text });
    },
  };
}
