// The view for each kind of control.

import { matrixView } from "./matrix.js";
import { numberView } from "./number.js";
import { buttonView, choiceView, menuView, switchView, textView, toggleView } from "./simple.js";

/** @import {Explorer} from "../explorer.js" */
/** @import {Control, View, Widgets} from "../types.js" */

/** @type {{[Kind in keyof Widgets]: (explorer: Explorer, first: Control<Kind>) => View<Control<Kind>>}} */
const VIEWS = { number: numberView, toggle: toggleView, choice: choiceView, switch: switchView, menu: menuView, button: buttonView, text: textView, matrix: matrixView };

/**
 * @template {keyof Widgets} Kind
 * @param {Explorer} explorer
 * @param {Control<Kind>} control
 * @returns {View<Control<Kind>>}
 */
export function controlView(explorer, control) {
  /** @type {Kind} */
  const kind = control.widget.kind;
  const view = VIEWS[kind](explorer, control);
  let shown = "";
  return {
    ...view,
    update(next) {
      // A drag changes few controls, and even reading the others' elements takes time.
      const text = JSON.stringify(next);
      if (text !== shown || !explorer.isDragging) view.update(next);
      shown = text;
    },
  };
}

/**
 * A view is made again when this changes.
 * @param {Control} control
 */
export function controlKey({ name, label, widget }) {
  return `${name} ${widget.kind} ${label}`;
}
