# The section on whole frames.

# The floor's rows against the baseline, with any further options. Each run finds in the cache what the one before has
# left there, so they go from the heaviest to the lightest, which the baseline follows.
against_baseline() {
    "$texelscope" bench "$floor" --frames 200 --json --baseline "$@" --sweep \
        'objects.floor={detail.technique="cone"},{detail.technique="normal"},{material.shading="unlit",detail.technique="none"}' |
        jq -r '.[0].frame_ms.p50 as $baseline |
            "| The floor with | ms | Against the baseline | Aim | CPU ms |", "|---|---|---|---|---|",
            ([[.[0, 3, 2, 1]], ["The baseline", "`unlit`, no detail", "`pbr`, `normal`", "`pbr`, `cone`"], ["", 1.2, 2, ""]] | transpose[] |
            "| \(.[1]) | \(.[0].frame_ms.p50 * 10 | round / 10) | \(.[0].frame_ms.p50 / $baseline * 100 | round / 100) | \(.[2]) |" +
            " \(.[0].cpu_ms.p50 * 100 | round / 100) |"), ""'
}

echo "## Against a bare pipeline"
echo
echo "\`$(basename "$floor")\` is a floor under one light that fills the view. The baseline draws the same pixels with one"
echo "read of the colour map and nothing else. CPU is the time to prepare and submit a frame. The errors of these frames are"
echo "under [Surface detail](#surface-detail)."
echo "These ratios vary by a quarter from run to run, and are largest when the baseline is fastest."
echo
against_baseline
echo "A flat object that is alone in the picture is drawn with no depth buffer. With a sky behind it, it gets one, and the"
echo "sky is drawn too. The baseline still has neither."
echo
against_baseline --set 'environment={map="builtin:studio",lighting=0}'

echo "## The opening scene"
echo
echo "Its shadows and its live cube map are drawn anew here; while the camera alone moves, only the last pass is. The"
echo "reference has two bounces and 64 samples. The aim is an error of 0.14 at 1.2 times the cost without the volume."
echo
errors courtyard irradiance.volume=false,true --set output.samples=64
