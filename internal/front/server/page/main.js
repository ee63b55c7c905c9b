// Ties the page together. The view is one object that mirrors the URL: every
// control changes it through go, and refresh brings the page in line with it.

import { ask, Lane, queryString } from "./api.js";
import { clamp, Clock, firstTick, lastTick, spanOf } from "./clock.js";
import { counted, digits, element, field, fill, sizeOf } from "./dom.js";
import { attachFinder } from "./finder.js";
import { Graph } from "./graph.js";
import { Panel } from "./panel.js";
import { Timeline } from "./timeline.js";

/** @typedef {import("./api.js").Answers} Answers */
/** @typedef {import("./api.js").Parameters} View at, from, to, u, v, best, hop, trips and zoom */

const secondsBetweenPolls = 3;
const neighboursDrawn = 30;
const firstShown = { neighbours: 6, contacts: 12 };
const mostShown = 10_000;
const hint = "Click a vertex for its neighbours, contacts and journeys. Drag on the timeline to choose a window.";

/** @returns {View} */
const viewInURL = () => Object.fromEntries([...new URLSearchParams(location.search)].filter(([, value]) => value !== ""));

let view = viewInURL();
let shown = firstShown;
/** @type {Answers["graph"] | undefined} */
let picture;
/** @type {(Answers["vertex"] & {label: string}) | undefined} */
let vertex;
/** @type {import("./api.js").Step[]} */
let steps = [];

/** @param {string} message */
function complain(message) {
  Object.assign(element("error"), { textContent: message, hidden: message === "" });
}

let info = await ask("info").catch((error) => {
  complain(error.message);
  throw error;
});
let clock = new Clock(info.clock);

/** @type {(label: string, asTarget: boolean) => void} */
const pick = (label, asTarget) => go(asTarget && view.u !== undefined ? { v: label } : { u: label, v: undefined });
const graph = new Graph(element("graph"), pick);
const panel = new Panel(pick, (label) => graph.colour(label));
const timeline = new Timeline(element("timeline"), chooseTime, zoom);
const lanes = {
  activity: new Lane(complain),
  graph: new Lane(complain),
  vertex: new Lane((message) => {
    vertex = undefined;
    element("vertex-note").textContent = message;
    paint();
  }),
  journey: new Lane((message) => {
    panel.showJourney((steps = []), message);
    paint();
  }),
};

/**
 * @param {View} change
 * @param {boolean} [final] false while a drag goes on, which leaves the history alone
 */
function go(change, final = true) {
  if ("u" in change) shown = firstShown;
  view = { ...view, ...change };
  const search = queryString(view);
  if (final && search !== location.search.slice(1)) history.pushState(null, "", search ? `?${search}` : location.pathname);
  // A drag waits for each picture, since cancelling them all would show none.
  if (final || !lanes.graph.busy) refresh();
}

/** @type {(choice: import("./timeline.js").Choice, final?: boolean) => void} */
function chooseTime(choice, final) {
  const [from, to] = [choice.from, choice.to].map((tick) => clock.format(tick));
  go(choice.instant ? { at: from, from: undefined, to: undefined } : { at: undefined, from, to }, final);
}

/** The span of the timeline. */
function visibleSpan() {
  const [, from, to] = /^(-?\d+)_(-?\d+)$/.exec(view.zoom ?? "") ?? [];
  return spanOf(from && BigInt(from) < BigInt(to) ? { from, to } : info.busy);
}

/** @type {(factor: number, around?: bigint) => void} */
function zoom(factor, around) {
  const { from, to } = visibleSpan();
  const [life, busy] = [spanOf(info.lifetime), spanOf(info.busy)];
  const choice = timeline.choice ?? { from, to };
  const centre = around ?? clamp((choice.from + choice.to) / 2n, from, to);
  const length = clamp(((to - from) * BigInt(Math.round(factor * 1000))) / 1000n, 8n, 2n ** 64n);
  const limits = from < busy.from || to > busy.to ? life : busy;
  if (length >= limits.to - limits.from) return go({ zoom: limits === busy ? undefined : `${life.from}_${life.to}` });
  const wanted = around === undefined ? centre - length / 2n : centre - ((centre - from) * length) / (to - from);
  const start = clamp(wanted, limits.from, limits.to - length);
  go({ zoom: `${start}_${start + length}` });
}

function showControls() {
  const instant = view.at !== undefined;
  const hasStrays = info.busy.from !== info.lifetime.from || info.busy.to !== info.lifetime.to;
  document.title = `${info.name} · tgcsa`;
  element("name").textContent = info.name;
  element("totals").textContent = `${sizeOf(info)} · ${info.undirected ? "undirected" : "directed"}${clock.dates ? " · times in UTC" : ""}`;
  element("instant-mode").ariaPressed = String(instant);
  element("window-mode").ariaPressed = String(!instant);
  element("at").hidden = !instant;
  for (const id of ["from", "until", "to"]) element(id).hidden = instant;
  for (const id of ["at", "from", "to"]) element(id).style.width = `${Math.max(info.to.length, view[id]?.length ?? 0) + 5}ch`;
  for (const id of ["at", "from", "to", "hop"]) fill(id, view[id] ?? "");
  fill("target", view.v ?? "");
  Object.assign(field("from"), { placeholder: info.from });
  Object.assign(field("to"), { placeholder: info.to });
  Object.assign(field("hop"), { placeholder: info.tick, disabled: view.trips !== undefined });
  field("trips").checked = view.trips !== undefined;
  field("best").value = view.best ?? "earliest";
  field("all-time").disabled = !instant && view.from === undefined && view.to === undefined;
  field("zoom-out").disabled = view.zoom === undefined || view.zoom === wholeLife();
  Object.assign(element("strays"), { hidden: !hasStrays, textContent: view.zoom === wholeLife() ? "Hide outlying times" : "Show outlying times" });
}

const wholeLife = () => `${info.lifetime.from}_${info.lifetime.to}`;

function paint() {
  const neighbours = vertex?.neighbours.items.slice(0, neighboursDrawn) ?? [];
  if (picture) {
    graph.show(picture, { label: vertex?.label, neighbours, steps }, info.undirected);
    panel.showBusiest(picture);
    const { nodes, links, vertices, edges } = picture;
    element("counts").textContent = sizeOf(picture);
    element("partial").textContent = nodes.length === vertices && links.length === edges ? "" :
      `Showing the busiest part: ${digits(nodes.length)} of ${counted(vertices, "vertex", "vertices")} and ${digits(links.length)} of ${counted(edges, "edge")}`;
    element("empty").hidden = vertices > 0 || vertex !== undefined;
    element("empty").textContent = `No contacts ${view.at === undefined ? "in this window" : "at this instant. Drag across the timeline for a window"}.`;
  }
  element("vertex").hidden = !vertex;
  element("overview").hidden = vertex !== undefined;
  if (vertex) panel.showVertex(vertex.label, vertex, shown, info);
}

/** @type {(time: View, signal: AbortSignal) => Promise<void>} */
async function loadGraph(time, signal) {
  picture = await ask("graph", time, signal);
  const { at, from, to } = picture.ticks;
  if (!timeline.dragging) {
    if (at !== undefined) timeline.choice = { from: BigInt(at), to: BigInt(at) + 1n, instant: true };
    else timeline.choice = from || to ? { from: BigInt(from ?? firstTick), to: BigInt(to ?? lastTick), instant: false } : undefined;
    timeline.draw();
  }
  paint();
  if (timeline.dragging) setTimeout(refresh);
}

/** @type {(rules: View, signal: AbortSignal) => Promise<void>} */
async function loadJourney({ v, best, ...rules }, signal) {
  if (rules.u === undefined) {
    steps = [];
  } else {
    element("journey-note").textContent = v === undefined ? "" : "Searching…";
    const [reach, path] = await Promise.all([
      ask("reach", { ...rules, limit: "0" }, signal),
      v === undefined ? undefined : ask("path", { ...rules, v, best }, signal),
    ]);
    steps = path?.items ?? [];
    let note = "";
    if (path?.total === 0) note = v === rules.u ? "It is already there." : `No journey leads there ${view.at === undefined ? "in this window" : "from this instant on"}.`;
    else if (path && path.total > steps.length) note = `These are the first of ${counted(path.total, "step")}.`;
    panel.showJourney(steps, note, reach.total);
  }
  paint();
}

let refreshing = 0;

async function refresh() {
  complain("");
  showControls();
  const { at, from, to, u, v, best, trips } = view;
  const time = { at, from, to };
  const span = visibleSpan();
  const chart = { from: clock.format(span.from), to: clock.format(span.to), bars: String(Math.max(20, Math.min(2000, Math.round(timeline.width / 3.5)))) };
  const limit = String(Math.max(neighboursDrawn, shown.neighbours, shown.contacts));
  // From an instant, a journey has all the time that follows.
  const rules = { u, v, best, trips, hop: trips === undefined ? view.hop : undefined, from: at ?? from, to };

  document.body.ariaBusy = String(++refreshing > 0);
  await Promise.all([
    lanes.activity.run([info.edition, chart], async (signal) => {
      const activity = await ask("activity", chart, signal);
      timeline.show(activity, clock);
      element("legend").textContent = `Contacts per bar of ${activity.length}`;
    }),
    lanes.graph.run([info.edition, time], (signal) => loadGraph(time, signal)),
    lanes.vertex.run([info.edition, time, u, shown], async (signal) => {
      vertex = u === undefined ? undefined : { ...(await ask("vertex", { ...time, u, limit }, signal)), label: u };
      element("vertex-note").textContent = vertex ? "" : hint;
      paint();
    }),
    lanes.journey.run([info.edition, rules], (signal) => loadJourney(rules, signal)),
  ]);
  document.body.ariaBusy = String(--refreshing > 0);
}

/** Picks up appends, and a server that has come back. */
async function poll(failed = false) {
  try {
    const latest = document.hidden ? info : await ask("info");
    if (failed || JSON.stringify(latest) !== JSON.stringify(info)) {
      [info, clock] = [latest, new Clock(latest.clock)];
      refresh();
    }
    failed = false;
  } catch (error) {
    complain(/** @type {Error} */ (error).message);
    failed = true;
  }
  setTimeout(poll, 1000 * secondsBetweenPolls, failed);
}

/** @type {(list: "neighbours" | "contacts") => void} */
function showMore(list) {
  shown = { ...shown, [list]: Math.min(mostShown, 4 * shown[list]) };
  refresh();
}

/** @type {Record<string, () => void>} */
const buttons = {
  "instant-mode": () => view.at === undefined && chooseTime(timeline.centred(true)),
  "window-mode": () => view.at !== undefined && chooseTime(timeline.centred(false)),
  "all-time": () => go({ at: undefined, from: undefined, to: undefined }),
  "zoom-in": () => zoom(1 / 3),
  "zoom-out": () => zoom(3),
  strays: () => go({ zoom: view.zoom === wholeLife() ? undefined : wholeLife() }),
  close: () => go({ u: undefined, v: undefined }),
  "more-neighbours": () => showMore("neighbours"),
  "more-contacts": () => showMore("contacts"),
};
for (const [id, act] of Object.entries(buttons)) element(id).addEventListener("click", act);
for (const id of ["at", "from", "to", "hop", "best"]) {
  element(id).addEventListener("change", () => {
    element(id).dataset.shown = field(id).value;
    go({ [id]: field(id).value.trim() || undefined });
  });
}
element("trips").addEventListener("change", () => go({ trips: field("trips").checked ? "true" : undefined }));
attachFinder(field("target"), (v) => go({ v }));
attachFinder(field("find"), (label) => {
  field("find").value = "";
  if (label !== undefined) pick(label, false);
});
addEventListener("popstate", () => {
  view = viewInURL();
  refresh();
});
addEventListener("resize", () => {
  timeline.draw();
  paint();
  refresh();
});
refresh();
setTimeout(poll, 1000 * secondsBetweenPolls);
