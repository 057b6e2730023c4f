# Measures a table of costs or errors, and prints it as Markdown.

# Turns what `bench` or `compare` prints into a table with a row for each value of a key: the key.
table() {
    jq -rs --arg key "$1" '
        def line: "| " + (map(tostring) | join(" | ")) + " |";
        def rounded(scale): values * scale | round / scale;
        flatten | map(.ms = (.frame_ms | if type == "object" then .p50 else . end)) | .[0] as $first |
        (["`\($key)`", "ms", "Against the first", ($first.flip_mean | values | "Mean FLIP"),
            ($first.shimmer | values | "Shimmer")] | line, "|" + (map("---|") | add)),
        (.[] | ["`\(.settings[$key] | tostring | gsub("[{}\"]"; "") | gsub(","; ", "))`", (.ms | round),
            (.ms / $first.ms | rounded(100)), (.flip_mean, .shimmer | rounded(1000))] | line), ""'
}

# The cost of each value of a key: input, KEY or KEY=A,B,C, and further options.
costs() {
    "$texelscope" bench "$1" --frames 40 --json --sweep "${@:2}" | table "${2%%=*}"
}

# The same with each value's error against one reference.
errors() {
    "$texelscope" compare "$1" --json --set output.samples=16 --sweep "${@:2}" | table "${2%%=*}"
}

# One row for `table`, measured against a reference of its own: key, value, and the arguments.
own_error() {
    "$texelscope" compare --json "${@:3}" | jq --arg key "$1" --arg value "$2" '.settings[$key] = $value'
}
