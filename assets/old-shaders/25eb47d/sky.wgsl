// What lies behind everything: the environment, or the background colour.

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> Screen {
    return cover_screen(corner);
}

@fragment
fn environment(screen: Screen) -> @location(0) vec4f {
    let direction = vec3f((screen.at * 2.0 - 1.0) * camera.half_view, -1.0) * rotation_of(camera.to_eye);
    return vec4f(developed(surroundings_in_$LAYOUT(normalize(direction))), 1.0);
}

@fragment
fn background() -> @location(0) vec4f {
    return vec4f(developed(output.background), 1.0);
}
