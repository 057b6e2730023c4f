// Has three.js draw optimized models in Chromium, beside their originals. Further arguments are pairs of an original and
// a version to draw instead; each one's pictures are then written beside the version.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { chromium } from "playwright-core";
import { folder, formats, report, run, tests } from "./support.js";

// In levels of 255. A map that is lost, upside down or in the wrong colour space gives several times as much.
const MOST_ERROR = 6;
const IMPORTS = { three: "/three/build/three.module.js", "three/addons/": "/three/examples/jsm/" };

function ownPairs() {
  const rigged = [join(tests, "writing/rigged.gltf"), "--set", "objects.subject.material.color_map=builtin:brick/color"];
  const torus = ["builtin:torus", "--set", "objects.subject.material.base=builtin:brick"];
  return [rigged, torus].flatMap((input, index) => {
    run("pack", ...input, "--output", `${index}.glb`);
    return formats.map((format) => {
      run("optimize", `${index}.glb`, "--format", format, "--size", "128x128", "--views", "3", "--output", `${index}-${format}.glb`);
      return [`${index}.glb`, `${index}-${format}.glb`].map((name) => join(folder, name));
    });
  });
}

const given = process.argv.slice(3).map((file) => resolve(file));
const pairs = given.length ? given.flatMap((file, index) => (index % 2 ? [] : [[file, given[index + 1]]])) : ownPairs();

const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] });
const page = await browser.newPage();
const faults = [];
page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
await page.route("http://localhost/**", (route) => {
  const path = decodeURIComponent(new URL(route.request().url()).pathname);
  if (path === "/") {
    return route.fulfill({ contentType: "text/html", body: `<script type=importmap>${JSON.stringify({ imports: IMPORTS })}</script>` });
  }
  const own = path.startsWith("/three/") ? join(tests, "engines/node_modules", path) : join(tests, "engines", path);
  return route.fulfill({ path: path.startsWith("/file/") ? path.slice("/file".length) : own });
});
await page.goto("http://localhost/");

let animated = 0;
for (const [original, version] of pairs) {
  const asked = [`/file${original}`, `/file${version}`, given.length ? 600 : 128];
  const frames = await page.evaluate(async (asked) => (await import("/viewer.js")).compare(asked), asked);
  for (const [index, { name, error, motion, pngs }] of frames.entries()) {
    if (!(error < MOST_ERROR)) faults.push(`${version}, ${name}: it differs from the original by ${error} levels`);
    if (index > 0 && !(motion > 0)) faults.push(`${version}, ${name}: nothing moves`);
    animated += Number(index > 0);
    if (given.length) {
      console.log(`${version}, ${name}: ${error.toFixed(2)} levels`);
      pngs.forEach((png, side) => png && writeFileSync(`${version}.${index}${"ab"[side]}.png`, png.split(",")[1], "base64"));
    }
  }
}
await browser.close();
if (!given.length && !animated) faults.push("no animation was played");
report(faults, `${pairs.length} models and ${animated} animations look like their originals`);
