// The server's JSON API, as far as the page uses it.

/**
 * @template T
 * @typedef {{total: number, next: number | null, items: T[]}} Page
 */
/** @typedef {{from: string, to: string}} Ticks */
/** @typedef {[source: string, target: string, start: string, end: string | null, ...kept: Value[]]} Contact */
/** @typedef {string | number | null} Value a number that JavaScript would round comes as text */
/** @typedef {[source: string, target: string, leave: string, arrive: string]} Step */
/** @typedef {{label: string, contacts: number, out: number, in: number}} Neighbour */
/** @typedef {Record<string, string | undefined>} Parameters */

/**
 * @typedef {object} Answers
 * @property {{name: string, edition: number, contacts: number, vertices: number, edges: number,
 *   undirected: boolean, points: boolean, from: string, to: string, tick: string, lifetime: Ticks, busy: Ticks,
 *   clock: {dates: boolean, decimals: number, step: string, zone?: string},
 *   columns?: {name: string, kind: "numbers" | "text"}[]}} info
 * @property {Ticks & {step: string, length: string, counts: number[]}} activity
 * @property {{ticks: {at?: string, from?: string, to?: string}, contacts: number, edges: number, vertices: number, skipped?: boolean,
 *   nodes: {label: string, contacts: number, group: number}[],
 *   links: {source: number, target: number, contacts: number}[]}} graph
 * @property {{neighbours: Page<Neighbour>, contacts: Page<Contact>}} vertex
 * @property {Page<Contact>} contacts
 * @property {Page<Record<string, Value>>} total
 * @property {Page<number[]>} motifs
 * @property {Page<string>} labels
 * @property {Page<[string, string]>} reach
 * @property {Page<Step>} path
 */

/**
 * Splits the value of the one parameter that repeats: "where" has a test on each line.
 * @param {string | undefined} where
 */
export const testsIn = (where) => (where ? where.split("\n") : []);

/** @param {Parameters} parameters */
export function queryString({ where, ...others }) {
  const given = Object.entries(others).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  given.push(...testsIn(where).map((test) => ["where", test]));
  return new URLSearchParams(given).toString().replaceAll("%3A", ":");
}

/** @type {(key: string, value: unknown, context?: {source?: string}) => unknown} */
const keepDigits = (_, value, context) => (typeof value === "number" && context?.source && context.source !== String(value) ? context.source : value);

/**
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {Parameters} [parameters]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answers[Name]>}
 */
export async function ask(name, parameters = {}, signal) {
  const response = await fetch(`api/${name}?${queryString(parameters)}`, { signal }).catch((error) => {
    throw signal?.aborted ? error : new Error("The server does not answer. Is tgcsa serve still running?");
  });
  const body = JSON.parse(await response.text(), keepDigits);
  if (!response.ok) throw new Error(body.error);
  return body;
}

/** Runs one kind of request. A new one ends the one before, so that no old answer lands late. */
export class Lane {
  /** @type {AbortController | undefined} */
  #running;
  #key = "";

  /** @param {(message: string) => void} report gets the failures */
  constructor(report) {
    this.report = report;
  }

  get busy() {
    return this.#running !== undefined;
  }

  /**
   * Does the work, unless it is under way or done for the same inputs.
   * @param {unknown} inputs
   * @param {(signal: AbortSignal) => Promise<void>} work
   */
  async run(inputs, work) {
    const key = JSON.stringify(inputs);
    if (key === this.#key) return;
    this.#key = key;
    this.#running?.abort();
    const mine = (this.#running = new AbortController());
    try {
      await work(mine.signal);
    } catch (error) {
      if (mine.signal.aborted) return;
      this.#key = "";
      this.report(error instanceof Error ? error.message : String(error));
    } finally {
      if (this.#running === mine) this.#running = undefined;
    }
  }
}
