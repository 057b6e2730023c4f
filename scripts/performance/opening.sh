# The sections on starting, on opening large files, and on memory.

median() { jq -s 'sort | .[length / 2 | floor]'; }
ratio() { jq -n "$1 / $2 * 100 | round / 100"; }

# The seconds that a command takes and its peak memory in MB, each the median of some runs: how many, and the command.
timed() {
    for _ in $(seq "$1"); do /usr/bin/time --format "[%e, %M]" "${@:2}" 2>&1 >/dev/null | tail -n 1; done |
        jq -rs 'transpose | map(sort | .[length / 2 | floor]) | "\(.[0]) \(.[1] * 0.001024 | round)"'
}

rendered() { timed "$1" "$texelscope" render "$2" --output "$scratch/picture.png"; }

# With nothing in the program's cache, nor in the driver's.
as_new() { TEXELSCOPE_CACHE=$(mktemp -dp "$scratch") MESA_SHADER_CACHE_DIR=$(mktemp -dp "$scratch") "$@"; }

# The seconds until the window shows the courtyard's blue sky.
first_picture() {
    # shellcheck disable=SC2016
    xvfb-run --auto-servernum --server-args="-screen 0 1280x720x24" bash -c '
        begun=$EPOCHREALTIME
        "$0" & trap "kill $!" EXIT
        until [[ $(import -silent -window root -crop 1x1+1150+110 -format "%[fx:b>0.4]" info:) == 1 ]]; do sleep 0.1; done
        jq -n "($EPOCHREALTIME - $begun) * 100 | round / 100"' "$texelscope"
}

echo "## Starting"
echo
echo "The very first start paints the built-in textures for the [cache](files.md#the-cache), and the driver fills its shader"
echo "cache, which on a software driver is most of the time. The window's first picture then has drafts of the materials."
echo
echo "| The opening scene | Very first start, s | Later start, s | Ratio | Aim |"
echo "|---|---|---|---|---|"
first=$(for _ in 1 2 3; do as_new first_picture; done | median)
later=$(for _ in 1 2 3 4 5; do first_picture; done | median)
echo "| Until the window shows it | $first | $later | $(ratio "$first" "$later") | 3 |"
read -r first _ < <(as_new rendered 1 courtyard)
read -r later _ < <(rendered 5 courtyard)
echo "| Finished, as a PNG | $first | $later | $(ratio "$first" "$later") | 3 |"
echo
echo "While the window bakes light maps, it shows rough ones. These are the lesson's, baked and then drawn by command."
echo
echo "| Light maps | Seconds | Aim | Mean FLIP at 480×270 |"
echo "|---|---|---|---|"
for bake in "The first rough ones:32:24:2" "The finished ones:256:128:"; do
    IFS=: read -r name side samples aim <<<"$bake"
    read -r baking _ < <(timed 1 "$texelscope" bake lightmap light-maps --resolution "$side" --samples "$samples" --bounces 64 --output "$scratch/lit")
    read -r drawing _ < <(rendered 1 "$scratch/lit/scene.toml")
    error=$("$texelscope" compare "$scratch/lit/scene.toml" --size 480x270 --set output.samples=64 --json | jq '.flip_mean * 1000 | round / 1000')
    echo "| $name | $(ratio "($baking + $drawing)" 1) | $aim | $error |"
done
echo
echo "## Large files"
echo
echo "From the start of the process to a written PNG. F3D 4.0 is run through its Python package, and draws no shadows."
echo
echo "| Input | Seconds | Peak memory, MB | Aim |"
echo "|---|---|---|---|"
read -r their_time their_memory < <(timed 3 "$python" -c 'import sys, f3d
engine = f3d.Engine.create(True)
engine.window.size = 1280, 720
engine.scene.add(sys.argv[1])
engine.window.render_to_image().save(sys.argv[2])' "$scratch/1.obj" "$scratch/f3d.png")
[[ -s $scratch/f3d.png ]]
read -r time memory < <(rendered 3 "$scratch/1.obj")
echo "| An OBJ of 1 million triangles | $time | $memory | |"
echo "| The same in F3D | $their_time | $their_memory | |"
echo "| Against F3D | $(ratio "$time" "$their_time") | $(ratio "$memory" "$their_memory") | 0.33 and 0.5 |"
read -r time memory < <(rendered 1 "$scratch/10.obj")
echo "| An OBJ of 10 million triangles | $time | $memory | |"
read -r time memory < <(rendered 3 "$scratch/material")
echo "| Five PNG maps of 4096² | $time | $memory | 500 MB |"
echo "version = 1" >"$scratch/empty.toml"
read -r time memory < <(rendered 3 "$scratch/empty.toml")
echo "| An empty scene, mostly the driver | $time | $memory | |"
echo
echo "## Memory over time"
echo
echo "The test that changes settings at random, through the panels. The aim is that it levels off."
echo
echo "| Changes | MB |"
echo "|---|---|"
TEXELSCOPE_ROUNDS=1000 scripts/test --lib random_changes -- --nocapture | sed -En 's/.*\b([0-9]*[02468]00) changes: ([0-9]+) MB.*/| \1 | \2 |/p'
