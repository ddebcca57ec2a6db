// Uses the page of examples/browser in headless Chromium: page.mjs CHROMIUM URL SCREENSHOT
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [executablePath, url, screenshot] = process.argv.slice(2);
// Unlike `import`, this follows NODE_PATH.
const { chromium } = createRequire(import.meta.url)("playwright-core");
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage();
await page.goto(url);

async function submit(count) {
  await page.fill("#places", count);
  await page.click("button");
}

async function compute(count) {
  await submit(count);
  await page.locator("#status", { hasNotText: "Computing" }).waitFor();
  return [await page.textContent("#status"), await page.textContent("#digits")];
}

assert.equal((await compute("10"))[1], "1.4142135623");
assert.equal((await compute("0"))[1], "1");
for (const bad of ["", "many", "-5", "1.5", "1,5", "1e3"]) {
  assert.deepEqual(await compute(bad), ["Type a whole number of places, such as 1000 or 1,000,000.", ""]);
}
// The second is 10 modulo 2³².
for (const huge of ["200000001", "4294967306", "9".repeat(400)]) {
  assert.deepEqual(await compute(huge), ["No digits: the number of places is past the limit of 200000000.", ""]);
}

// The page answers while a long job runs, and a new count stops that job.
await submit("200,000,000");
await page.waitForTimeout(300);
assert.equal(await page.textContent("#status"), "Computing…");
const [status, digits] = await compute("1,000,000");
assert.match(status, /^1,000,000 places in [\d.]+ ms$/);
assert.match(digits, /^1\.41421356\d+\n…\n\d+9048412043$/);

const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
assert.equal(readFileSync(await download.path()).length, 1_000_002);
await page.screenshot({ path: screenshot });
await browser.close();
console.log(`the page is right: ${status}`);
