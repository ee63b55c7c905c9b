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

const mostDateSeconds = 8_640_000_000_000n;

/** Says what a tick means, as the index's Clock does. */
export class Clock {
  /** @param {import("./api.js").Answers["info"]["clock"]} clock */
  constructor({ dates, decimals, step }) {
    this.dates = dates;
    this.decimals = decimals;
    this.step = BigInt(step);
    this.scale = 10n ** BigInt(decimals);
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
    const [day, time] = new Date(Number(seconds) * 1000).toISOString().split("T");
    if (this.decimals === 0 && this.step % 86400n === 0n) return day;
    return `${day}T${time.slice(0, 8)}${this.#fraction(scaled - seconds * this.scale)}Z`;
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
      return d3.scaleUtc().domain(dates).ticks(width / 110).map((date, i) => ({
        tick: floorDivide(BigInt(+date) * this.scale, this.step * 1000n),
        text: d3.utcFormat(dateStyle(date, i === 0))(date),
      }));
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
 * Shortens a time or two from the server for reading, and loses nothing.
 * @param {string} first
 * @param {string} [second]
 */
export function readable(first, second) {
  const [day, time] = first.replace("Z", "").split("T");
  const start = time ? `${day} ${time}` : day;
  if (second === undefined) return start;
  const end = second.replace("Z", "").replace(`${day}T`, "").replace("T", " ");
  return `${start} – ${end}`;
}
