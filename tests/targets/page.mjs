// Uses the page of examples/browser in a headless browser: page.mjs chrome|firefox PROGRAM URL SCREENSHOT
import assert from "node:assert/strict";
import { createRequire } from "node:module";

const [name, executablePath, url, screenshot] = process.argv.slice(2);
// Unlike `import`, this follows NODE_PATH.
const puppeteer = createRequire(import.meta.url)("puppeteer-core");
// Chromium does not start its sandbox for root.
const args = name === "chrome" && process.getuid?.() === 0 ? ["--no-sandbox"] : [];
const browser = await puppeteer.launch({ browser: name, executablePath, args });
const page = await browser.newPage();
page.setDefaultTimeout(120_000);
await page.setViewport({ width: 390, height: 800 });
await page.goto(url);

// Keeps the length of the longest text that a worker has sent.
await page.evaluate(() => {
  window.longestMessage = 0;
  window.Worker = class extends Worker {
    constructor(script) {
      super(script);
      this.addEventListener("message", ({ data }) => (longestMessage = Math.max(longestMessage, JSON.stringify(data).length)));
    }
  };
});

const text = (selector) => page.$eval(selector, (element) => element.textContent);
const fill = (selector, value) => page.$eval(selector, (input, value) => void (input.value = value), value);
const invalidFields = () => page.$$eval('[aria-invalid="true"]', (fields) => fields.map((field) => field.id));

async function submit(count, formula = "√2") {
  await fill("#formula", formula);
  await fill("#places", count);
  await page.click("#compute");
}

async function result() {
  await page.waitForSelector("#running[hidden]");
  return [await text("#status"), await text("#digits")];
}

const compute = (count, formula) => submit(count, formula).then(result);

// The job must fail, look so, and mark the field. Returns the message.
async function refusal(field, count, formula) {
  const [message, digits] = await compute(count, formula);
  assert.deepEqual([digits, await invalidFields()], ["", [field]], message);
  assert.equal(await page.$eval("#status", (status) => getComputedStyle(status).color), "rgb(170, 0, 0)");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), message);
  return message;
}

assert.equal((await compute("10"))[1], "1.4142135623");
assert.equal((await compute("0"))[1], "1");
for (const bad of ["", "many", "-5", "1.5", "1,5", "1e3"]) {
  assert.equal(await refusal("places", bad), "Type a whole number of places, such as 1000 or 1,000,000.");
}
// The second is 10 modulo 2³².
for (const huge of ["200000001", "4294967306", "9".repeat(400)]) {
  assert.match(await refusal("places", huge), /can compute 200,000,000 places of that number at most/);
}
const [mostPlaces] = (await refusal("places", "100,000,000", "pi + 1")).match(/\d\d,000,000(?= places)/);
assert.match(await refusal("formula", "5", "exp(1e11)"), /past the limit/);

for (const [formula, digits] of [["2π", "6.28318"], ["sin 30°", "0.50000"], ["γ", "0.57721"], [" ", "1.41421"]]) {
  assert.equal((await compute("5", formula))[1], digits);
  assert.deepEqual([await invalidFields(), await page.$("#status.error")], [[], null]);
}
assert.equal(await refusal("formula", "5", "1/sin(pi)"), "No digits: division by zero.");
const unproved = "sin(2)/(sin(1)*cos(1))";
assert.match(await refusal("formula", "5", unproved), /rounding to nearest would settle it/);
await page.click("#nearest");
assert.equal((await compute("5", unproved))[1], "2.00000");
const [tie, even] = await compute("0", "2.5");
assert.match(`${tie}: ${even}`, /^2\.5 to 0 places, rounded to nearest, ties to even, in .*: 2$/);
await page.click("#nearest");

// On a narrow screen, the box stands beside the first line of its label, which gives the rule for ties.
const [label, offset] = await page.$eval("#nearest", (box) => {
  const words = document.createRange();
  words.selectNode(box.nextSibling);
  return [box.parentElement.textContent, words.getClientRects()[0].top - box.getBoundingClientRect().top];
});
assert.ok(label.includes("ties to even") && Math.abs(offset) < 10, `${label}: ${offset}`);
assert.match(await refusal("formula", "5", `1/2pi*${"7".repeat(200)}`), /two ways/);

// A mistake is marked where it stands, and markup in a formula stays text.
for (const [formula, message, marked, caret] of [
  ["√2 + sqtr(2)", /position 6, this name is unknown: did you mean sqrt\?$/, "s", 5],
  ["1/2π", /write \(1\/2\)\*pi or 1\/\(2\*pi\)/, "π", 3],
  ["1+<b>2</b>", /unexpected '<' at position 3/, "<", 2],
  ["1+😀", /at position 3/, "😀", 2],
  ["1+", /position 3, a number/, " ", 2],
]) {
  assert.match(await refusal("formula", "5", formula), message);
  assert.equal(await text("#fault mark"), marked);
  assert.equal((await text("#fault")).trimEnd(), formula);
  assert.equal(await page.$eval("#formula", (input) => input.selectionStart), caret);
}
await page.screenshot({ path: screenshot });

// A shortened text keeps its point, and counts what it leaves out.
assert.match((await compute("1,000,000", "exp(2000)"))[1], /^38811\d{864}\.\d{500}\n… 999,000 more digits …\n\d{500}$/);
assert.match((await compute("2", "10^5000"))[1], /^10{499}\n… 4,001 more digits …\n0{500}\.00$/);

// A long job shows progress, and can be stopped. The places that a refusal has named are not refused.
await submit(mostPlaces, "pi + 1");
await page.waitForFunction(() => document.getElementById("progress").value > 0);
await page.click("#stop");
assert.deepEqual(await result(), ["Stopped.", ""]);

// A new job stops the one that runs, and its result names what was asked, whatever the form says by then.
await submit("10,000,000", "γ");
await submit("10,000,000", "√2");
await fill("#formula", "pi");
const [status, digits] = await result();
assert.match(status, /^√2 to 10,000,000 places, cut off toward zero, in [\d.]+ ms$/);
assert.match(digits, /^1\.41421356\d+\n… 9,999,000 more digits …\n\d+7213158971$/);
assert.ok((await page.evaluate(() => longestMessage)) < 5000);

const saved = await page.$eval("#save", async (link) => {
  const file = await (await fetch(link.href)).blob();
  return [file.size, await file.slice(-10).text()];
});
assert.deepEqual(saved, [10_000_002, "7213158971"]);
await browser.close();
console.log(`the page is right in ${name}: ${status}`);
