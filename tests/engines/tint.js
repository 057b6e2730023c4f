// Has Tint, which is Chrome's shader compiler, check every .wgsl file in a folder. It is stricter than naga, above all
// about derivatives where control flow is not uniform.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { create } from "webgpu";

const folder = process.argv[2];
if (!folder) {
  console.error("name a folder of .wgsl files");
  process.exit(2);
}
const files = readdirSync(folder).filter((name) => name.endsWith(".wgsl")).map((name) => join(folder, name));

// The null back end needs no GPU. Dawn must not be collected while its device is in use.
globalThis.dawn = create(["backend=null"]);
const device = await (await globalThis.dawn.requestAdapter()).requestDevice();

let failed = 0;
for (const file of files) {
  const code = readFileSync(file, "utf8");
  device.pushErrorScope("validation");
  const { messages } = await device.createShaderModule({ code }).getCompilationInfo();
  const error = await device.popErrorScope();
  if (!error) continue;
  failed += 1;
  // The notes that follow an error say how control flow came to it.
  for (const { lineNum, linePos, type, message } of messages) console.log(`${file}:${lineNum}:${linePos}: ${type}: ${message}`);
  if (!messages.some(({ type }) => type === "error")) console.log(`${file}: ${error.message}`);
}
device.destroy();
console.log(files.length ? `Tint: ${files.length - failed} passed, ${failed} failed` : `${folder} has no .wgsl file`);
process.exitCode = failed || !files.length ? 1 : 0;
