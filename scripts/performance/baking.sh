# The sections on what is computed ahead of drawing.

echo "## Baking a cone map"
echo
echo "| Heights | 1024², ms | 2048², ms |"
echo "|---|---|---|"
for material in brick cobble panel; do
    printf '| %s |' "$material"
    for side in 1024 2048; do
        write_map "$material" height "$side" "$scratch/heights.png"
        "$texelscope" bench "$floor" --frames 1 --json --set objects.floor.detail.technique=cone \
            --set "objects.floor.material.height_map=$scratch/heights.png" | jq -j '" \(.[0].prepare_ms["the cones of heights.png"] | round) |"'
    done
    echo
done
echo
echo "## Compression"
echo
echo "The floor, unlit and with no detail, against itself with its colour map uncompressed."
echo
"$texelscope" compare "$floor" --json --set objects.floor.material.shading=unlit --set objects.floor.detail.technique=none \
    --against objects.floor.storage.color.format=auto --sweep objects.floor.storage.color.format=auto,bc1,bc3,bc7 |
    table objects.floor.storage.color.format
echo "[Advice](memory.md#advice) at its default limits for a built-in material on a ball:"
echo
echo "| Material | MiB before | MiB after | Worst mean | Worst patch | Seconds |"
echo "|---|---|---|---|---|---|"
for material in brick panel; do
    SECONDS=0
    advice=$("$texelscope" advise builtin:sphere --set "objects.subject.material.base=builtin:$material" --json)
    jq -r --arg row "$material" --arg seconds "$SECONDS" 'def mib: . / 10485.76 | round / 100;
        "| \($row) | \(.texture_bytes_before | mib) | \(.texture_bytes_after | mib) | \(.flip_worst * 1000 | round / 1000) | \(.flip_patch * 1000 | round / 1000) | \($seconds) |"' <<<"$advice"
done
echo
echo "## Baking a normal map"
echo
SECONDS=0
baked=$("$texelscope" bake normals "$scratch/4.obj" --triangles 500 --resolution 1024 --output "$scratch/baked")
echo "A rippled ball at 1024² takes $SECONDS s from OBJ file to written maps:"
echo "${baked#*: }."
echo
