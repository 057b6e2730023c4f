// With angles: the ball's normal is half as far from +z as the ray is.
fn sphere_map(to_eye: vec3f, normal: vec3f) -> vec2f {
    let r = 2.0 * dot(normal, to_eye) * normal - to_eye;
    let radius = sin(atan2(length(r.xy), r.z) / 2.0);
    return (1.0 + radius * normalize(r.xy)) / 2.0;
}
