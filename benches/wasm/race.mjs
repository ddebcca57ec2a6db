// Prints a Markdown table: race.mjs NAME=MODULE...
// The first module is timed against the peers and the other modules, in turns. The best turn counts.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

// Newton's method, which doubles its bits at each step. It is at most 2 short.
function scaledRoot(bits) {
  if (bits <= 50n) return BigInt(Math.floor(Math.SQRT2 * 2 ** Number(bits)));
  const half = bits / 2n + 2n;
  const rough = scaledRoot(half);
  const residual = (2n << (2n * half)) - rough * rough;
  return (rough << (bits - half)) + ((rough * residual) >> (3n * half + 2n - bits));
}

function byBigInt(places) {
  const bits = BigInt(Math.ceil(places * Math.log2(10))) + 64n;
  const scaled = (scaledRoot(bits) * 5n ** BigInt(places)) >> (bits - BigInt(places));
  return Number(scaled.toString().slice(-9));
}

const modules = process.argv.slice(2).map((argument) => {
  const [name, path] = argument.split("=");
  return { name, ...new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path))).exports };
});
const contenders = [
  ...modules.map(({ name, ours }) => ({ name, run: ours, most: 1e7 })),
  { name: "BigInt", run: byBigInt, most: 1e7 },
  { name: "dashu", run: modules[0].by_dashu, most: 1e6 },
  { name: "num-bigint", run: modules[0].by_num_bigint, most: 1e5 },
];

// A turn takes ten milliseconds or one call, and checks each result.
function turn(run, places, ending) {
  const start = performance.now();
  let calls = 0;
  do {
    assert.equal(run(places), ending);
    calls += 1;
  } while (performance.now() - start < 10);
  return (performance.now() - start) / calls;
}

console.log(`| places | ${contenders.map(({ name }) => name).join(" | ")} |`);
console.log(`|---|${"---:|".repeat(contenders.length)}`);
for (let power = 2; power <= 7; power++) {
  const places = 10 ** power;
  const ending = modules[0].ours(places);
  const running = contenders.filter(({ most }) => places <= most);
  const best = running.map(() => Infinity);
  for (let round = 0; round < 20; round++) {
    running.forEach(({ run }, index) => {
      if (round < 2 || best[index] < 200) best[index] = Math.min(best[index], turn(run, places, ending));
    });
  }
  const ratios = best.slice(1).map((time) => `${(time / best[0]).toFixed(2)}×`);
  console.log(`| 10^${power} | ${best[0].toPrecision(3)} ms | ${ratios.join(" | ")} |`);
}
