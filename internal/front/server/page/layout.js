// Places and colours the vertices of a picture, keeping both from the picture before.

/**
 * @typedef {object} Vertex
 * @property {string} label
 * @property {number} contacts
 * @property {number} group -1 if it is drawn only for the selection's sake
 * @property {number} radius
 * @property {string} colour
 * @property {number} x
 * @property {number} y
 */
/** @typedef {{source: Vertex, target: Vertex, contacts: number}} Edge */
/** @typedef {d3.SimulationNodeDatum & {vertex: Vertex, x: number, y: number}} Body */

export const grey = "#8f9bb0";
const palette = ["#3b76d6", "#e58a2b", "#2aa385", "#9163cb", "#c9a718", "#2ba7cc", "#d26bae", "#7ba83a", "#a9744f", "#5f67b8"];

/** @type {(group: number, i: number) => {x: number, y: number}} */
const nearItsGroup = (group, i) => ({ x: 120 * Math.cos(2.4 * group) + 30 * Math.cos(i), y: 120 * Math.sin(2.4 * group) + 30 * Math.sin(i) });

export class Layout {
  /** @type {Map<string, Body>} */
  #bodies = new Map();

  /**
   * Gives each group the colour that most of its vertices had, if that is free.
   * @param {Vertex[]} vertices
   */
  #paint(vertices) {
    const free = new Set(palette);
    const groups = d3.groups(vertices, (v) => v.group).filter(([group, members]) => group >= 0 && members.length > 1);
    const unpainted = groups.filter(([, members]) => {
      const votes = d3.rollups(members, (voters) => voters.length, (v) => this.#bodies.get(v.label)?.vertex.colour ?? grey);
      const [colour] = d3.greatest(votes.filter(([former]) => free.has(former)), ([, count]) => count) ?? [grey];
      if (!free.delete(colour)) return true;
      for (const v of members) v.colour = colour;
      return false;
    });
    const spare = [...free];
    unpainted.forEach(([, members], i) => members.forEach((v) => (v.colour = spare[i] ?? grey)));
  }

  /**
   * Sets the vertices' colours, and their positions within a box.
   * @param {Vertex[]} vertices
   * @param {Edge[]} edges
   * @param {number} width
   * @param {number} height
   */
  arrange(vertices, edges, width, height) {
    this.#paint(vertices);
    const known = vertices.filter((v) => this.#bodies.has(v.label)).length;
    this.#bodies = new Map(vertices.map((vertex, i) => {
      const { x, y } = this.#bodies.get(vertex.label) ?? nearItsGroup(vertex.group, i);
      return [vertex.label, { vertex, x, y }];
    }));
    const bodies = [...this.#bodies.values()];
    const between = edges.filter((e) => e.source !== e.target);
    /** @type {Map<Vertex, number>} */
    const pull = new Map();
    for (const e of between) for (const v of [e.source, e.target]) pull.set(v, (pull.get(v) ?? 0) + Math.sqrt(e.contacts));
    // An edge pulls by its share of the contacts at its lighter end, and less across groups.
    const springs = between.map((e) => ({
      source: e.source.label,
      target: e.target.label,
      strength: ((e.source.group === e.target.group ? 0.9 : 0.2) * Math.sqrt(e.contacts)) / Math.min(pull.get(e.source) ?? 1, pull.get(e.target) ?? 1),
    }));
    const wide = Math.max(0.5, Math.min(2, width / height));
    d3.forceSimulation(bodies).stop().alpha(known > vertices.length / 2 ? 0.4 : 1)
      .force("springs", d3.forceLink(springs).id((body) => /** @type {Body} */ (body).vertex.label).distance(42).strength((s) => s.strength))
      .force("apart", d3.forceManyBody().strength(-150).distanceMin(8))
      .force("x", d3.forceX().strength(0.1 / wide))
      .force("y", d3.forceY().strength(0.1 * wide))
      .tick(200);
    fit(bodies, width, height);
  }
}

/**
 * Scales the bodies to the box, and then parts those that overlap.
 * @param {Body[]} bodies
 * @param {number} width
 * @param {number} height
 */
function fit(bodies, width, height) {
  const [[left = 0, right = 0], [top = 0, bottom = 0]] = [d3.extent(bodies, (b) => b.x), d3.extent(bodies, (b) => b.y)];
  const margin = { side: Math.min(70, width / 10), top: 78, bottom: 44 };
  const across = Math.min(2.4, (width - 2 * margin.side) / (right - left));
  const down = Math.min(2.4, Math.max(1, height - margin.top - margin.bottom) / (bottom - top));
  for (const { vertex, x, y } of bodies) {
    vertex.x = width / 2 + (x - (left + right) / 2) * Math.min(across, 1.5 * down);
    vertex.y = (height + margin.top - margin.bottom) / 2 + (y - (top + bottom) / 2) * Math.min(down, 1.5 * across);
  }
  const room = bodies.length > 60 ? 7 : 16;
  d3.forceSimulation(bodies.map((b) => b.vertex)).stop()
    .force("room", d3.forceCollide((v) => /** @type {Vertex} */ (v).radius + room))
    .tick(20);
}
