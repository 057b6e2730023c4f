// The eye that a pass draws from: the scene's camera, a light, or a face of a captured cube map.

struct Camera {
    to_clip: mat4x4f,
    to_eye: mat4x4f,
    // Homogeneous, so that a directional light can be an eye at infinity.
    place: vec4f,
    size: vec2f,
    // The tangents of half the field of view, across and up.
    half_view: vec2f,
    // Which of a refined picture's samples is being drawn.
    sample: u32,
}

@group(0) @binding(0) var<uniform> camera: Camera;

// The unit vector from a point to a homogeneous place.
fn towards(place: vec4f, point: vec3f) -> vec3f {
    return normalize(place.xyz - point * place.w);
}

fn rotation_of(matrix: mat4x4f) -> mat3x3f {
    return mat3x3f(matrix[0].xyz, matrix[1].xyz, matrix[2].xyz);
}

struct Screen {
    @builtin(position) clip: vec4f,
    // From (0, 0) at the bottom left to (1, 1).
    @location(0) at: vec2f,
}

// One triangle that covers the picture, at the far plane: depth is reversed, so that is 0.
fn fullscreen_triangle(corner: u32) -> Screen {
    let at = vec2f(f32(corner & 1u), f32(corner >> 1u)) * 2.0;
    return Screen(vec4f(at * 2.0 - 1.0, 0.0, 1.0), at);
}
