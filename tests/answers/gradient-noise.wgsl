// A sum of four wavelets, one round each lattice point.
fn falloff(d: f32) -> f32 {
    let a = abs(d);
    return 1.0 - (6.0 * pow(a, 5.0) - 15.0 * pow(a, 4.0) + 10.0 * pow(a, 3.0));
}

fn noise(p: vec2f) -> f32 {
    var sum = 0.0;
    for (var y = floor(p.y); y < p.y + 1.0; y += 1.0) {
        for (var x = floor(p.x); x < p.x + 1.0; x += 1.0) {
            let d = p - vec2f(x, y);
            sum += falloff(d.x) * falloff(d.y) * dot(d, gradient(vec2i(i32(x), i32(y))));
        }
    }
    return sum;
}
