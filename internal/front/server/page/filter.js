// The field for "where" tests, and the tests in force.

import { ask } from "./api.js";
import { element, field, make } from "./dom.js";

/** @typedef {import("./api.js").Answers["info"]} Info */

export class Filter {
  /** @type {string[]} */
  #tests = [];
  /** @type {string | undefined} */
  #firstTime;

  /** @param {(tests: string[]) => void} change */
  constructor(change) {
    this.change = change;
    element("filter").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#add(field("test").value.trim());
    });
    for (const type of ["input", "blur"]) element("test").addEventListener(type, () => (element("test-error").textContent = ""));
  }

  /**
   * Tries a test on one instant first, so that a bad one stays in the field to be mended.
   * @param {string} test
   */
  async #add(test) {
    if (test === "") return;
    try {
      await ask("contacts", { where: test, at: this.#firstTime, limit: "0" });
    } catch (error) {
      element("test-error").textContent = /** @type {Error} */ (error).message;
      return;
    }
    field("test").value = "";
    this.change([...new Set([...this.#tests, test])]);
  }

  /**
   * @param {string[]} tests
   * @param {Info} info
   */
  show(tests, info) {
    this.#tests = tests;
    this.#firstTime = info.from;
    const { columns = [] } = info;
    const number = columns.find((column) => column.kind === "numbers");
    const example = number ? `${number.name} > 5` : info.points ? "vertex != NAME" : `duration >= ${info.clock.dates ? "5m" : "20"}`;
    const names = ["source", "target", "vertex", "start", "end", "duration", ...columns.map((column) => column.name)];
    Object.assign(field("test"), { placeholder: `Filter, such as ${example}`, title: `NAME, one of = != < <= > >=, and a value. Names: ${names.join(", ")}` });
    element("tests").replaceChildren(...tests.map((test) => {
      const remove = Object.assign(make("button", "quiet", "×"), { ariaLabel: `Remove the test ${test}` });
      remove.addEventListener("click", () => this.change(tests.filter((other) => other !== test)));
      return Object.assign(make("li", "", make("span", "", test), remove), { title: test });
    }));
  }
}
