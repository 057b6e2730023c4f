# The section on whole frames.

# The baseline follows the last run and finds in the cache what that has left there, so the lightest goes last.
floors=$("$texelscope" bench "$floor" --frames 200 --json --baseline --sweep \
    'objects.floor={detail.technique="normal"},{detail.technique="cone"},{material.shading="unlit",detail.technique="none"}')
echo "## Against a bare pipeline"
echo
echo "\`$(basename "$floor")\` is a floor under one light that fills the view. The baseline draws the same pixels with one"
echo "read of the colour map and nothing else. CPU is the time to prepare and submit a frame."
echo
echo "| The floor with | ms | Against the baseline | Aim | CPU ms |"
echo "|---|---|---|---|---|"
jq -r '.[0].frame_ms.p50 as $baseline |
    [[.[0, 3, 1, 2]], ["The baseline", "`unlit`, no detail", "`pbr`, `normal`", "`pbr`, `cone`"], ["", 1.4, 2.5, ""]] | transpose[] |
    "| \(.[1]) | \(.[0].frame_ms.p50 * 10 | round / 10) | \(.[0].frame_ms.p50 / $baseline * 100 | round / 100) | \(.[2]) |" +
    " \(.[0].cpu_ms.p50 * 100 | round / 100) |"' <<<"$floors"
echo
echo "A flat object that is alone in the picture, like this one, is drawn with no depth buffer."
"$texelscope" bench courtyard --json | jq -r '.[0] | "The opening scene, with its shadows and its live cube map drawn" +
    " anew, takes \(.frame_ms.p50 | round) ms, \(.cpu_ms.p50 * 100 | round / 100) ms of it on the CPU."'
echo
