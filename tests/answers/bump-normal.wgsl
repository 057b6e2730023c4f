// The cross product of two chords of the raised surface.
fn raised(st: vec2f, depth: f32) -> vec3f {
    return vec3f(st, depth * height(st));
}

fn bump_normal(st: vec2f, depth: f32) -> vec3f {
    let at = st * size();
    let along = raised((at + vec2f(1, 0)) / size(), depth) - raised((at - vec2f(1, 0)) / size(), depth);
    let up = raised((at + vec2f(0, 1)) / size(), depth) - raised((at - vec2f(0, 1)) / size(), depth);
    return normalize(cross(along, up));
}
