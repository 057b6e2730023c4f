// With arc cosines: the angle from +z, and the angle from the south pole.
fn spherical(p: vec3f) -> vec2f {
    let turn = degrees(acos(clamp(normalize(p.xz).y, -1.0, 1.0))) / 360.0;
    return vec2f(sign(p.x) * turn, degrees(acos(-p.y / length(p))) / 180.0);
}
