// The page's one modal dialog.

import { find, onClick, setText } from "./dom.js";

const dialog = () => /** @type {HTMLDialogElement} */ (find("dialog"));

export function startDialog() {
  onClick("dialog header button", closeDialog);
}

/**
 * @param {string} title
 * @param {Node[]} content
 */
export function openDialog(title, ...content) {
  setText(find("#dialog-title"), title);
  find("dialog .content").replaceChildren(...content);
  if (!dialog().open) dialog().showModal();
}

export function closeDialog() {
  dialog().close();
}
