// The verdict, and its announcement once a change has settled.

import { button, find, make, plainList, setAttributes, setText } from "./dom.js";
import { announce } from "./notices.js";

/** @import {Explorer} from "./explorer.js" */
/** @import {Offer} from "./types.js" */

/** @param {Explorer} explorer */
export function startVerdict(explorer) {
  const [card, headline, detail] = ["#verdict", "#verdict h2", "#verdict .detail"].map((selector) => find(selector));
  const showNotes = plainList(find("#verdict .notes"), (/** @type {string} */ note) => make("p", {}, note));
  const showOffers = plainList(find("#verdict .offers"), (/** @type {Offer} */ offer) =>
    button(offer.label, () => explorer.edit(offer.control, offer.input)),
  );
  let isOwed = false;
  explorer.onCommit(() => (isOwed = explorer.frame !== null));

  explorer.onFrame(({ verdict, jobs }) => {
    if (!verdict) return;
    setAttributes(card, { "data-tone": verdict.tone });
    setText(headline, verdict.headline);
    setText(detail, verdict.detail);
    showNotes(verdict.notes);
    showOffers(verdict.offers);
    if (isOwed && !explorer.isDragging && jobs.length === 0) {
      isOwed = false;
      announce([`${verdict.headline}.`, verdict.detail, ...verdict.notes].join(" "));
    }
  });
}
