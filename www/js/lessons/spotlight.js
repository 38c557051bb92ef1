// Points out the control and the chart that a lesson is about.

import { find, setAttributes } from "../dom.js";

/** @import {Explorer} from "../explorer.js" */

/** @typedef {{stage?: string, control?: string, chart?: string}} Subject */

/** @param {Explorer} explorer */
export function startSpotlight(explorer) {
  /** @type {Subject} */
  let subject = {};
  const mark = () => {
    setAttributes(find("main"), { "data-stage": subject.stage });
    for (const element of document.querySelectorAll("#explorer :is([data-control], [data-card])")) {
      const { control, card } = /** @type {HTMLElement} */ (element).dataset;
      setAttributes(element, { "data-spotlight": control ? control === subject.control : card === subject.chart });
    }
  };
  // A frame may make the elements afresh.
  explorer.onFrame(() => subject.stage && mark());
  return (/** @type {Subject} */ next) => {
    subject = next;
    mark();
  };
}

/** The slider of the control pointed out, or else its box. */
export function spotlitInput() {
  return /** @type {HTMLElement | null} */ (document.querySelector("[data-spotlight] [type=range]") ?? document.querySelector("[data-spotlight] input"));
}
