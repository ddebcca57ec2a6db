// Computes away from the page's thread, so that the page stays alive.
onmessage = async ({ data: { formula, places, toNearest } }) => {
  try {
    const { instance } = await WebAssembly.instantiateStreaming(fetch("big_fixed_browser.wasm"));
    const { text_room, compute, error_position, text_start, text_len, memory } = instance.exports;
    const typed = new TextEncoder().encode(formula);
    // The call may grow the memory, so it comes before the view.
    const room = text_room(typed.length) >>> 0;
    new Uint8Array(memory.buffer, room, typed.length).set(typed);
    const start = performance.now();
    const isDigits = compute(places, toNearest);
    const milliseconds = performance.now() - start;
    const bytes = new Uint8Array(memory.buffer, text_start() >>> 0, text_len());
    const text = new TextDecoder().decode(bytes);
    postMessage(isDigits ? { digits: text, milliseconds } : { error: text, position: error_position() });
  } catch (error) {
    postMessage({ error: error.message });
  }
};
