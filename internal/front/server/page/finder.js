// A text field that offers the labels holding what is typed.

import { ask, Lane } from "./api.js";
import { make } from "./dom.js";

/**
 * @param {HTMLInputElement} input
 * @param {(label: string | undefined) => void} choose gets undefined when the field is emptied
 */
export function attachFinder(input, choose) {
  const list = make("ul", "");
  Object.assign(list, { id: `${input.id}-matches`, role: "listbox", hidden: true });
  Object.assign(input, { role: "combobox", autocomplete: "off", spellcheck: false });
  input.setAttribute("aria-controls", list.id);
  input.after(list);
  /** @type {string[]} */
  let matches = [];
  let current = 0;
  let search = Promise.resolve();

  /** @param {boolean} open */
  const show = (open, otherwise = "No label holds that") => {
    const options = matches.map((label, i) => {
      const option = Object.assign(make("li", "", label), { role: "option", ariaSelected: String(i === current) });
      option.addEventListener("mousedown", () => finish(label));
      return option;
    });
    list.replaceChildren(...(options.length ? options : [make("li", "note", otherwise)]));
    list.hidden = !open || document.activeElement !== input;
    input.ariaExpanded = String(!list.hidden);
  };
  /** @param {string} label */
  const finish = (label) => {
    input.blur();
    choose(label);
  };
  const lane = new Lane((message) => {
    matches = [];
    show(true, message);
  });

  let searches = 0;
  input.addEventListener("input", () => {
    const q = input.value;
    if (!q) choose(undefined);
    search = lane.run(++searches, async (signal) => {
      matches = q ? (await ask("labels", { q, limit: "10" }, signal)).items : [];
      current = Math.max(0, matches.indexOf(q));
      show(q !== "");
    });
  });
  input.addEventListener("blur", () => show(false));
  input.addEventListener("keydown", async (event) => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move && matches.length) {
      event.preventDefault();
      current = (current + move + matches.length) % matches.length;
      show(true);
    } else if (event.key === "Enter") {
      await search;
      if (!list.hidden && matches.length) finish(matches[current]);
    }
  });
}
