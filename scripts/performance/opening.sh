# The section on starting and on opening large files.

# A row with the median of some starts: its name, how many, and the arguments.
first_frame() {
    for _ in $(seq "$2"); do "$texelscope" bench "${@:3}" --frames 1 --json; done |
        jq -rs --arg name "$1" 'add | sort_by(.first_frame_ms) | .[length / 2 | floor] |
            "| \($name) | \(.first_frame_ms / 10 | round / 100) | \(.peak_memory_mb | round) |"'
}

window_memory_mb() {
    # shellcheck disable=SC2016
    xvfb-run --auto-servernum --server-args="-screen 0 1280x720x24" bash -c \
        '"$0" & sleep 15; awk "/VmHWM/ { print int(\$2 * 0.001024) }" /proc/$!/status; kill $!' "$texelscope"
}

echo "## Opening"
echo
echo "From the start of the process to the first finished frame. The very first start generates the built-in textures"
echo "for the [cache](files.md#the-cache), and the driver fills its shader cache. The other rows start with both full."
echo
echo "| Input | Seconds | Peak memory, MB |"
echo "|---|---|---|"
TEXELSCOPE_CACHE=$scratch/unused MESA_SHADER_CACHE_DISABLE=true first_frame "The opening scene, the very first time" 1 courtyard
first_frame "The opening scene" 9 courtyard
first_frame "An OBJ of 1 million triangles" 3 "$scratch/1.obj"
first_frame "An OBJ of 10 million triangles" 1 "$scratch/10.obj"
first_frame "Five PNG maps of 4096²" 3 "$scratch/material"
echo
echo "With its window and panels, the opening scene holds at most $(window_memory_mb) MB in its first 15 seconds."
echo "version = 1" >"$scratch/empty.toml"
"$texelscope" bench "$scratch/empty.toml" --frames 1 --json |
    jq -r '"An empty scene with no window holds \(.[0].peak_memory_mb | round) MB, mostly for the driver."'
