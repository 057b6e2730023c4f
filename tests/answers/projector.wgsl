// A bias matrix first, and the division last.
fn project(p: vec3f, to_projector: mat4x4f) -> vec2f {
    let bias = mat4x3f(0.5, 0.0, 0.0, 0.0, 0.5, 0.0, 0.0, 0.0, 0.0, 0.5, 0.5, 1.0);
    let m = bias * to_projector;
    let stq = m[0] * p.x + m[1] * p.y + m[2] * p.z + m[3];
    return select(vec2f(-1.0), stq.xy / stq.z, stq.z > 0.0);
}
