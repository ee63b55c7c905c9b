// Small helpers for the document. Text only ever goes in as text.

/** @param {string} id */
export function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (element(id));

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * Shows a value in a field, unless somebody is still typing there.
 * @param {string} id
 * @param {string} value
 */
export function fill(id, value) {
  const input = field(id);
  if (document.activeElement !== input || input.value === input.dataset.shown) input.value = value;
  input.dataset.shown = value;
}

/** @param {number} n */
export const digits = (n) => n.toLocaleString("en");

/**
 * @param {number} n
 * @param {string} one
 */
export const counted = (n, one, many = `${one}s`) => `${digits(n)} ${n === 1 ? one : many}`;

/** @param {{vertices: number, edges: number, contacts: number}} graph */
export const sizeOf = (graph) =>
  [counted(graph.vertices, "vertex", "vertices"), counted(graph.edges, "edge"), counted(graph.contacts, "contact")].join(" · ");
