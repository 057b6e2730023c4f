// Intersects the ray with a level plane.
fn parallax(st: vec2f, view: vec3f, depth: f32) -> vec2f {
    let origin = vec3f(st, depth);
    let plane = vec4f(0.0, 0.0, 1.0, -depth * height(st));
    let travelled = dot(plane, vec4f(origin, 1.0)) / dot(plane.xyz, view);
    return (origin - travelled * view).xy;
}
