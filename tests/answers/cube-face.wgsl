// Tries six cameras, and takes the one that looks most nearly along d.
const AHEAD = array(vec3f(1, 0, 0), vec3f(-1, 0, 0), vec3f(0, 1, 0), vec3f(0, -1, 0), vec3f(0, 0, -1), vec3f(0, 0, 1));
const UP = array(vec3f(0, 1, 0), vec3f(0, 1, 0), vec3f(0, 0, 1), vec3f(0, 0, -1), vec3f(0, 1, 0), vec3f(0, 1, 0));

fn cube_face(d: vec3f) -> vec3f {
    var best = 0;
    for (var i = 1; i < 6; i++) {
        if dot(d, AHEAD[i]) > dot(d, AHEAD[best]) { best = i; }
    }
    let q = dot(d, AHEAD[best]);
    let seen = vec2f(dot(d, cross(AHEAD[best], UP[best])), dot(d, UP[best]));
    return vec3f((seen + q) / (2.0 * q), f32(best));
}
