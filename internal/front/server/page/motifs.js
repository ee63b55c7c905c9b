// The 6 × 6 table of Paranjape, Benson and Leskovec, "Motifs in Temporal
// Networks", as a heat map. The first contact is always a→b.

import { counted, digits, element, make } from "./dom.js";

const seconds = ["cb", "bc", "ca", "ac", "ba", "ab"];
const thirds = ["ab", "ba", "ac", "ca", "bc", "cb"];
/** @type {Record<string, number[]>} */
const corners = { a: [7, 43], b: [57, 43], c: [32, 5] };

/** @param {string} contact */
const spelt = (contact) => `${contact[0]}→${contact[1]}`;

/**
 * Returns the outline of an arrow. Contacts of one pair lie side by side.
 * @param {string[]} contacts
 * @param {number} order
 */
function arrow(contacts, order) {
  const pairOf = (/** @type {string} */ contact) => [...contact].sort().join("");
  const pair = pairOf(contacts[order]);
  const alike = contacts.map((other) => pairOf(other) === pair);
  const lane = alike.slice(0, order).filter(Boolean).length - (alike.filter(Boolean).length - 1) / 2;
  const [[x0, y0], [x1, y1]] = [...contacts[order]].map((vertex) => corners[vertex]);
  const length = Math.hypot(x1 - x0, y1 - y0);
  const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
  const aside = 7 * lane * (pair === contacts[order] ? 1 : -1);
  /** @type {(along: number, across?: number) => number[]} */
  const point = (along, across = 0) => [x0 + dx * along - dy * (aside + across), y0 + dy * along + dx * (aside + across)];
  const tip = length - 6;
  return `M${point(6)}L${point(tip)}M${point(tip - 4.5, 2.8)}L${point(tip)}L${point(tip - 4.5, -2.8)}`;
}

/** @param {string[]} contacts */
function drawing(contacts) {
  const svg = d3.create("svg").attr("viewBox", "0 0 64 54").attr("aria-hidden", "true");
  svg.selectAll("circle").data(new Set(contacts.join(""))).join("circle")
    .attr("cx", (vertex) => corners[vertex][0]).attr("cy", (vertex) => corners[vertex][1]).attr("r", 3);
  svg.selectAll("path").data(contacts).join("path")
    .attr("class", (_, order) => `order${order + 1}`).attr("d", (_, order) => arrow(contacts, order));
  return /** @type {SVGSVGElement} */ (svg.node());
}

/** @type {(contacts: string[], count: number, most: number) => HTMLElement} */
function cell(contacts, count, most) {
  const shown = count < 1e7 ? digits(count) : count.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
  const made = make("td", "", drawing(contacts), shown);
  made.title = `${contacts.map(spelt).join(", then ")}: ${digits(count)}`;
  made.style.setProperty("--heat", `${most === 0 ? 0 : (45 * count) / most}%`);
  return made;
}

/**
 * @param {number[][]} counts a row for each second contact
 * @param {string} delta
 */
export function showMotifs(counts, delta) {
  const most = Math.max(...counts.flat());
  /** @type {(text: string, scope: string) => HTMLElement} */
  const heading = (text, scope) => Object.assign(make("th", "", text), { scope });
  element("motif-total").textContent = `${counted(d3.sum(counts.flat()), "triple")} of contacts within ${delta}`;
  element("motif-table").replaceChildren(
    make("tr", "", heading("", "col"), ...thirds.map((third) => heading(spelt(third), "col"))),
    ...seconds.map((second, row) => make("tr", "", heading(spelt(second), "row"),
      ...thirds.map((third, column) => cell(["ab", second, third], counts[row][column], most)))));
}
