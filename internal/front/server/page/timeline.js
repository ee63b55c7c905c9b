// The chart of contacts over time, on which an instant or a window is dragged.

import { clamp, firstTick, floorDivide, lastTick, spanOf } from "./clock.js";
import { digits } from "./dom.js";

/** @typedef {import("./clock.js").Span} Span */
/** @typedef {Span & {instant: boolean}} Choice */

const top = 14;
const axisHeight = 22;
const grip = 7; // pixels within which an edge of the window is caught

export class Timeline {
  /** @type {Choice | undefined} undefined is all time */
  choice;
  /** @type {Span} */
  span = { from: 0n, to: 1n };
  step = 1n;
  dragging = false;
  /** @type {number[]} */
  #counts = [];
  /** @type {{tick: bigint, text: string}[]} */
  #marks = [];

  /**
   * @param {HTMLElement} root
   * @param {(choice: Choice, final: boolean) => void} choose
   * @param {(factor: number, around: bigint) => void} zoom
   */
  constructor(root, choose, zoom) {
    this.root = root;
    this.choose = choose;
    const svg = d3.select(root);
    this.axis = svg.append("g");
    this.bars = svg.append("g");
    this.overlay = svg.append("g");
    this.peak = svg.append("text").attr("y", 10);
    root.addEventListener("pointerdown", (event) => this.#drag(event));
    root.addEventListener("keydown", (event) => this.#nudge(event));
    let turned = 0;
    root.addEventListener("wheel", (event) => {
      event.preventDefault();
      if (Math.abs((turned += event.deltaY)) < 60) return;
      zoom(turned > 0 ? 1.5 : 1 / 1.5, this.#tickAt(this.#pointer(event)));
      turned = 0;
    }, { passive: false });
  }

  get width() {
    return this.root.getBoundingClientRect().width;
  }

  /**
   * @param {import("./api.js").Answers["activity"]} activity
   * @param {import("./clock.js").Clock} clock
   */
  show(activity, clock) {
    this.span = spanOf(activity);
    this.step = BigInt(activity.step);
    this.#counts = activity.counts;
    this.#marks = activity.counts.length > 0 ? clock.marks(this.span, this.width) : [];
    this.draw();
  }

  /** @param {MouseEvent} event */
  #pointer(event) {
    return event.clientX - this.root.getBoundingClientRect().left;
  }

  /**
   * Returns the edge of a bar near a position, so that dragged times are round.
   * @param {number} x
   */
  #tickAt(x, round = Math.round) {
    const bar = BigInt(round((x / this.width) * this.#counts.length));
    return clamp(this.span.from + bar * this.step, this.span.from, this.span.to);
  }

  /** @type {(tick: bigint, width: number) => number} */
  #x = (tick, width) => Math.max(-20, Math.min(width + 20, (Number(tick - this.span.from) / Number(this.span.to - this.span.from)) * width));

  /** @type {(choice: Choice, by: bigint) => Choice} */
  #moved = (choice, by) => {
    const shift = clamp(by, firstTick - choice.from, lastTick - choice.to);
    return { ...choice, from: choice.from + shift, to: choice.to + shift };
  };

  /** @type {(choice: Choice, final: boolean) => void} */
  #set = (choice, final) => {
    this.choice = choice;
    this.draw();
    this.choose(choice, final);
  };

  /** @param {PointerEvent} down */
  #drag(down) {
    if (down.button !== 0 || this.#counts.length === 0) return;
    const start = this.#pointer(down);
    const before = this.choice;
    const [left, right] = before ? [before.from, before.to].map((tick) => this.#x(tick, this.width)) : [NaN, NaN];
    /** @type {(x: number) => Choice} */
    const instant = (x) => {
      const from = clamp(this.#tickAt(x, Math.floor), this.span.from, this.span.to - 1n);
      return { from, to: from + 1n, instant: true };
    };
    /** @type {(anchor: bigint) => (x: number) => Choice} */
    const stretch = (anchor) => (x) => {
      const tick = this.#tickAt(x);
      if (tick !== anchor) return { from: tick < anchor ? tick : anchor, to: tick < anchor ? anchor : tick, instant: false };
      return this.#moved({ from: firstTick, to: firstTick + this.step, instant: false }, anchor - firstTick);
    };
    let follow = stretch(this.#tickAt(start));
    const rim = Math.min(grip, (right - left) / 4); // a narrow window keeps a middle to move it by
    if (before?.instant) follow = Math.abs(start - left) < 2 * grip ? instant : follow;
    else if (before && left + rim < start && start < right - rim) follow = (x) => this.#moved(before, this.#tickAt(x) - this.#tickAt(start));
    else if (before && Math.abs(start - right) < grip && start > (left + right) / 2) follow = stretch(before.from);
    else if (before && Math.abs(start - left) < grip) follow = stretch(before.to);

    const gesture = new AbortController();
    const { signal } = gesture;
    this.root.setPointerCapture(down.pointerId);
    this.root.addEventListener("pointermove", (event) => {
      const x = this.#pointer(event);
      if ((this.dragging ||= Math.abs(x - start) > 3)) this.#set(follow(x), false);
    }, { signal });
    this.root.addEventListener("lostpointercapture", () => {
      const choice = this.dragging && this.choice ? this.choice : instant(start);
      gesture.abort();
      this.dragging = false;
      this.#set(choice, true);
    }, { signal });
  }

  /** @param {KeyboardEvent} event */
  #nudge(event) {
    const direction = { ArrowLeft: -1n, ArrowRight: 1n }[event.key];
    if (!direction || !this.choice) return;
    event.preventDefault();
    this.#set(this.#moved(this.choice, direction * (event.shiftKey ? this.choice.to - this.choice.from : this.step)), true);
  }

  /**
   * Returns an instant, or a window of some bars, at the middle of the choice.
   * @param {boolean} instant
   * @returns {Choice}
   */
  centred(instant) {
    const { from, to } = this.choice ?? this.span;
    const middle = clamp(floorDivide(from + to, 2n * this.step) * this.step, this.span.from, this.span.to - 1n);
    const half = this.step * BigInt(Math.ceil(this.#counts.length / 24));
    if (instant) return { from: middle, to: middle + 1n, instant };
    return { from: clamp(middle - half, firstTick, lastTick), to: clamp(middle + half, firstTick, lastTick), instant };
  }

  draw() {
    const { width, height } = this.root.getBoundingClientRect();
    const { choice } = this;
    const floor = height - axisHeight;
    const most = d3.max(this.#counts) ?? 0;
    // One spike must not flatten all the rest.
    const spiky = most > 4 * (d3.quantile(this.#counts.filter((count) => count > 0), 0.95) ?? most);
    const tall = (/** @type {number} */ count) => (count === 0 ? 0 : Math.max(1.5, (count / most) ** (spiky ? 0.5 : 1) * (floor - top)));
    const each = width / this.#counts.length;
    this.peak.text(most ? `max ${digits(most)}${spiky ? ", on a square-root scale" : ""}` : "");

    const marks = this.#marks.map(({ tick, text }) => ({ x: this.#x(tick, width), text }));
    this.axis.selectAll("line").data([...marks.map(({ x }) => [x, top, x, height - 6]), [0, floor, width, floor]]).join("line")
      .attr("x1", (d) => d[0]).attr("y1", (d) => d[1]).attr("x2", (d) => d[2]).attr("y2", (d) => d[3]);
    this.axis.selectAll("text").data(marks.filter(({ x, text }) => x + 6.5 * text.length < width)).join("text")
      .attr("x", ({ x }) => x + 5).attr("y", height - 7).text(({ text }) => text);

    this.bars.selectAll("rect").data(this.#counts).join("rect")
      .attr("class", (_, i) => {
        const from = this.span.from + BigInt(i) * this.step;
        return !choice || (from < choice.to && from + this.step > choice.from) ? "bar chosen" : "bar";
      })
      .attr("x", (_, i) => i * each).attr("width", Math.max(1, each - (each > 3 ? 1 : 0)))
      .attr("y", (count) => floor - tall(count)).attr("height", tall);

    const edges = choice ? (choice.instant ? [choice.from] : [choice.from, choice.to]).map((tick) => this.#x(tick, width)) : [];
    this.overlay.selectAll(".choice").data(edges.slice(0, 1)).join("rect").attr("class", "choice")
      .attr("x", (x) => x).attr("width", (x) => Math.max(1, (edges[1] ?? x) - x)).attr("y", top - 2).attr("height", floor - top + 2);
    this.overlay.selectAll(".handle").data(edges).join("rect").attr("class", "handle")
      .attr("x", (x) => x - 3.5).attr("width", 7).attr("y", (top + floor) / 2 - 12).attr("height", 24).attr("rx", 3.5);
  }
}
