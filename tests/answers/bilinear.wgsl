// A tent filter over the 3x3 texels round the point.
fn bilinear(st: vec2f) -> vec4f {
    let point = st * size();
    var sum = vec4f();
    for (var i = 0; i < 9; i++) {
        let index = floor(point) + vec2f(f32(i % 3 - 1), f32(i / 3 - 1));
        let tent = max(1.0 - abs(index + 0.5 - point), vec2f());
        sum += tent.x * tent.y * texel(vec2i(index));
    }
    return sum;
}
