// The lists beside the graph.

import { readable } from "./clock.js";
import { counted, digits, element, make } from "./dom.js";

/** @typedef {import("./api.js").Answers} Answers */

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
   * @template {{label: string, contacts: number}} Row
   * @param {string} id
   * @param {Row[]} rows busiest first
   * @param {(row: Row) => string} detail
   */
  #ranking(id, rows, detail) {
    element(id).replaceChildren(...rows.map((row) => {
      const bar = make("span", "");
      bar.style.width = `${(100 * row.contacts) / rows[0].contacts}%`;
      bar.style.background = this.colour(row.label);
      return make("li", "ranked", this.#name(row.label), make("span", "meter", bar), make("span", "detail", detail(row)));
    }));
  }

  /** @param {Answers["graph"]} picture */
  showBusiest(picture) {
    this.#ranking("busiest", picture.nodes.slice(0, 20), (row) => digits(row.contacts));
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
    element("contacts").replaceChildren(...contacts.items.slice(0, shown.contacts).map(([source, target, start, end]) => {
      const outward = source === label;
      const time = end === null ? readable(start, "open") : info.points ? readable(start) : readable(start, end);
      return make("li", "", info.undirected ? "–" : outward ? "→" : "←", this.#name(outward ? target : source), make("span", "detail", time));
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
