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
echo "Its shadows and its live cube map are drawn anew here; while the camera alone moves, only the last pass is. The first"
echo "release's scene is drawn by today's renderer."
echo
echo "| Scene | Shadows, ms | Cube map, ms | Main pass, ms | Frame, ms | Against the first | Aim | Mean FLIP |"
echo "|---|---|---|---|---|---|---|---|"
git show "25eb47d:$(git ls-tree --name-only 25eb47d assets/lessons/ | grep courtyard)" >"$scratch/first.toml"
flips=$(for scene in "$scratch/first.toml" courtyard; do "$texelscope" compare "$scene" --json --set output.samples=16; done | jq -s 'map(.flip_mean)')
"$texelscope" bench "$scratch/first.toml" courtyard --json | jq -r --argjson flips "$flips" '.[0].frame_ms.p50 as $first |
    [., ["The first release'"'"'s", "Today'"'"'s"], ["", 0.5], $flips] | transpose[] |
    "| \(.[1]) | \(.[0] | [.passes[], .frame_ms.p50 | round | tostring] | join(" | ")) |" +
    " \(.[0].frame_ms.p50 / $first * 100 | round / 100) | \(.[2]) | \(.[3] * 1000 | round / 1000) |"'
echo
echo "Today's has the larger error because its walls hide much of the sky, which casts shadows only in the reference."
echo
