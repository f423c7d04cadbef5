// @ts-check
// Elements are made of text nodes and attributes only, so that no name is ever read as markup.

/** @typedef {Record<string, string | number | boolean>} Attributes */

/**
 * @template {HTMLElement} [Kind=HTMLElement]
 * @param {string} id
 * @param {new () => Kind} [kind]
 * @returns {Kind}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return /** @type {Kind} */ (element);
}

/**
 * @param {ParentNode} parent
 * @param {string} selector
 */
export const shapesIn = (parent, selector) => /** @type {SVGGraphicsElement[]} */ ([...parent.querySelectorAll(selector)]);

/**
 * @template {Element} Kind
 * @param {Kind} element
 * @param {Attributes} attributes
 */
export function withAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = withAttributes(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  element.append(...children);
  return element;
}

/**
 * @param {Node | string} label
 * @param {() => void} action
 * @param {Attributes} [attributes]
 */
export function button(label, action, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/** @type {WeakMap<Element, string>} */
const keys = new WeakMap();

/**
 * Gives a parent one child for each item. A child whose key stays is left in place, with the focus or finger on it.
 * @template Item
 * @template {Element} Child
 * @param {Element} parent
 * @param {readonly Item[]} items
 * @param {(item: Item) => unknown} keyOf
 * @param {(item: Item) => Child} make
 * @param {(child: Child, item: Item) => void} [update]
 */
export function keepList(parent, items, keyOf, make, update) {
  const wanted = new Map(items.map((item) => [JSON.stringify(keyOf(item)), item]));
  const staying = new Map();
  for (const child of [...parent.children]) {
    if (wanted.has(keys.get(child) ?? "")) staying.set(keys.get(child), child);
    else child.remove();
  }
  [...wanted].forEach(([key, item], index) => {
    const child = staying.get(key) ?? make(item);
    keys.set(child, key);
    update?.(child, item);
    if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
  });
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** @param {DOMRect} box */
export const middleOf = (box) => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
