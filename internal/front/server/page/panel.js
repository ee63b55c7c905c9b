// The lists beside the graph.

import { readable } from "./clock.js";
import { counted, digits, element, make } from "./dom.js";

/** @typedef {import("./api.js").Answers} Answers */
/** @typedef {import("./api.js").Value} Value */

/**
 * Returns a line with a contact's kept values, if it has any.
 * @param {Answers["info"]} info
 * @param {Value[]} values
 */
function keptLine({ columns = [] }, values) {
  const parts = columns.flatMap(({ name }, i) => (values[i] === null ? [] : [" · ", `${name} `, make("b", "", String(values[i]))]));
  const line = make("span", "values", ...parts.slice(1));
  line.title = line.textContent ?? "";
  return parts.length === 0 ? [] : [line];
}

export class Panel {
  /**
   * @param {(label: string, asTarget: boolean) => void} pick
   * @param {(label: string) => string} colour
   */
  constructor(pick, colour) {
    this.pick = pick;
    this.colour = colour;
  }

  /** @param {string} label */
  #name(label) {
    const button = make("button", "vertex", label);
    button.title = label;
    button.addEventListener("click", (event) => this.pick(label, event.shiftKey));
    return button;
  }

  /**
   * @param {string} label
   * @param {number} size
   * @param {number} most
   */
  #bar(label, size, most) {
    const bar = make("span", "");
    bar.style.width = `${size > 0 ? (100 * size) / most : 0}%`;
    bar.style.background = this.colour(label);
    return bar;
  }

  /**
   * @template {{label: string, contacts: number}} Row
   * @param {string} id
   * @param {Row[]} rows busiest first
   * @param {(row: Row) => string} detail
   */
  #ranking(id, rows, detail) {
    element(id).replaceChildren(...rows.map((row) => {
      const bar = this.#bar(row.label, row.contacts, rows[0].contacts);
      return make("li", "ranked", this.#name(row.label), make("span", "meter", bar), make("span", "detail", detail(row)));
    }));
  }

  /**
   * Fills a table of totals.
   * @param {string} id
   * @param {Value[][]} rows each a vertex or the ends of an edge, and then a measure; largest first
   * @param {boolean} undirected
   */
  showTotals(id, rows, undirected) {
    const most = Math.max(...rows.map((row) => Number(row.at(-1))));
    element(id).replaceChildren(...rows.map((row) => {
      const [source, target] = row.slice(0, -1).map(String);
      const measure = row.at(-1) ?? "";
      const ends = target === undefined ? [this.#name(source)] : [this.#name(source), undirected ? "–" : "→", this.#name(target)];
      const figure = Object.assign(make("td", "detail", typeof measure === "number" ? measure.toLocaleString("en", { maximumFractionDigits: 8 }) : measure), { title: String(measure) });
      return make("tr", "", make("td", "", make("span", "ends", ...ends)), make("td", "meter", this.#bar(source, Number(measure), most)), figure);
    }));
  }

  /**
   * @param {string} label
   * @param {Answers["vertex"]} vertex
   * @param {{neighbours: number, contacts: number}} shown how many of each to list
   * @param {Answers["info"]} info
   */
  showVertex(label, { neighbours, contacts }, shown, info) {
    element("vertex-name").textContent = label;
    element("neighbour-count").textContent = digits(neighbours.total);
    element("contact-count").textContent = digits(contacts.total);
    element("more-neighbours").hidden = neighbours.total <= shown.neighbours;
    element("more-contacts").hidden = contacts.total <= shown.contacts;
    this.#ranking("neighbours", neighbours.items.slice(0, shown.neighbours), (n) => (info.undirected ? digits(n.contacts) : `${digits(n.out)} out · ${digits(n.in)} in`));
    element("contacts").replaceChildren(...contacts.items.slice(0, shown.contacts).map(([source, target, start, end, ...values]) => {
      const outward = source === label;
      const time = end === null ? readable(start, "open") : info.points ? readable(start) : readable(start, end);
      const when = Object.assign(make("span", "detail", time), { title: `${start} to ${end ?? "open"}` });
      return make("li", "", info.undirected ? "–" : outward ? "→" : "←", this.#name(outward ? target : source), when, ...keptLine(info, values));
    }));
  }

  /**
   * @param {import("./api.js").Step[]} steps
   * @param {string} note
   * @param {number} [reached]
   */
  showJourney(steps, note, reached) {
    element("reach").textContent = reached === undefined ? "" : `can reach ${counted(reached, "vertex", "vertices")}`;
    element("journey-note").textContent = note;
    element("steps").replaceChildren(...steps.map(([, target, leave, arrive]) =>
      make("li", "", "→", this.#name(target), make("span", "detail", readable(leave, arrive)))));
  }
}
