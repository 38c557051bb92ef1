// Draws a chart on its canvas, keeping the pixels of the lower layers for as long as they do not change.

import { chartStyle } from "../appearance.js";
import { make, setAttributes } from "../dom.js";

/** @import {Explorer} from "../explorer.js" */

/** The axes, the curves, and the marks on top of them. */
const LAYERS = 3;

/**
 * Replaces the pixels, which is quicker than blending with cleared ones.
 * @param {HTMLCanvasElement} source
 * @param {CanvasRenderingContext2D} context
 */
function copy(source, context) {
  context.globalCompositeOperation = "copy";
  context.drawImage(source, 0, 0);
  context.globalCompositeOperation = "source-over";
}

export class LayeredCanvas {
  /** Holds the lowest `#kept` layers. */
  #cache = make("canvas");
  #kept = 0;
  /** The lowest layer that has changed since the last drawing. */
  #changed = 0;
  #drawn = { style: {}, width: 0, height: 0, ratio: 0 };

  /**
   * @param {Explorer} explorer
   * @param {string} id
   */
  constructor(explorer, id) {
    this.explorer = explorer;
    this.id = id;
    this.element = make("canvas", { "data-chart": id });
  }

  /** @param {number | null} layer the lowest that has changed, if any has */
  invalidate(layer) {
    this.#changed = Math.min(this.#changed, layer ?? LAYERS);
  }

  /**
   * @param {{width: number, height: number}} size in CSS pixels
   * @returns {Float64Array | null} the edges of the axes, unless there was nothing to draw again
   */
  draw(size) {
    const wanted = { style: chartStyle(), ...size, ratio: devicePixelRatio };
    if (Object.entries(wanted).some(([key, value]) => Reflect.get(this.#drawn, key) !== value)) this.#changed = 0;
    const [lowest, pixels] = [this.#changed, { width: Math.round(size.width * wanted.ratio), height: Math.round(size.height * wanted.ratio) }];
    if (lowest === LAYERS || pixels.width === 0 || pixels.height === 0) return null;

    const paint = (/** @type {HTMLCanvasElement} */ canvas, /** @type {number} */ from, /** @type {number} */ end) => {
      setAttributes(canvas, pixels);
      const context = canvas.getContext("2d");
      if (context && from > 0) copy(this.#cache, context);
      else context?.clearRect(0, 0, pixels.width, pixels.height);
      return this.explorer.page.draw(this.id, canvas, size.width, wanted.style, from, end);
    };
    if (lowest > 0 && this.#kept !== lowest) paint(this.#cache, 0, lowest);
    [this.#kept, this.#changed, this.#drawn] = [lowest, LAYERS, wanted];
    return paint(this.element, lowest, LAYERS);
  }
}
