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

async function submit(count, formula = "√2") {
  await page.fill("#formula", formula);
  await page.fill("#places", count);
  await page.click("button");
}

async function compute(count, formula) {
  await submit(count, formula);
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

for (const [formula, digits] of [["2π", "6.28318"], ["sin 30°", "0.50000"], ["γ", "0.57721"], [" ", "1.41421"]]) {
  assert.equal((await compute("5", formula))[1], digits);
}
assert.deepEqual(await compute("5", "1/sin(pi)"), ["No digits: division by zero.", ""]);
const unproved = "sin(2)/(sin(1)*cos(1))";
assert.match((await compute("5", unproved))[0], /rounding to nearest would settle it/);
await page.check("#nearest");
assert.equal((await compute("5", unproved))[1], "2.00000");
await page.uncheck("#nearest");

// A mistake is marked where it stands, and markup in a formula stays text.
for (const [formula, message, marked, caret] of [
  ["√2 + sqtr(2)", /position 6, this name is unknown: did you mean sqrt\?$/, "s", 5],
  ["1/2π", /write \(1\/2\)\*pi or 1\/\(2\*pi\)/, "π", 3],
  ["1+<b>2</b>", /unexpected '<' at position 3/, "<", 2],
  ["1+😀", /at position 3/, "😀", 2],
  ["1+", /position 3, a number/, " ", 2],
]) {
  assert.match((await compute("5", formula))[0], message);
  assert.equal(await page.textContent("#fault mark"), marked);
  assert.equal((await page.textContent("#fault")).trimEnd(), formula);
  assert.equal(await page.$eval("#formula", (input) => input.selectionStart), caret);
}
await page.screenshot({ path: screenshot });

// The page answers while a long job runs, and a new one stops that job.
for (const [count, formula] of [["10,000,000", "γ"], ["200,000,000", "√2"]]) {
  await submit(count, formula);
  await page.waitForTimeout(300);
  assert.equal(await page.textContent("#status"), "Computing…");
  assert.equal(await page.textContent("#fault"), "");
}
const [status, digits] = await compute("1,000,000");
assert.match(status, /^1,000,000 places in [\d.]+ ms$/);
assert.match(digits, /^1\.41421356\d+\n…\n\d+9048412043$/);

const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
assert.equal(readFileSync(await download.path()).length, 1_000_002);
await browser.close();
console.log(`the page is right: ${status}`);
