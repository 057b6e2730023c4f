// Every level, weighted by a tent round lambda.
fn trilinear(st: vec2f, lambda: f32) -> vec4f {
    if lambda <= 0.0 { return bilinear(st, 0); }
    if lambda >= f32(last_level()) { return bilinear(st, last_level()); }
    var sum = vec4f();
    for (var level = 0; level <= last_level(); level++) {
        sum += max(1.0 - abs(lambda - f32(level)), 0.0) * bilinear(st, level);
    }
    return sum;
}
