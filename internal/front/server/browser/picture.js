// Takes the picture in the docs: node browser/picture.js URL FILE, where URL
// serves an index of testdata/office.csv.

import { launch, settled } from "./chromium.js";

const [url, path] = process.argv.slice(2);
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1.5, reducedMotion: "reduce" });
await page.goto(`${url}?from=2024-01-23T00:00:00Z&to=2024-01-26T00:00:00Z&u=alice&v=chen`);
await settled(page);
await page.screenshot({ path });
await browser.close();
