// Times are 64-bit ticks, which a JavaScript number cannot hold. They stay BigInt
// or text everywhere; only distances on the screen are numbers.

/** @typedef {{from: bigint, to: bigint}} Span */

export const firstTick = -(2n ** 63n);
export const lastTick = 2n ** 63n - 1n;

/** @type {(a: bigint, b: bigint) => bigint} */
export const floorDivide = (a, b) => a / b - (a % b < 0n ? 1n : 0n);

/** @type {(t: bigint, least: bigint, most: bigint) => bigint} */
export const clamp = (t, least, most) => (t < least ? least : t > most ? most : t);

/** @type {(ticks: import("./api.js").Ticks) => Span} */
export const spanOf = (ticks) => ({ from: BigInt(ticks.from), to: BigInt(ticks.to) });

const mostDateSeconds = 8_640_000_000_000n - 86_400n; // a Date's range, less room for an offset

/**
 * Reads the end of a text such as "GMT-03:30" as minutes.
 * @param {string} text
 */
function minutesIn(text) {
  const [, sign, hours, minutes] = /([+-])(\d\d?):?(\d\d)?(:\d\d)?$/.exec(text) ?? ["", "+", "0"];
  return Number(`${sign}1`) * (60 * Number(hours) + Number(minutes ?? 0));
}

/**
 * Returns a function that gives the minutes by which a zone is ahead of UTC.
 * @param {string} zone
 * @returns {(date: Date) => number}
 */
function offsetsOf(zone) {
  if (/^(UTC|GMT)?[+-]/.test(zone)) return () => minutesIn(zone);
  try {
    const format = new Intl.DateTimeFormat("en", { timeZone: zone || "UTC", timeZoneName: "longOffset" });
    return (date) => minutesIn(format.formatToParts(date).find((part) => part.type === "timeZoneName")?.value ?? "");
  } catch {
    return () => 0; // times then say Z, and are still right
  }
}

/** @param {number} minutes */
function offsetText(minutes) {
  const twoDigits = (/** @type {number} */ n) => String(Math.floor(n)).padStart(2, "0");
  return minutes === 0 ? "Z" : `${minutes < 0 ? "-" : "+"}${twoDigits(Math.abs(minutes) / 60)}:${twoDigits(Math.abs(minutes) % 60)}`;
}

/** @type {(date: Date, minutes: number) => Date} */
const shifted = (date, minutes) => new Date(+date + 60_000 * minutes);

/** Says what a tick means, as the index's Clock does. */
export class Clock {
  /** @param {import("./api.js").Answers["info"]["clock"]} clock */
  constructor({ dates, decimals, step, zone = "" }) {
    this.dates = dates;
    this.decimals = decimals;
    this.step = BigInt(step);
    this.scale = 10n ** BigInt(decimals);
    this.countsDays = dates && decimals === 0 && this.step % 86400n === 0n;
    // A tick of whole days is the same date in every zone.
    this.offsetAt = offsetsOf(this.countsDays ? "" : zone);
  }

  /**
   * Returns a tick as text that the server reads back exactly.
   * @param {bigint} tick
   */
  format(tick) {
    const scaled = tick * this.step;
    const seconds = floorDivide(scaled, this.scale);
    if (!this.dates || seconds !== clamp(seconds, -mostDateSeconds, mostDateSeconds)) {
      const size = scaled < 0n ? -scaled : scaled;
      return `${scaled < 0n ? "-" : ""}${size / this.scale}${this.#fraction(size % this.scale)}`;
    }
    const date = new Date(Number(seconds) * 1000);
    const offset = this.offsetAt(date);
    const [day, time] = shifted(date, offset).toISOString().split("T");
    if (this.countsDays) return day;
    return `${day}T${time.slice(0, 8)}${this.#fraction(scaled - seconds * this.scale)}${offsetText(offset)}`;
  }

  /** Returns a length of time, in whole ticks, in which several things can happen. */
  shortWhile() {
    const hour = 3600n * this.scale;
    if (this.dates && hour % this.step === 0n && hour >= 10n * this.step) return "1h";
    if (this.countsDays) return `${(7n * this.step) / 86400n}d`;
    return `${(10n * this.step) / this.scale}${this.#fraction((10n * this.step) % this.scale)}${this.dates ? "s" : ""}`;
  }

  /** @param {bigint} rest */
  #fraction(rest) {
    return rest === 0n ? "" : `.${String(rest).padStart(this.decimals, "0").replace(/0+$/, "")}`;
  }

  /**
   * Returns round times to mark on an axis.
   * @param {Span} span
   * @param {number} width in pixels
   * @returns {{tick: bigint, text: string}[]}
   */
  marks({ from, to }, width) {
    const dates = [from, to].map((tick) => new Date(Number((tick * this.step * 1000n) / this.scale)));
    if (this.dates && +dates[1] - +dates[0] > 20_000) {
      // D3 knows only UTC and the browser's zone, so it gets local times as if they were UTC.
      const local = dates.map((date) => shifted(date, this.offsetAt(date)));
      return d3.scaleUtc().domain(local).ticks(width / 110).flatMap((round, i) => {
        const offset = this.offsetAt(shifted(round, -this.offsetAt(round)));
        const date = shifted(round, -offset);
        if (this.offsetAt(date) !== offset) return []; // the clocks jumped over it
        return { tick: floorDivide(BigInt(+date) * this.scale, this.step * 1000n), text: d3.utcFormat(dateStyle(round, i === 0))(round) };
      });
    }
    const room = 8 * Math.max(this.format(from).length, this.format(to).length) + 50;
    const least = (to - from) / BigInt(Math.max(1, Math.floor(width / room)));
    const power = 10n ** BigInt(String(least).length - 1);
    const gap = [power, 2n * power, 5n * power].find((round) => round >= least) ?? 10n * power;
    const marks = [];
    for (let tick = -floorDivide(-from, gap) * gap; tick < to; tick += gap) marks.push({ tick, text: this.format(tick) });
    return marks;
  }
}

/** @type {(date: Date, first: boolean) => string} */
function dateStyle(date, first) {
  if (d3.utcDay(date) < date) return `${first ? "%-d %b " : ""}%H:%M${date.getUTCSeconds() ? ":%S" : ""}`;
  if (d3.utcMonth(date) < date) return first ? "%a %-d %b %Y" : "%a %-d %b";
  return "%b %Y";
}

/**
 * Shortens a time or two from the server for reading. The header names their zone.
 * @param {string} first
 * @param {string} [second]
 */
export function readable(first, second) {
  const local = (/** @type {string} */ text) => text.replace(/(T.*?)(Z|[+-]\d\d:\d\d)$/, "$1");
  const [day, time] = local(first).split("T");
  const start = time ? `${day} ${time}` : day;
  if (second === undefined) return start;
  const end = local(second).replace(`${day}T`, "").replace("T", " ");
  return `${start} – ${end}`;
}
