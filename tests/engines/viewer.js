// Runs in the browser: draws a GLB with three.js, at rest and in the middle of each animation.
import * as THREE from "three";
import { RoomEnvironment } from "three/addons/environments/RoomEnvironment.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { KTX2Loader } from "three/addons/loaders/KTX2Loader.js";

const renderer = new THREE.WebGLRenderer({ alpha: true, preserveDrawingBuffer: true });
const textures = new KTX2Loader().setTranscoderPath("/three/examples/jsm/libs/basis/").detectSupport(renderer);
const loader = new GLTFLoader().setKTX2Loader(textures);
const environment = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment(), 0, 0.1, 100, { size: 32 }).texture;

function pixels() {
  const gl = renderer.getContext();
  const bytes = new Uint8Array(4 * gl.drawingBufferWidth * gl.drawingBufferHeight);
  gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  return bytes;
}

async function frames(url, side) {
  const { scene: model, animations } = await loader.loadAsync(url);
  const scene = new THREE.Scene().add(model);
  Object.assign(scene, { environment, environmentIntensity: 0.6 });
  const { center, radius } = new THREE.Box3().setFromObject(model).getBoundingSphere(new THREE.Sphere());
  const camera = new THREE.PerspectiveCamera(35, 1, radius, 6 * radius);
  camera.position.set(0.55, 0.35, 1).setLength(3.2 * radius).add(center);
  camera.lookAt(center);
  renderer.setSize(side, side);
  const mixer = new THREE.AnimationMixer(model);
  return [null, ...animations].map((clip) => {
    mixer.stopAllAction();
    if (clip) mixer.clipAction(clip).play().getMixer().update(0.4 * clip.duration);
    renderer.render(scene, camera);
    return { name: clip?.name ?? "rest", pixels: pixels(), png: renderer.domElement.toDataURL() };
  });
}

// The mean difference in levels of 255, over the pixels that either picture covers. It is NaN if there are none.
function difference(a, b) {
  let [sum, count] = [0, 0];
  for (let at = 0; at < a.length; at += 4) {
    if (a[at + 3] || b[at + 3]) {
      for (const channel of [0, 1, 2]) sum += Math.abs(a[at + channel] - b[at + channel]);
      count += 3;
    }
  }
  return sum / count;
}

// For each frame of the original: how far the version's is from it, and from the version at rest.
export async function compare([original, version, side]) {
  const [before, after] = [await frames(original, side), await frames(version, side)];
  return before.map(({ name, pixels, png }, index) => ({
    name,
    error: after[index] ? difference(pixels, after[index].pixels) : NaN,
    motion: after[index] ? difference(after[0].pixels, after[index].pixels) : NaN,
    pngs: [png, after[index]?.png],
  }));
}
