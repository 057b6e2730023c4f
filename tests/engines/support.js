// What the checks share: the binary that is named on the command line, and a folder for what it writes.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const tests = fileURLToPath(new URL("..", import.meta.url));
export const folder = mkdtempSync(join(tmpdir(), "texelscope-"));
export const formats = ["jpeg", "webp", "ktx2"];
const binary = resolve(process.argv[2]);
process.on("exit", () => rmSync(folder, { recursive: true }));

export function run(...args) {
  return execFileSync(binary, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

export function filesIn(root, pattern) {
  const inner = (entry) => (entry.isDirectory() ? filesIn(join(root, entry.name), pattern) : join(root, entry.name));
  return readdirSync(root, { withFileTypes: true }).flatMap(inner).filter((name) => pattern.test(name));
}

export function report(faults, success) {
  console.log(faults.join("\n") || success);
  process.exitCode = faults.length ? 1 : 0;
}
