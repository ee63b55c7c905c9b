import { chromium } from "playwright-core";

/** Starts the browser at $CHROMIUM, headless and with its own traffic turned off. */
export const launch = () => chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});

/**
 * Waits until the page has its answers and has drawn them.
 * @param {import("playwright-core").Page} page
 */
export const settled = (page) => page.locator("body[aria-busy=false]").waitFor();
