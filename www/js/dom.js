// Building and updating elements. Text only ever enters the page as text nodes and attributes.

/** @import {View} from "./types.js" */

/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function makeSvg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} press
 * @param {Attributes} attributes
 */
export function button(label, press, attributes = {}) {
  const element = make("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", press);
  return element;
}

/**
 * Sets only what has changed. False and null remove an attribute.
 * @param {Element} element
 * @param {Attributes} attributes
 */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    const text = value === true ? "" : value === false || value == null ? null : String(value);
    if (element.getAttribute(name) === text) continue;
    if (text === null) element.removeAttribute(name);
    else element.setAttribute(name, text);
  }
}

/**
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent === text) return;
  const { firstChild } = element;
  // Replacing the node would make the browser restyle everything that a :has() rule above it covers.
  if (text && firstChild instanceof Text && !firstChild.nextSibling) firstChild.data = text;
  else element.textContent = text;
}

/**
 * @param {Element} element
 * @param {unknown} isShown
 */
export function show(element, isShown) {
  setAttributes(element, { hidden: !isShown });
}

/**
 * An element of index.html.
 * @template {HTMLElement} [Found=HTMLElement]
 * @param {string} selector
 * @returns {Found}
 */
export function find(selector) {
  const element = document.querySelector(selector);
  if (!element) throw new Error(`The page has no ${selector}`);
  return /** @type {Found} */ (element);
}

/**
 * @param {string} selector
 * @param {() => void} press
 */
export function onClick(selector, press) {
  find(selector).addEventListener("click", press);
}

/**
 * Follows whether an element is in the window, without forcing a layout. A card's empty edge alone does not count.
 * @param {Element} element
 * @param {() => void} onChange
 */
export function watchSight(element, onChange = () => {}) {
  const observer = new IntersectionObserver((entries) => {
    sight.isSeen = entries[entries.length - 1].isIntersecting;
    onChange();
  }, { rootMargin: "-8px 0px" });
  const sight = { isSeen: true, stop: () => observer.disconnect() };
  observer.observe(element);
  return sight;
}

/**
 * Makes `elements` the children of `parent`, moving as few as it can so that focus stays.
 * @param {Element} parent
 * @param {Element[]} elements
 */
export function arrange(parent, elements) {
  for (const child of [...parent.children]) if (!elements.includes(child)) child.remove();
  elements.forEach((element, index) => {
    if (parent.children[index] !== element) parent.insertBefore(element, parent.children[index] ?? null);
  });
}

/**
 * Keeps one view for each item, by key.
 * @template Item
 * @template {View<Item>} [Made=View<Item>]
 * @param {(item: Item, index: number) => string} keyOf
 * @param {(item: Item) => Made} create
 * @returns {(items: Item[]) => Made[]}
 */
export function keyed(keyOf, create) {
  /** @type {Map<string, Made>} */
  let views = new Map();
  return (items) => {
    const before = views;
    views = new Map();
    items.forEach((item, index) => {
      const key = keyOf(item, index);
      const view = before.get(key) ?? create(item);
      before.delete(key);
      views.set(key, view);
      view.update(item);
    });
    before.forEach((view) => view.dispose?.());
    return [...views.values()];
  };
}

/**
 * Keeps the children of `parent` in step with a list.
 * @template Item
 * @param {Element} parent
 * @param {(item: Item, index: number) => string} keyOf
 * @param {(item: Item) => View<Item>} create
 * @returns {(items: Item[]) => void}
 */
export function list(parent, keyOf, create) {
  const views = keyed(keyOf, create);
  return (items) => arrange(parent, views(items).map((view) => view.element));
}

/**
 * A list whose children are made afresh whenever their item changes. One that only moves is kept.
 * @template Item
 * @param {Element} parent
 * @param {(item: Item) => Element} create
 * @returns {(items: Item[]) => void}
 */
export function plainList(parent, create) {
  /** @type {Map<string, number>} */
  const seen = new Map();
  const keyOf = (/** @type {Item} */ item) => {
    const text = JSON.stringify(item);
    seen.set(text, (seen.get(text) ?? 0) + 1);
    return `${seen.get(text)} ${text}`;
  };
  const showItems = list(parent, keyOf, (item) => ({ element: create(item), update() {} }));
  return (items) => {
    seen.clear();
    showItems(items);
  };
}
