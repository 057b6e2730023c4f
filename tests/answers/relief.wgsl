// Sphere tracing. No slope is over 20, so each step is safe.
fn relief(st: vec2f, view: vec3f, depth: f32) -> vec2f {
    var point = vec3f(st, depth);
    let fastest = view.z + 20.0 * depth * length(view.xy);
    for (var i = 0; i < 400; i++) {
        let gap = point.z - depth * height(point.xy);
        if gap < 1e-6 { break; }
        point -= view * gap / fastest;
    }
    return point.xy;
}
