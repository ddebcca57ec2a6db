// Computes away from the page's thread, so that the page stays alive.
onmessage = async ({ data: places }) => {
  try {
    const { instance } = await WebAssembly.instantiateStreaming(fetch("big_fixed_browser.wasm"));
    const { compute, text_start, text_len, memory } = instance.exports;
    const start = performance.now();
    const isDigits = compute(places);
    const milliseconds = performance.now() - start;
    const bytes = new Uint8Array(memory.buffer, text_start() >>> 0, text_len());
    const text = new TextDecoder().decode(bytes);
    postMessage(isDigits ? { digits: text, milliseconds } : { error: text });
  } catch (error) {
    postMessage({ error: error.message });
  }
};
