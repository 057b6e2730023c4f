// Has Khronos' validator read every kind of GLB that a texelscope binary writes.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import validator from "gltf-validator";
import { filesIn, folder, formats, report, run, tests } from "./support.js";

async function errorsOf(file) {
  const externalResourceFunction = async (uri) => readFileSync(join(dirname(file), decodeURIComponent(uri)));
  const { issues } = await validator.validateBytes(readFileSync(file), { externalResourceFunction });
  return issues.messages.filter((message) => message.severity === 0);
}

const quickly = ["--resolution", "64", "--samples", "1", "--bounces", "0"];
const roughly = ["--size", "64x48", "--views", "2", "--max-error", "0.2"];
const bricks = ["--set", "objects.subject.material.base=builtin:brick"];
const layers = ["anisotropy=0.8", "clearcoat_normal_map=builtin:brick/normal", "sheen_roughness_map=builtin:checker", "transmission=1", "thickness=1", "iridescence=1", "ior=2"];
const layered = ["shading=pbr", ...layers].flatMap((key) => ["--set", `objects.subject.material.${key}`]);
const models = ["downloads", "writing"].flatMap((name) => filesIn(join(tests, name), /\.(glb|gltf|obj|fbx|ply|stl)$/));
const gltfs = models.filter((model) => /\.(glb|gltf)$/.test(model));
const rivets = join(tests, "writing/normals-rivets/shown.obj");
const rigged = join(tests, "writing/rigged.gltf");

const objects = gltfs.map((model, index) => `objects.m${index} = { mesh = '${model}', position = [${3 * index}, 0, 0] }`);
const lights = "lights.sun = {}\nlights.lamp.kind = 'point'\nlights.spot.kind = 'spot'";
writeFileSync(join(folder, "all.toml"), ["version = 1", lights, ...objects].join("\n"));

// Each job is its sources, whose own errors it may keep, and its arguments without the output.
const jobs = [
  ...models.map((model) => [[model], "pack", model]),
  ...gltfs.map((model) => [[model], "bake", "lightmap", model, ...quickly]),
  ...run("list").match(/^[a-z][a-z0-9-]+(?= {2})/gm).map((lesson) => [[], "pack", lesson]),
  [gltfs, "pack", "all.toml"],
  [[], "pack", rigged, "--set", "objects.subject.material.base=builtin:brick", "--set", "objects.subject.unwrap=area"],
  ...[rigged, rivets, join(tests, "downloads/mesh-formats/m.stl")].map((model) => [[], "pack", model, ...layered]),
  [[], "pack", rivets, ...layered, "--set", "objects.subject.mapping.rotation=30"],
  [[], "bake", "lightmap", "light-maps", ...quickly],
  [[], "bake", "normals", rivets, "--triangles", "12", "--resolution", "64", "--occlusion", "--color"],
  [[], "bake", "normals", rivets, "--onto", rigged, "--resolution", "64"],
  ...gltfs.map((model) => [[model], "optimize", model, ...roughly]),
  ...formats.map((format) => [[], "optimize", "builtin:torus", ...bricks, "--format", format, ...roughly]),
];

const faults = [];
let count = 0;
for (const [index, [sources, ...args]] of jobs.entries()) {
  const isOneFile = args[0] !== "bake";
  const output = join(folder, isOneFile ? `${index}.glb` : `${index}`);
  run(...args, "--output", output);
  const inherited = await Promise.all(sources.filter((source) => gltfs.includes(source)).map(errorsOf));
  const allowed = new Set(inherited.flat().map((error) => error.code));
  for (const file of isOneFile ? [output] : filesIn(output, /\.glb$/)) {
    const errors = (await errorsOf(file)).filter((error) => !allowed.has(error.code));
    faults.push(...errors.map((error) => `${args.join(" ")}: ${relative(output, file)}${error.pointer}: ${error.message}`));
    count += 1;
  }
}
report(faults, `${count} GLB files are valid`);
