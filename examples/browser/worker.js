// Computes away from the page's thread, so that the page stays alive.

// The values of `Outcome` in lib.rs.
const [DIGITS, WRONG_FORMULA] = [0, 1];
// Of a long whole part or of many places, only this many digits at each end are shown.
const SHOWN = 500;
const MILLISECONDS_BETWEEN_REPORTS = 100;

const decode = (bytes) => new TextDecoder().decode(bytes);

function shortened(digits) {
  if (digits.length <= 4 * SHOWN) return decode(digits);
  const leftOut = (digits.length - 2 * SHOWN).toLocaleString("en");
  return `${decode(digits.subarray(0, SHOWN))}\n… ${leftOut} more digits …\n${decode(digits.subarray(-SHOWN))}`;
}

// The text as it is shown. Each side of the point is shortened alone, so the point stays in view.
function view(text) {
  const point = text.indexOf(".".charCodeAt(0));
  return point < 0 ? shortened(text) : `${shortened(text.subarray(0, point))}.${shortened(text.subarray(point + 1))}`;
}

let lastReport = performance.now();

function report(isText, fraction) {
  if (performance.now() - lastReport < MILLISECONDS_BETWEEN_REPORTS) return;
  lastReport = performance.now();
  postMessage({ progress: { isText, fraction } });
}

onmessage = async ({ data: { formula, places, toNearest } }) => {
  try {
    const { instance } = await WebAssembly.instantiateStreaming(fetch("big_fixed_browser.wasm"), { page: { report } });
    const { text_room, compute, error_position, text_start, text_len, memory } = instance.exports;
    const typed = new TextEncoder().encode(formula);
    // The call may grow the memory, so it comes before the view.
    const room = text_room(typed.length) >>> 0;
    new Uint8Array(memory.buffer, room, typed.length).set(typed);
    const start = performance.now();
    const outcome = compute(places, toNearest);
    const milliseconds = performance.now() - start;
    const text = new Uint8Array(memory.buffer, text_start() >>> 0, text_len());
    if (outcome === DIGITS) {
      // A blob reaches the page as a handle, and is not copied there.
      postMessage({ shown: view(text), file: new Blob([text], { type: "text/plain" }), milliseconds });
    } else if (outcome === WRONG_FORMULA) {
      postMessage({ error: decode(text), position: error_position() });
    } else {
      postMessage({ mostPlaces: Number(decode(text)) });
    }
  } catch (error) {
    postMessage({ error: error.message });
  }
};
