// The tangent frame: the surface's own axes at a point, which relate directions in the texture to the object's.

struct TangentFrame {
    normal: vec3f,
    // What red and green in a normal map stand for.
    tangent: vec3f,
    bitangent: vec3f,
    // ∇s and ∇t: a step d on the object changes s by ∇s·d.
    s_gradient: vec3f,
    t_gradient: vec3f,
}

// `along` holds ∂P/∂s and ∂P/∂t. The gradients are their dual basis: ∇s is perpendicular to ∂P/∂t and the normal,
// and scaled so that ∇s·∂P/∂s = 1.
fn frame_from(normal: vec3f, tangent: vec3f, bitangent: vec3f, along: mat2x3f) -> TangentFrame {
    let volume = dot(along[0], cross(along[1], normal));
    let scale = select(1.0 / volume, 0.0, abs(volume) < 1e-30);
    return TangentFrame(normal, tangent, bitangent, cross(along[1], normal) * scale, cross(normal, along[0]) * scale);
}

// The inverse, or zero for a singular matrix.
fn inverse_of(matrix: mat2x2f) -> mat2x2f {
    let area = determinant(matrix);
    return mat2x2f(matrix[1].y, -matrix[0].y, -matrix[1].x, matrix[0].x) * select(1.0 / area, 0.0, abs(area) < 1e-30);
}

fn unit_or_zero(vector: vec3f) -> vec3f {
    return vector * inverseSqrt(max(dot(vector, vector), 1e-30));
}

// From MikkTSpace's tangent, and ∂P/∂s and ∂P/∂t for the transformed coordinates. The bitangent's sign keeps a
// mirrored texture from being lit inside out.
fn mesh_frame(normal: vec3f, tangent: vec4f, along: mat2x3f) -> TangentFrame {
    let scale = inverseSqrt(max(dot(normal, normal), 1e-30));
    var axes = mat2x3f(tangent.xyz, cross(normal * scale, tangent.xyz) * sign(tangent.w)) * scale;
    if TURNS_FRAME {
        // The coordinates are rotated or mirrored, so the stored tangents are transformed to match.
        let stored = along * coordinate_transform();
        let turned = mat2x3f(axes[0] * length(stored[0]), axes[1] * length(stored[1])) * inverse_of(coordinate_transform());
        axes = mat2x3f(unit_or_zero(turned[0]), unit_or_zero(turned[1]));
    }
    return frame_from(normal * scale, axes[0], axes[1], along);
}

// Generated coordinates have no stored tangents, so they come from screen-space derivatives, by the chain rule:
// ∂P/∂(s, t) = ∂P/∂(x, y) · (∂(s, t)/∂(x, y))⁻¹.
fn screen_frame(normal: vec3f, position: vec3f, at: Lookup) -> TangentFrame {
    let unit_normal = normalize(normal);
    let along = steps_of(position, position_steps) * inverse_of(mat2x2f(at.dx, at.dy));
    let tangent = unit_or_zero(along[0] - unit_normal * dot(unit_normal, along[0]));
    let bitangent = unit_or_zero(along[1] - unit_normal * dot(unit_normal, along[1]));
    return frame_from(unit_normal, tangent, bitangent, along);
}
