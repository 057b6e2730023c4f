// Counts whole copies with a float division.
fn wrap(i: i32, n: i32, mode: i32) -> i32 {
    let copy = i32(floor(f32(i) / f32(n)));
    let rest = i - copy * n;
    switch mode {
        case REPEAT: { return rest; }
        case MIRROR: { return select(rest, n - 1 - rest, (copy & 1) == 1); }
        default: { return select(select(rest, 0, copy < 0), n - 1, copy > 0); }
    }
}
