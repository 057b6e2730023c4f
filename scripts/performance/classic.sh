# The sections on the classic techniques.

echo "## Surface detail"
echo
echo "The same floor."
echo
errors "$floor" objects.floor.detail.technique
echo "\`bump\` and \`normal\` score worse than \`none\` because they draw their detail where the relief is not: see"
echo "[Compare](inspector.md#compare). At its default, \`displacement\` has far fewer vertices than this floor has texels."
echo
errors "$floor" objects.floor.detail.subdivisions=128,512,1024 --set objects.floor.detail.technique=displacement
errors "$floor" objects.floor.detail.cone_overshoot=0,0.5,1.5 --set objects.floor.detail.technique=cone
echo "Safe cone stepping aims at 0.8 times the time of \`relief\`, and beyond that 0.6, with at most half of its error."
echo "Here the error is against \`exact\`, which leaves the aliasing out."
"$texelscope" compare "$floor" --json --against objects.floor.detail.technique=exact --sweep objects.floor.detail.technique=relief,cone |
    jq -r '"It takes \(.[1].frame_ms / .[0].frame_ms * 100 | round / 100) times the time, with" +
        " \(.[1].flip_mean / .[0].flip_mean * 100 | round / 100) times the error.\n"'
echo "## Filters"
echo
echo "The lesson \`minification\`, filtered first by the hardware sampler and then by the shader."
echo "[Shimmer](inspector.md#shimmer) is the aliasing that shows in motion."
echo
errors minification objects.floor.sampler.min --motion
errors minification 'objects.floor.sampler={anisotropy=1},{anisotropy=2},{anisotropy=4},{anisotropy=16},{anisotropy=16,footprint="ewa"}' \
    --motion --set 'objects.floor.sampler={implementation="shader",min="linear-mipmap-linear"}'
echo "## Shadows"
echo
echo "The lesson \`shadow-geometry\`, whose sun is a point."
echo
errors shadow-geometry 'shadows={method="none"},{method="planar"},{method="volume"},{resolution=256},{resolution=1024},{resolution=4096},{filter="pcf"}' \
    --set 'shadows={method="map",filter="hard",resolution=1024,show_volumes=false}'
echo "Shadow volumes are exact here, so their error is the aliasing of all the picture's edges. Planar shadows miss every"
echo "shadow that does not fall on the floor. PCF blurs an edge that should be hard, but also hides its aliasing."
echo
echo "The lesson \`soft-shadows\`, whose sun has a radius."
echo
errors soft-shadows shadows.filter
echo "## Environment maps"
echo
echo "A mirror ball seen from +Z, alone under the built-in sky, which is converted to each layout."
echo
errors builtin:sphere objects.subject.reflection.method=cube,latlong,sphere,healpix --set environment.map=builtin:sky \
    --set 'camera={position=[0,0,3.5],target=[0,0,0]}' --set objects.subject.material.shading=unlit --set objects.subject.reflection.method=cube
echo "The layouts differ by less than the aliasing of the ball's outline. A sphere map is a picture of this very ball from"
echo "this side, which makes it the best here; it is wrong from any other."
echo
echo "The lesson \`true-reflection\`, where the ball stands on a floor."
echo
errors true-reflection 'objects.ball.reflection={live=false},{resolution=32},{resolution=128},{resolution=512}'
echo "A live cube map is hardly nearer the truth than the sky alone, at any size. It shows the checks on the floor, but"
echo "as they are seen from the ball's centre, and detail in the wrong place counts as error."
echo
echo "A metal ball under the prefiltered sky, with no lamp, at 640×360. Each row has its own run, and a reference of 256 samples."
echo
for roughness in 0.1 0.3 0.6 1; do
    own_error objects.subject.material.roughness "$roughness" builtin:sphere --set output.samples=256 --set environment.map=builtin:sky \
        --size 640x360 --set environment.ground_shadow=0 --set irradiance.volume=false --set output.bounces=0 \
        --set lights.key.intensity=0 --set "objects.subject.material={shading='pbr',metalness=1,roughness=$roughness}"
done | table objects.subject.material.roughness
echo "## Layers"
echo
echo "The ball of the lesson \`layers\` with one layer at a time, at 640×360. Each row has its own run and reference. Much of the"
echo "error is that the ball reflects the floor and the wall only in the reference."
echo
for layer in ior=1.5 ior=2 clearcoat=1 'sheen=[1,1,1]' anisotropy=0.7 iridescence=1 transmission=1; do
    own_error objects.ball.material "$layer" layers --size 640x360 --set output.samples=16 --set "objects.ball.material.$layer"
done | table objects.ball.material
echo "## Light maps"
echo
echo "The lesson \`light-maps\` at 480×270, lit live and then by maps of each size. The reference has 4 bounces and"
echo "64 samples, and each row has its own run."
echo
for side in live 32 64 256; do
    scene=light-maps
    if [[ $side != live ]]; then
        "$texelscope" bake lightmap light-maps --resolution "$side" --samples 128 --bounces 4 --output "$scratch/$side" >/dev/null
        scene=$scratch/$side/scene.toml
    fi
    own_error --resolution "$side" "$scene" --size 480x270 --set output.samples=64
done | table --resolution
echo "A map's size matters little, since this light changes slowly; much of what is left is the noise of the reference."
echo
echo "## Lighting, coordinates and patterns"
echo
echo "The floor with no detail. These are different pictures and not approximations of one, so they have no error."
echo
for key in material.shading mapping.source procedural.pattern; do
    costs "$floor" "objects.floor.$key" --set objects.floor.detail.technique=none
done
