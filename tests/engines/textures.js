// Has three.js's loaders read the textures that a texelscope binary writes for it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as THREE from "three";
import { DDSLoader } from "three/addons/loaders/DDSLoader.js";
import { KTX2Loader } from "three/addons/loaders/KTX2Loader.js";
import { filesIn, folder, report, run, tests } from "./support.js";

const bytesOf = (file) => Uint8Array.from(readFileSync(file)).buffer;

async function load(file) {
  if (file.endsWith(".dds")) {
    const { format, width, height, mipmapCount, isCubemap, mipmaps } = new DDSLoader().parse(bytesOf(file), true);
    return { format, size: [width, height], levels: mipmapCount, isCube: isCubemap, first: mipmaps[0]?.data };
  }
  // There is no renderer to ask, and these files need no transcoding.
  const loader = Object.assign(new KTX2Loader(), { workerConfig: {} });
  const texture = await new Promise((resolve, reject) => loader.parse(bytesOf(file), resolve, reject));
  const isCube = texture.isCubeTexture ?? false;
  const { mipmaps } = isCube ? texture.image[0] : texture;
  const [{ width, height, data }] = mipmaps;
  const isSrgb = texture.colorSpace === THREE.SRGBColorSpace;
  return { format: texture.format, size: [width, height], levels: mipmaps.length, isSrgb, isCube, first: data };
}

const given = (name) => join(tests, "writing", name);
const odd = given("odd-size/shown.png");
const whole = { size: [124, 88], levels: 7 };
const cases = [
  [[odd], { ...whole, format: THREE.RGBA_BPTC_Format, isSrgb: true }],
  [[odd, "--format", "bc1"], { ...whole, format: THREE.RGBA_S3TC_DXT1_Format, isSrgb: true }],
  [[odd, "--format", "bc2"], { ...whole, format: THREE.RGBA_S3TC_DXT3_Format }],
  [[odd, "--format", "bc3"], { ...whole, format: THREE.RGBA_S3TC_DXT5_Format, isSrgb: true }],
  [[odd, "--format", "bc4"], { ...whole, format: THREE.RED_RGTC1_Format, isSrgb: false }],
  [[odd, "--format", "bc5"], { ...whole, format: THREE.RED_GREEN_RGTC2_Format, isSrgb: false }],
  [[odd, "--format", "bc6h"], { ...whole, format: THREE.RGB_BPTC_UNSIGNED_Format }],
  [[odd, "--format", "r8"], { size: [126, 90], format: THREE.RedFormat, isSrgb: false }],
  [[odd, "--format", "rg8"], { size: [126, 90], format: THREE.RGFormat, isSrgb: false }],
  [[odd, "--format", "rgba8"], { size: [126, 90], format: THREE.RGBAFormat, isSrgb: true }],
  [[odd, "--format", "rgb9e5"], { size: [126, 90], format: THREE.RGBFormat, isSrgb: false }],
  [[odd, "--format", "rgba16f"], { size: [126, 90], format: THREE.RGBAFormat, isSrgb: false }],
  [[given("unnamed-normal/shown.png")], { format: THREE.RGBA_BPTC_Format, isSrgb: false }],
  [[given("cube-compress/shown.dds")], { format: THREE.RGB_BPTC_UNSIGNED_Format, isCube: true }],
  [[given("cube-compress/shown.dds"), "--format", "bc1"], { format: THREE.RGBA_S3TC_DXT1_Format, isCube: true }],
];

const faults = [];
async function check(what, file, expected) {
  const found = await load(file);
  const wrong = Object.keys(expected).filter((key) => !isDeepStrictEqual(found[key], expected[key]));
  faults.push(...wrong.map((key) => `${what}: ${key} is ${found[key]}, not ${expected[key]}`));
  faults.push(...(found.first?.length ? [] : [`${what}: it has no texels`]));
}

for (const [index, [args, expected]] of cases.entries()) {
  const said = run("bake", "texture", ...args, "--for", "three", "--output", `${index}`);
  await check(args.join(" "), join(folder, said.split(":")[0]), expected);
}

run("advise", given("orm-advice/shown.glb"), "--size", "160x120", "--for", "three", "--output", "advised");
const advised = filesIn(join(folder, "advised"), /\.(ktx2|dds)$/);
faults.push(...(advised.some((file) => file.includes("packed")) ? [] : ["the advice has no packed map"]));
for (const file of advised) {
  await check(file, file, { isSrgb: file.includes("color") });
}
report(faults, `${cases.length + advised.length} textures load`);
