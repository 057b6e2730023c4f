// Two cross products, and no Gram-Schmidt.
fn tbn(normal: vec3f, tangent: vec4f) -> mat3x3f {
    let side = cross(normal, tangent.xyz);
    var m: mat3x3f;
    m[0] = normalize(cross(side, normal));
    m[1] = normalize(select(side, -side, tangent.w < 0.0));
    m[2] = normal / length(normal);
    return m;
}
