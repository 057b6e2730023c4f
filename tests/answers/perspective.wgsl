// Corrects the weights with products of the other two depths.
fn perspective(weights: vec3f, depths: vec3f, s: vec3f, t: vec3f) -> vec2f {
    let k = weights * depths.yzx * depths.zxy;
    let on_surface = k / (k.x + k.y + k.z);
    let a = vec2f(s.x, t.x);
    return a + on_surface.y * (vec2f(s.y, t.y) - a) + on_surface.z * (vec2f(s.z, t.z) - a);
}
