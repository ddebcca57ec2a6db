// Runs the WebAssembly build of oracle.rs. A panic prints its message, and then traps.
import { readFileSync } from "node:fs";

const print = (start, len) => console.log(Buffer.from(instance.exports.memory.buffer, start, len).toString());
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host: { print } });
instance.exports.main(0, 0);
