// Draws a window's graph, with the selected vertex and its journey on top.

import { counted } from "./dom.js";
import { grey, Layout } from "./layout.js";

/** @typedef {import("./layout.js").Vertex} Vertex */
/** @typedef {import("./layout.js").Edge} Edge */
/**
 * @typedef {object} Selection
 * @property {string} [label]
 * @property {import("./api.js").Neighbour[]} neighbours
 * @property {import("./api.js").Step[]} steps
 */

const longestLabel = 22;
const short = (/** @type {string} */ label) => (label.length > longestLabel ? `${label.slice(0, longestLabel - 1)}…` : label);

export class Graph {
  #layout = new Layout();
  #arranged = "";
  /** @type {Map<string, Vertex>} */
  #vertices = new Map();
  /** @type {Edge[]} */
  #edges = [];
  /** @type {Selection} */
  #selection = { neighbours: [], steps: [] };
  /** @type {string | undefined} */
  #hovered;
  #undirected = false;
  #view = d3.zoomIdentity;

  /**
   * @param {HTMLElement} root
   * @param {(label: string, asTarget: boolean) => void} pick
   */
  constructor(root, pick) {
    this.root = root;
    this.pick = pick;
    const svg = d3.select(root);
    for (const [id, size] of Object.entries({ arrow: 8, "step-arrow": 13 })) {
      svg.append("marker").attr("id", id).attr("viewBox", "0 0 10 10").attr("refX", 7).attr("refY", 5).attr("orient", "auto")
        .attr("markerUnits", "userSpaceOnUse").attr("markerWidth", size).attr("markerHeight", size)
        .append("path").attr("d", "M0 .5 10 5 0 9.5z");
    }
    this.lines = svg.append("g");
    this.journey = svg.append("g");
    this.dots = svg.append("g");
    this.names = svg.append("g");
    const zoom = /** @type {d3.ZoomBehavior<HTMLElement, unknown>} */ (d3.zoom()).scaleExtent([1, 12]).on("zoom", (event) => {
      this.#view = event.transform;
      this.#draw(false);
    });
    svg.call(zoom).on("dblclick.zoom", () => svg.call(zoom.transform, d3.zoomIdentity));
  }

  /** @param {string} label */
  colour(label) {
    return this.#vertices.get(label)?.colour ?? grey;
  }

  /**
   * @param {import("./api.js").Answers["graph"]} picture
   * @param {Selection} selection
   * @param {boolean} undirected
   */
  show(picture, selection, undirected) {
    this.#selection = selection;
    this.#undirected = undirected;
    const { width, height } = this.root.getBoundingClientRect();
    const { vertices, edges } = assemble(picture, selection, undirected, Math.sqrt(width * height));
    // Merely selecting a vertex must not shake the picture.
    const key = JSON.stringify([width, height, picture.links, vertices.map((v) => v.label)]);
    if (key === this.#arranged) {
      for (const v of vertices) Object.assign(v, this.#vertices.get(v.label), { contacts: v.contacts, radius: v.radius });
    } else {
      this.#layout.arrange(vertices, edges, width, height);
    }
    this.#arranged = key;
    this.#vertices = new Map(vertices.map((v) => [v.label, v]));
    this.#edges = edges;
    this.#draw(!matchMedia("(prefers-reduced-motion)").matches);
  }

  /**
   * Returns a gentle arc, so that the two directions of a pair lie apart.
   * @param {{source: Vertex, target: Vertex}} edge
   * @param {boolean} pointed whether it has an arrowhead, which must stay in sight
   */
  #arc({ source, target }, pointed) {
    const [[x0, y0], [x1, y1]] = [source, target].map((v) => this.#view.apply([v.x, v.y]));
    if (source === target) {
      const r = source.radius + 13;
      return `M${x0} ${y0}c${-r} ${-1.3 * r} ${r} ${-1.3 * r} 0 0`;
    }
    const bend = this.#undirected ? 0 : 0.1;
    const [cx, cy] = [(x0 + x1) / 2 + (y1 - y0) * bend, (y0 + y1) / 2 - (x1 - x0) * bend];
    /** @type {(x: number, y: number, gap: number) => string} */
    const inset = (x, y, gap) => {
      const share = Math.min(0.9, gap / (Math.hypot(cx - x, cy - y) || 1));
      return `${x + (cx - x) * share} ${y + (cy - y) * share}`;
    };
    const underLabel = pointed && cy - y1 > Math.abs(cx - x1);
    return `M${inset(x0, y0, source.radius)}Q${cx} ${cy} ${inset(x1, y1, target.radius + (underLabel ? 22 : pointed ? 5 : 0))}`;
  }

  /**
   * Picks the labels that fit without covering a vertex or label that is wanted more.
   * @param {Vertex[]} wanted in that order
   * @param {(v: Vertex) => boolean} always
   */
  #legible(wanted, always) {
    /** @type {{x: number, y: number, wide: number, high: number}[]} */
    const taken = [];
    return wanted.filter((v) => {
      const [x, y] = this.#view.apply([v.x, v.y]);
      const text = { x, y: y + v.radius + 9, wide: 3.4 * short(v.label).length + 2, high: 7 };
      const fits = always(v) || !taken.some((box) => Math.abs(box.x - x) < box.wide + text.wide && Math.abs(box.y - text.y) < box.high + text.high);
      taken.push({ x, y, wide: v.radius - 2, high: v.radius - 2 }, ...(fits ? [text] : []));
      return fits;
    });
  }

  /** @param {boolean} glide */
  #draw(glide) {
    const vertices = [...this.#vertices.values()];
    const steps = this.#selection.steps.flatMap(([u, v]) => {
      const [source, target] = [this.#vertices.get(u), this.#vertices.get(v)];
      return source && target ? [{ source, target }] : [];
    });
    const passed = new Set(steps.flatMap((s) => [s.source, s.target]));
    const chosen = this.#vertices.get(this.#selection.label ?? "");
    const focus = this.#vertices.get(this.#hovered ?? "") ?? (steps.length ? undefined : chosen);
    const touches = (/** @type {Edge} */ e) => e.source === focus || e.target === focus;
    const near = new Set(this.#edges.filter(touches).flatMap((e) => [e.source, e.target]));
    const faded = (/** @type {Vertex} */ v) => focus !== undefined && v !== focus && !near.has(v) && !passed.has(v);
    const strong = (/** @type {Vertex} */ v) => v === focus || v === chosen || passed.has(v);
    const weight = d3.scaleSqrt([0, Math.max(6, d3.max(this.#edges, (e) => e.contacts) ?? 0)], [0, 1]);
    const sparse = this.#edges.length <= 60;
    const pointed = (/** @type {Edge} */ e) => !this.#undirected && e.source !== e.target && (sparse || touches(e));
    const edgeKey = (/** @type {unknown} */ d) => JSON.stringify([/** @type {Edge} */ (d).source.label, /** @type {Edge} */ (d).target.label]);
    const vertexKey = (/** @type {unknown} */ d) => /** @type {Vertex} */ (d).label;

    /**
     * Moves what was already there smoothly, and puts new things in place at once.
     * @template D
     * @param {d3.Selection<any, D, any, unknown>} shapes
     * @param {Record<string, (d: D) => string | number>} geometry
     */
    const move = (shapes, geometry) => shapes.each(function (d) {
      const shape = d3.select(this).interrupt();
      const motion = glide && this.hasAttribute(Object.keys(geometry)[0]) ? shape.transition().duration(220).ease(d3.easeCubicOut) : undefined;
      for (const [name, value] of Object.entries(geometry)) motion ? motion.attr(name, value(d)) : shape.attr(name, value(d));
    });

    move(this.lines.selectAll("path").data(this.#edges, edgeKey).join("path")
      .attr("stroke", (e) => (e.source.group === e.target.group ? e.source.colour : grey))
      .attr("stroke-width", (e) => 0.7 + 3.2 * weight(e.contacts))
      .attr("opacity", (e) => (touches(e) ? 0.85 : focus ? 0.13 : sparse ? 0.6 : 0.26 + 0.3 * weight(e.contacts)))
      .attr("marker-end", (e) => (pointed(e) ? "url(#arrow)" : null)),
    { d: (e) => this.#arc(e, pointed(e)) });

    move(this.journey.selectAll("path").data(steps, edgeKey).join("path").attr("class", "step").attr("marker-end", "url(#step-arrow)"),
      { d: (step) => this.#arc(step, true) });

    const dots = this.dots.selectAll("circle").data(vertices, vertexKey).join("circle")
      .attr("class", (v) => (v === chosen ? "chosen" : passed.has(v) ? "passed" : faded(v) ? "faded" : null))
      .attr("fill", (v) => v.colour)
      .on("click", (event, v) => this.pick(v.label, event.shiftKey))
      .on("pointerenter pointerleave", (event, v) => {
        this.#hovered = event.type === "pointerenter" ? v.label : undefined;
        this.#draw(false);
      });
    dots.selectAll("title").data((v) => [v]).join("title").text((v) => (v.group < 0 ? v.label : `${v.label}: ${counted(v.contacts, "contact")}`));
    move(dots, { cx: (v) => this.#view.applyX(v.x), cy: (v) => this.#view.applyY(v.y), r: (v) => v.radius });

    const wanted = d3.sort(vertices, (v) => (strong(v) ? 0 : faded(v) ? 2 : 1));
    move(this.names.selectAll("text").data(this.#legible(wanted, strong), vertexKey).join("text")
      .attr("class", (v) => (strong(v) ? "strong" : faded(v) ? "faded" : null))
      .text((v) => short(v.label)),
    { x: (v) => this.#view.applyX(v.x), y: (v) => this.#view.applyY(v.y) + v.radius + 13 });
  }
}

/**
 * Joins the busiest part of the graph with whatever else the selection needs.
 * @param {import("./api.js").Answers["graph"]} picture
 * @param {Selection} selection
 * @param {boolean} undirected
 * @param {number} size of the drawing, in pixels
 */
function assemble(picture, { label, neighbours, steps }, undirected, size) {
  const largest = Math.min(1, size / 700) * (picture.nodes.length > 60 ? 13 : 17);
  const radius = d3.scaleSqrt([0, Math.max(4, picture.nodes[0]?.contacts ?? 0)], [2.5, largest]);
  /** @type {Map<string, Vertex>} */
  const vertices = new Map();
  /** @type {(label: string, contacts?: number, group?: number) => Vertex} */
  const vertex = (label, contacts = 1, group = -1) => {
    const v = vertices.get(label) ?? { label, contacts, group, radius: Math.max(4, radius(contacts)), colour: grey, x: 0, y: 0 };
    vertices.set(label, v);
    return v;
  };
  const nodes = picture.nodes.map((n) => vertex(n.label, n.contacts, n.group));
  const edges = picture.links.map((l) => ({ source: nodes[l.source], target: nodes[l.target], contacts: l.contacts }));
  /** @type {(source: Vertex, target: Vertex, contacts: number) => void} */
  const join = (source, target, contacts) => {
    const there = (/** @type {Edge} */ e) => (e.source === source && e.target === target) || (undirected && e.source === target && e.target === source);
    if (contacts > 0 && !edges.some(there)) edges.push({ source, target, contacts });
  };
  if (label !== undefined) {
    const centre = vertex(label);
    for (const n of neighbours) {
      join(centre, vertex(n.label), n.out);
      join(vertex(n.label), centre, n.in);
    }
  }
  for (const [u, v] of steps) join(vertex(u), vertex(v), 1);
  return { vertices: [...vertices.values()], edges };
}
