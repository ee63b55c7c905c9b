// Ties the page together. The view is one object that mirrors the URL: every
// control changes it through go, and refresh brings the page in line with it.

import { ask, Lane, queryString, testsIn } from "./api.js";
import { clamp, Clock, firstTick, lastTick, spanOf } from "./clock.js";
import { counted, digits, element, field, fill, sizeOf } from "./dom.js";
import { Filter } from "./filter.js";
import { attachFinder } from "./finder.js";
import { Graph } from "./graph.js";
import { showMotifs } from "./motifs.js";
import { Panel } from "./panel.js";
import { Timeline } from "./timeline.js";

/** @typedef {import("./api.js").Answers} Answers */
/** @typedef {import("./api.js").Parameters} View at, from, to, where, of, u, v, best, hop, trips, delta and zoom */

const secondsBetweenPolls = 3;
const neighboursDrawn = 30;
const firstShown = { neighbours: 6, contacts: 12 };
const mostShown = 10_000;
const busiestShown = 10;
const mostUnasked = 2_000_000; // contacts that the page has the server pass over without being told
const hint = "Click a vertex for its neighbours, contacts and journeys. Drag on the timeline to choose a window.";

/** @returns {View} */
function viewInURL() {
  const given = new URLSearchParams(location.search);
  given.set("where", given.getAll("where").filter(Boolean).join("\n"));
  return Object.fromEntries([...given].filter(([, value]) => value !== ""));
}

let view = viewInURL();
let shown = firstShown;
/** @type {Answers["graph"] | undefined} */
let picture;
/** @type {(Answers["vertex"] & {label: string}) | undefined} */
let vertex;
/** @type {import("./api.js").Step[]} */
let steps = [];
/** @type {import("./api.js").Value[][][]} the busiest vertices, and the busiest edges */
let busiest = [[], []];
/** What the user has asked for in this window, which the page would not do by itself. */
let asked = { picture: false, reach: false, motifs: false };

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
const filter = new Filter((tests) => go({ where: tests.join("\n") || undefined }));
const lanes = {
  activity: new Lane(complain),
  graph: new Lane(complain),
  busiest: new Lane(complain),
  motifs: new Lane((message) => {
    asked.motifs = false;
    element("motif-note").textContent = message;
  }),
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
  if ("u" in change) asked.reach = false;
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

const isLarge = () => info.contacts > mostUnasked;

/** What the busiest vertices and edges can be ranked by. */
function showMeasures() {
  const sums = (info.columns ?? []).filter(({ name, kind }) => kind === "numbers" && name !== "row").map(({ name }) => `sum:${name}`);
  const measures = new Set(["contacts", ...sums, view.of ?? "contacts"]);
  element("of").replaceChildren(...[...measures].map((measure) => new Option(measure.replace(/^sum:/, "sum of "), measure)));
  Object.assign(field("of"), { value: view.of ?? "contacts", disabled: measures.size === 1 });
}

function showControls() {
  const instant = view.at !== undefined;
  const hasStrays = info.busy.from !== info.lifetime.from || info.busy.to !== info.lifetime.to;
  document.title = `${info.name} · tgcsa`;
  element("name").textContent = info.name;
  element("totals").textContent = `${sizeOf(info)} · ${info.undirected ? "undirected" : "directed"}${clock.dates ? ` · times in ${info.clock.zone || "UTC"}` : ""}`;
  element("instant-mode").ariaPressed = String(instant);
  element("window-mode").ariaPressed = String(!instant);
  element("at").hidden = !instant;
  for (const id of ["from", "until", "to"]) element(id).hidden = instant;
  for (const id of ["at", "from", "to"]) element(id).style.width = `${Math.max(info.to.length, view[id]?.length ?? 0) + 5}ch`;
  for (const id of ["at", "from", "to", "hop", "delta"]) fill(id, view[id] ?? "");
  fill("target", view.v ?? "");
  Object.assign(field("from"), { placeholder: info.from });
  Object.assign(field("to"), { placeholder: info.to });
  Object.assign(field("hop"), { placeholder: info.tick, disabled: view.trips !== undefined });
  Object.assign(field("delta"), { placeholder: clock.shortWhile() });
  element("motifs").hidden = info.undirected || info.contacts === 0 || view.u !== undefined;
  filter.show(testsIn(view.where), info);
  showMeasures();
  field("trips").checked = view.trips !== undefined;
  field("best").value = view.best ?? "earliest";
  field("all-time").disabled = !instant && view.from === undefined && view.to === undefined;
  field("zoom-out").disabled = view.zoom === undefined || view.zoom === wholeLife();
  Object.assign(element("strays"), { hidden: !hasStrays, textContent: view.zoom === wholeLife() ? "Hide outlying times" : "Show outlying times" });
}

const wholeLife = () => `${info.lifetime.from}_${info.lifetime.to}`;

function whyEmpty() {
  if (info.contacts === 0) return "The index has no contacts. Those that you append will show here.";
  if (picture?.skipped) return "So many contacts take a while to draw. Drag across the timeline for a shorter window.";
  if (view.where) return `No contacts ${view.at === undefined ? "in this window" : "at this instant"} pass the filter.`;
  return `No contacts ${view.at === undefined ? "in this window" : "at this instant. Drag across the timeline for a window"}.`;
}

function paint() {
  const neighbours = vertex?.neighbours.items.slice(0, neighboursDrawn) ?? [];
  if (picture) {
    graph.show(picture, { label: vertex?.label, neighbours, steps }, info.undirected);
    const { nodes, links, vertices, edges, skipped } = picture;
    element("counts").textContent = skipped ? `${counted(picture.contacts, "contact")}${view.where ? " before the filter" : ""}` : sizeOf(picture);
    element("partial").textContent = skipped || nodes.length === vertices && links.length === edges ? "" :
      `Showing the busiest part: ${digits(nodes.length)} of ${counted(vertices, "vertex", "vertices")} and ${digits(links.length)} of ${counted(edges, "edge")}`;
    element("empty").hidden = vertices > 0 || vertex !== undefined;
    element("empty-text").textContent = whyEmpty();
    element("draw").hidden = !skipped;
  }
  panel.showTotals("busiest", busiest[0], info.undirected);
  panel.showTotals("busiest-edges", busiest[1], info.undirected);
  element("vertex").hidden = !vertex;
  element("overview").hidden = vertex !== undefined || busiest[0].length === 0;
  if (vertex) panel.showVertex(vertex.label, vertex, shown, info);
}

/** @type {(selection: View, signal: AbortSignal) => Promise<void>} */
async function loadGraph(selection, signal) {
  picture = await ask("graph", { ...selection, most: asked.picture ? undefined : String(mostUnasked) }, signal);
  const { at, from, to } = picture.ticks;
  if (!timeline.dragging) {
    if (at !== undefined) timeline.choice = { from: BigInt(at), to: BigInt(at) + 1n, instant: true };
    else timeline.choice = from || to ? { from: BigInt(from ?? firstTick), to: BigInt(to ?? lastTick), instant: false } : undefined;
    timeline.draw();
  }
  paint();
  if (timeline.dragging) setTimeout(refresh);
}

/** @type {(selection: View, signal: AbortSignal) => Promise<void>} */
async function loadBusiest(selection, signal) {
  const of = view.of ?? "contacts";
  busiest = await Promise.all([["vertex"], ["source", "target"]].map(async (keys) => {
    const { items } = await ask("total", { ...selection, by: keys.join(), of, top: String(busiestShown) }, signal);
    return items.map((item) => [...keys, of].map((name) => item[name]));
  }));
  paint();
}

/**
 * Ranks what has been drawn. That waits for the picture, which tells whether the window is too large.
 * @param {View} selection
 */
async function loadOverview(selection) {
  const key = [info.edition, selection, asked.picture];
  await lanes.graph.run(key, (signal) => loadGraph(selection, signal));
  if (lanes.graph.busy || timeline.dragging) return; // a later call goes on from here
  const wanted = view.u === undefined && picture !== undefined && picture.vertices > 0;
  await lanes.busiest.run([key, view.of, wanted], async (signal) => {
    if (wanted) return loadBusiest(selection, signal);
    busiest = [[], []];
    paint();
  });
}

/** @type {(selection: View, signal: AbortSignal) => Promise<void>} */
async function loadMotifs(selection, signal) {
  element("motif-card").hidden = true;
  element("motif-note").textContent = asked.motifs ? "Counting…" : "";
  if (!asked.motifs) return;
  const delta = view.delta ?? clock.shortWhile();
  showMotifs((await ask("motifs", { ...selection, delta }, signal)).items, delta);
  element("motif-card").hidden = false;
  element("motif-note").textContent = "";
}

/** @type {(rules: View, signal: AbortSignal) => Promise<void>} */
async function loadJourney({ v, best, ...rules }, signal) {
  if (rules.u === undefined) {
    steps = [];
  } else {
    element("journey-note").textContent = v === undefined ? "" : "Searching…";
    const withReach = asked.reach || !isLarge();
    element("count-reach").hidden = withReach;
    element("reach").textContent = withReach ? "…" : "";
    const [reach, path] = await Promise.all([
      withReach ? ask("reach", { ...rules, limit: "0" }, signal) : undefined,
      v === undefined ? undefined : ask("path", { ...rules, v, best }, signal),
    ]);
    steps = path?.items ?? [];
    let note = "";
    if (path?.total === 0) note = v === rules.u ? "It is already there." : `No journey leads there ${view.at === undefined ? "in this window" : "from this instant on"}.`;
    else if (path && path.total > steps.length) note = `These are the first of ${counted(path.total, "step")}.`;
    panel.showJourney(steps, note, reach?.total);
  }
  paint();
}

let refreshing = 0;
let lastSelection = "";

async function refresh() {
  complain("");
  showControls();
  const { at, from, to, where, u, v, best, trips } = view;
  const selection = { at, from, to, where };
  if (lastSelection !== queryString(selection)) asked = { picture: false, reach: false, motifs: false };
  lastSelection = queryString(selection);
  const span = visibleSpan();
  const bars = String(Math.max(20, Math.min(2000, Math.round(timeline.width / 3.5))));
  // The index counts a bar by itself, but a filter has it pass over the contacts.
  const chart = { from: clock.format(span.from), to: clock.format(span.to), bars, where: isLarge() ? undefined : where };
  const limit = String(Math.max(neighboursDrawn, shown.neighbours, shown.contacts));
  // From an instant, a journey has all the time that follows.
  const rules = { u, v, best, trips, hop: trips === undefined ? view.hop : undefined, from: at ?? from, to, where };

  document.body.ariaBusy = String(++refreshing > 0);
  await Promise.all([
    lanes.activity.run([info.edition, chart, where], async (signal) => {
      const activity = info.contacts === 0 ? { from: "0", to: "1", step: "1", length: "", counts: [] } : await ask("activity", chart, signal);
      timeline.show(activity, clock);
      element("legend").textContent = activity.length && `Contacts per bar of ${activity.length}${where === chart.where ? "" : ", unfiltered"}`;
    }),
    loadOverview(selection),
    lanes.motifs.run([selection, view.delta, asked.motifs], (signal) => loadMotifs(selection, signal)),
    lanes.vertex.run([info.edition, selection, u, shown], async (signal) => {
      vertex = u === undefined ? undefined : { ...(await ask("vertex", { ...selection, u, limit }, signal)), label: u };
      element("vertex-note").textContent = vertex || info.contacts === 0 ? "" : hint;
      paint();
    }),
    lanes.journey.run([info.edition, rules, asked.reach], (signal) => loadJourney(rules, signal)),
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

/** @type {(what: keyof typeof asked, wanted?: boolean) => void} */
function askFor(what, wanted = true) {
  asked[what] = wanted;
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
  draw: () => askFor("picture"),
  "count-reach": () => askFor("reach"),
  "close-motifs": () => askFor("motifs", false),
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
element("of").addEventListener("change", () => go({ of: field("of").value === "contacts" ? undefined : field("of").value }));
element("motif-form").addEventListener("submit", (event) => {
  event.preventDefault();
  element("delta").dataset.shown = field("delta").value;
  asked.motifs = true;
  go({ delta: field("delta").value.trim() || undefined });
});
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
