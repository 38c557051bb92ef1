// Menus are details elements, which close on a choice, on Escape and on leaving them.

import { make } from "./dom.js";

/**
 * @param {HTMLElement} summary
 * @param {HTMLElement[]} items
 */
export function makeMenu(summary, items) {
  return make("details", { class: "menu" }, summary, make("div", { class: "items" }, ...items));
}

/** @returns {HTMLDetailsElement[]} */
const openMenus = () => [.../** @type {NodeListOf<HTMLDetailsElement>} */ (document.querySelectorAll("details.menu[open]"))];

/** @param {HTMLDetailsElement} menu */
function closeAndRefocus(menu) {
  menu.open = false;
  menu.querySelector("summary")?.focus();
}

export function startMenus() {
  /** @param {Event} event */
  const closeOthers = ({ target }) => {
    for (const menu of openMenus()) if (!(target instanceof Node && menu.contains(target))) menu.open = false;
  };
  addEventListener("pointerdown", closeOthers);
  addEventListener("focusin", closeOthers);
  // While capturing, so that a dialog opened by the choice returns the focus to the menu.
  addEventListener(
    "click",
    ({ target }) => {
      if (target instanceof Element && target.closest(".menu .items > *")) openMenus().forEach(closeAndRefocus);
    },
    true,
  );
  addEventListener("keydown", ({ key }) => {
    if (key === "Escape") openMenus().forEach(closeAndRefocus);
  });
}
