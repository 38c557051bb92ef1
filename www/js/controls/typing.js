// Typed input: applied after a pause or at once on Enter, and left as typed when it is refused.

import { make, setAttributes, setText } from "../dom.js";

/** @import {Explorer} from "../explorer.js" */
/** @import {Fault} from "../types.js" */

const PAUSE_MS = 500;

/**
 * Calls `apply` when the user has finished typing in `element` or inside it.
 * @param {Explorer} explorer
 * @param {HTMLElement} element
 * @param {() => void} apply
 * @returns {{isPending: () => boolean, cancel: () => void}}
 */
export function onTyped(explorer, element, apply) {
  let timer = 0;
  const cancel = () => {
    clearTimeout(timer);
    timer = 0;
    explorer.expect(element, false);
  };
  const finish = () => {
    apply();
    cancel();
  };
  element.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(finish, PAUSE_MS);
    explorer.expect(element, true);
  });
  element.addEventListener("change", finish);
  return { isPending: () => timer !== 0, cancel };
}

/** @param {string} name */
export function errorLine(name) {
  return make("p", { id: `${name}-error`, class: "error", role: "alert" });
}

/**
 * Wires a text box to a control.
 * @param {Explorer} explorer
 * @param {string} name
 * @param {HTMLInputElement} box
 * @param {HTMLElement} error
 */
export function boundBox(explorer, name, box, error) {
  let [current, isOwnEdit, start] = ["", false, explorer.freshStarts];
  /** @param {Fault | null} fault */
  const mark = (fault) => {
    setAttributes(box, { "aria-invalid": fault && "true" });
    setText(error, fault?.message ?? "");
  };
  const restore = () => {
    box.value = current;
    typing.cancel();
    mark(null);
  };
  const typing = onTyped(explorer, box, () => {
    const fault = explorer.edit(name, box.value);
    isOwnEdit = !fault;
    mark(fault);
  });
  box.addEventListener("keydown", ({ key }) => key === "Escape" && restore());
  return {
    mark,
    dispose: typing.cancel,
    /** @param {string} text the value in the scenario */
    update(text) {
      const isBeingTyped = document.activeElement === box && (isOwnEdit || typing.isPending());
      const hasChanged = text !== current || start !== explorer.freshStarts;
      [current, isOwnEdit, start] = [text, false, explorer.freshStarts];
      if (hasChanged && !isBeingTyped) restore();
    },
  };
}
