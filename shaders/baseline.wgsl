// The least that a textured picture can cost: one read a pixel, with no depth buffer, material or light.

struct Textured {
    @builtin(position) clip: vec4f,
    @location(0) st: vec2f,
}

@vertex
fn vertex(@location(0) position: vec3f, @location(5) st: vec4f) -> Textured {
    return Textured(camera.to_clip * vec4f(world_position(position), 1.0), coordinate_transform() * st.xy + mapping.offset);
}

@fragment
fn color(pixel: Textured) -> @location(0) vec4f {
    return textureSample(color_map, color_sampler, stored_place(MAP_COLOR, pixel.st));
}
