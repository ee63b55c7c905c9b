// Drives the page as a user would. TestPageInBrowser starts the servers and runs this.

import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { after, test } from "node:test";
import { launch, settled } from "./chromium.js";

/** @typedef {import("playwright-core").Page} Page */

const browser = await launch();
after(() => browser.close());

/**
 * Runs a test on one of the servers. The page must throw nothing and fetch nothing from elsewhere.
 * @param {string} name
 * @param {string} server
 * @param {string} search
 * @param {(page: Page) => Promise<void>} check
 */
function visit(name, server, search, check) {
  test(name, async () => {
    const base = String(process.env[server]);
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, reducedMotion: "reduce" });
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(base) || faults.push(request.url()));
    await page.goto(`${base}/${search}`);
    await settled(page);
    await check(page);
    await page.close();
    assert.deepEqual(faults, []);
  });
}

/** @type {(page: Page, selector: string) => Promise<string[]>} */
const texts = (page, selector) => page.locator(selector).allTextContents();
/** @type {(page: Page) => Record<string, string>} */
const view = (page) => Object.fromEntries(new URL(page.url()).searchParams);
/** @type {(page: Page, request: string) => Promise<any>} */
const api = (page, request) => page.evaluate(async (path) => (await fetch(path)).json(), `api/${request}`);

/**
 * Drags between two fractions of the timeline's width, or clicks if they are equal.
 * @type {(page: Page, from: number, to: number) => Promise<void>}
 */
async function drag(page, from, to) {
  const box = await page.locator("#timeline").boundingBox();
  assert.ok(box);
  const before = page.url();
  await page.mouse.move(box.x + from * box.width, box.y + 50);
  await page.mouse.down();
  await page.mouse.move(box.x + to * box.width, box.y + 50, { steps: 4 });
  await page.mouse.up();
  await page.waitForURL((url) => url.href !== before);
  await settled(page);
}

/** @type {(page: Page, selector: string, text: string) => Promise<void>} */
async function find(page, selector, text) {
  await page.fill(selector, text);
  await page.locator(`${selector}-matches [role=option]`).first().waitFor();
  await page.keyboard.press("Enter");
  await page.locator(`${selector}-matches`).waitFor({ state: "hidden" });
  await settled(page);
}

/** @type {(page: Page) => Promise<void>} */
async function drawsItsSnapshot(page) {
  const edges = await api(page, `snapshot${new URL(page.url()).search}`);
  assert.equal(await page.locator("#graph > g > path").count(), edges.total);
  assert.equal(await page.locator("#graph circle").count(), new Set(edges.items.flat()).size);
}

visit("a window is dragged, moved, resized and kept in the URL", "OFFICE", "", async (page) => {
  assert.match(await page.innerText("#counts"), /^30 vertices .* 1,500 contacts$/);
  assert.ok((await page.locator("#timeline .bar").count()) > 100);
  await drawsItsSnapshot(page);

  await drag(page, 0.1, 0.2);
  const first = view(page);
  assert.match(`${first.from} ${first.to}`, /^2024-01-16T\S+Z 2024-01-1[78]T\S+Z$/);
  await drawsItsSnapshot(page);

  await drag(page, 0.15, 0.65);
  const moved = view(page);
  assert.ok(moved.from > "2024-01-22");
  assert.equal(Date.parse(moved.to) - Date.parse(moved.from), Date.parse(first.to) - Date.parse(first.from));

  await drag(page, 0.7, 0.8);
  assert.equal(view(page).from, moved.from);
  assert.ok(view(page).to > moved.to);

  await page.goBack();
  await page.goBack();
  await settled(page);
  assert.equal(await page.inputValue("#from"), first.from);
  await drawsItsSnapshot(page);
  await page.reload();
  await settled(page);
  assert.equal(await page.inputValue("#to"), first.to);
  await drawsItsSnapshot(page);
});

visit("an instant is clicked, dragged, nudged and typed", "OFFICE", "", async (page) => {
  await drag(page, 0.08, 0.08);
  assert.match(view(page).at, /^2024-01-16T/);
  await drawsItsSnapshot(page);
  await drag(page, 0.08, 0.6);
  const { at } = view(page);
  assert.match(at, /^2024-01-23T/);
  await page.keyboard.press("ArrowRight");
  assert.ok(view(page).at > at);

  await page.fill("#at", "2024-01-20T03:00:00Z");
  await page.keyboard.press("Enter");
  await page.locator("#empty").waitFor();
  await page.fill("#at", "teatime");
  await page.keyboard.press("Enter");
  await page.locator("#error", { hasText: "teatime" }).waitFor();
});

visit("a vertex is found, and a journey traced", "OFFICE", "?from=2024-01-23&to=2024-01-26", async (page) => {
  const time = "from=2024-01-23&to=2024-01-26";
  await find(page, "#find", "ALI");
  assert.equal(await page.innerText("#vertex-name"), "alice");
  const [out, into] = [await api(page, `out?u=alice&${time}`), await api(page, `in?v=alice&${time}`)];
  await page.click("#more-neighbours");
  await settled(page);
  assert.deepEqual(new Set(await texts(page, "#neighbours .vertex")), new Set([...out.items, ...into.items]));
  const contacts = (await api(page, `contacts?u=alice&${time}`)).total + (await api(page, `contacts?v=alice&${time}`)).total;
  assert.equal(await page.innerText("#contact-count"), String(contacts));

  await find(page, "#target", "chen");
  for (const best of ["shortest", "earliest"]) {
    await page.selectOption("#best", best);
    await settled(page);
    const { items } = await api(page, `path?u=alice&v=chen&best=${best}&${time}`);
    assert.ok(items.length > 1);
    assert.deepEqual(await texts(page, "#steps .vertex"), items.map((/** @type {string[]} */ step) => step[1]));
    assert.equal(await page.locator("#graph .step").count(), items.length);
  }
  await page.locator("#graph circle", { hasText: "zoe" }).click({ modifiers: ["Shift"] });
  assert.deepEqual([view(page).u, view(page).v], ["alice", "zoe"]);
  await page.locator("#graph circle", { hasText: "bob" }).click();
  assert.deepEqual([view(page).u, view(page).v], ["bob", undefined]);
});

visit("an unknown vertex is named", "OFFICE", "?u=nobody", async (page) => {
  assert.match(await page.innerText("#vertex-note"), /no such vertex: "nobody"/);
});

const markup = "<img src=x onerror=alert(1)>";

visit("labels stay text", "AWKWARD", "", async (page) => {
  await find(page, "#find", "<img");
  await find(page, "#target", "caf");
  assert.equal(await page.innerText("#vertex-name"), markup);
  assert.deepEqual(await texts(page, "#steps .vertex"), ["</script>&amp; #?", "$'caf\\xe9'"]);
  assert.equal(await page.locator("img").count(), 1);
});

visit("times keep all 64 bits", "AWKWARD", "?at=9000000000000000001", async (page) => {
  assert.match(await page.innerText("#counts"), /1 contact$/);
  await page.locator("#timeline").press("ArrowRight");
  assert.equal(view(page).at, "9000000000000000002");
  await drag(page, 0.55, 0.95);
  assert.deepEqual(view(page), { from: "9000000000000000007", to: "9000000000000000011" });
});

visit("dates keep their nanoseconds", "NANOSECONDS", "?at=2023-11-14T22:13:20.000000001Z", async (page) => {
  await page.locator("#timeline").press("ArrowRight");
  assert.equal(view(page).at, "2023-11-14T22:13:20.000000002Z");
});

visit("a large graph shows its busiest part, and stray dates stay off the timeline", "LARGE", "?u=399", async (page) => {
  assert.match(await page.innerText("#partial"), /busiest part: 150 of 400 vertices/);
  assert.equal(await page.locator("#graph circle.chosen", { hasText: "399" }).count(), 1);
  assert.doesNotMatch((await texts(page, "#timeline text")).join(), /\b(19|200|201)\d+/);
  await page.click("#strays");
  await settled(page);
  assert.match((await texts(page, "#timeline text")).join(), /Jan 2010/);
  await page.click("#zoom-in");
  assert.match(view(page).zoom, /^\d+_\d+$/);
});

visit("times are in the index's zone, on both sides of a change of the clocks", "MADRID", "", async (page) => {
  assert.match(await page.innerText("#totals"), /times in Europe\/Madrid$/);
  assert.match((await texts(page, "#timeline text")).join(), /Sun 31 Mar,.*12:00,.*Apr 2024/);
  await drag(page, 0.1, 0.9);
  assert.match(`${view(page).from} ${view(page).to}`, /^2024-03-30T\S+\+01:00 2024-04-01T\S+\+02:00$/);
  await drawsItsSnapshot(page);
  await page.goto(`${process.env.MADRID}/?at=2024-03-31T01:59:59`);
  await settled(page);
  await page.locator("#timeline").press("Shift+ArrowRight");
  assert.equal(view(page).at, "2024-03-31T03:00:00+02:00");
});

/** @type {(page: Page, test: string) => Promise<void>} */
async function addTest(page, test) {
  await page.fill("#test", test);
  await page.keyboard.press("Enter");
  await page.locator("#tests li", { hasText: test }).waitFor();
  await settled(page);
}

/** @type {(page: Page, table: string, by: string, of: string) => Promise<void>} */
async function showsItsTotals(page, table, by, of) {
  const where = new URLSearchParams(new URL(page.url()).searchParams.getAll("where").map((test) => ["where", test]));
  const { items } = await api(page, `total?by=${by}&of=${of}&top=10&${where}`);
  assert.ok(items.length > 1);
  const want = items.map((/** @type {Record<string, unknown>} */ item) => `${by.split(",").map((key) => item[key]).join("→")}${item[of]}`);
  assert.deepEqual(await texts(page, `${table} tr`), want);
}

visit("a filter narrows the picture, the chart, the tables and the journeys", "MADRID", "", async (page) => {
  await page.fill("#test", "price > 5");
  await page.keyboard.press("Enter");
  await page.locator("#test-error", { hasText: /price.*cost/ }).waitFor();
  await addTest(page, "cost < 7");
  await addTest(page, "vertex != bea");
  const { total } = await api(page, `contacts${new URL(page.url()).search}`);
  assert.ok(total > 0 && total < 200);
  assert.match(await page.innerText("#counts"), new RegExp(` ${total} contacts$`));
  assert.equal(await page.locator("#timeline .bar:not([height='0'])").count(), total);
  await drawsItsSnapshot(page);
  await showsItsTotals(page, "#busiest", "vertex", "contacts");
  await page.selectOption("#of", "sum:cost");
  await page.reload();
  await settled(page);
  await showsItsTotals(page, "#busiest-edges", "source,target", "sum:cost");

  await find(page, "#find", "ana");
  await find(page, "#target", "bea");
  assert.match(await page.innerText("#journey-note"), /^No journey/);
  await page.getByLabel("Remove the test vertex != bea").click();
  await page.locator("#steps li").first().waitFor();
  assert.deepEqual(new URL(page.url()).searchParams.getAll("where"), ["cost < 7"]);
});

visit("kept values stay text, and keep their digits", "MADRID", "?u=zoe", async (page) => {
  assert.deepEqual(await texts(page, "#contacts .values"), [`cost 123456789012345678 · <i>kind ${markup}`]);
  assert.deepEqual(await texts(page, "#contacts .detail"), ["2024-03-30 00:00:00 – 00:01:00"]);
  assert.equal(await page.locator("img, i").count(), 1);
});

visit("motifs are counted when asked for, and go when the window changes", "OFFICE", "", async (page) => {
  assert.ok(await page.isHidden("#motif-card"));
  await page.fill("#delta", "soon");
  await page.keyboard.press("Enter");
  await page.locator("#motif-note", { hasText: "soon" }).waitFor();
  await page.fill("#delta", "1d");
  await page.keyboard.press("Enter");
  await page.locator("#motif-card").waitFor();
  const counts = (await api(page, "motifs?delta=1d")).items.flat();
  assert.deepEqual((await texts(page, "#motif-table td")).map((text) => Number(text.replaceAll(",", ""))), counts);
  assert.equal(await page.locator("#motif-table path").count(), 3 * 36);
  assert.match(String(await page.locator("#motif-table td").nth(9).getAttribute("title")), /^a→b, then b→c, then c→a: /);
  await drag(page, 0.1, 0.2);
  assert.ok(await page.isHidden("#motif-card"));
});

visit("an empty index says so", "EMPTY", "", async (page) => {
  assert.match(await page.innerText("#empty"), /has no contacts/);
  assert.ok(await page.isHidden("#error"));
});

visit("a huge log gets no heavy request unasked", "OFFICE", "", async (page) => {
  // The sample stands in for it: the page is told 30 million, and the server a limit below the sample's size.
  await page.route("**/api/info?*", async (route) => route.fulfill({ json: { ...(await (await route.fetch()).json()), contacts: 30_000_000 } }));
  await page.route("**/api/graph?*", (route) => route.continue({ url: route.request().url().replace("most=2000000", "most=1000") }));
  /** @type {string[]} */
  const heavy = [];
  page.on("request", (request) => /api\/(total|reach|motifs|activity.*where)/.test(request.url()) && heavy.push(request.url()));
  await page.goto(`${process.env.OFFICE}/?where=duration>60`);
  await settled(page);
  assert.equal(await page.locator("#graph circle").count(), 0);
  await find(page, "#find", "alice");
  assert.deepEqual(heavy, []);
  await page.click("#count-reach");
  await page.locator("#reach", { hasText: "can reach 29" }).waitFor();
  await page.click("#close");
  await page.click("#draw");
  await page.locator("#busiest-edges tr").first().waitFor();
  await drawsItsSnapshot(page);
});

visit("a changed index shows without a reload", "NANOSECONDS", "", async (page) => {
  renameSync(String(process.env.REPLACEMENT_FILE), String(process.env.NANOSECONDS_FILE));
  await page.locator("#counts", { hasText: "1,500 contacts" }).waitFor();
});
