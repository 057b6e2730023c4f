// Lines over the picture: wireframes, frusta, and a mesh's layout in its texture.

struct Ink {
    // Into the world, or for a layout from the coordinates straight onto the picture.
    transform: mat4x4f,
    color: vec4f,
}

@group(0) @binding(40) var<uniform> ink: Ink;

// Pulled a little towards the eye, so that a line wins against its own triangle.
@vertex
fn in_world(@location(0) position: vec3f) -> @builtin(position) vec4f {
    let point = ink.transform * vec4f(position, 1.0);
    return camera.to_clip * vec4f(mix(point.xyz / point.w, camera.place.xyz, 0.003), 1.0);
}

@vertex
fn in_texture(@location(5) st: vec4f) -> @builtin(position) vec4f {
    return ink.transform * vec4f(st.xy, 0.0, 1.0);
}

@fragment
fn color() -> @location(0) vec4f {
    return vec4f(as_data(ink.color.rgb), ink.color.a);
}
