// What lies behind everything: the environment, or the background colour.

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> Screen {
    return fullscreen_triangle(corner);
}

@fragment
fn environment(screen: Screen) -> @location(0) vec4f {
    let direction = vec3f((screen.at * 2.0 - 1.0) * camera.half_view, -1.0) * rotation_of(camera.to_eye);
    return vec4f(tone_mapped(surroundings_in_$LAYOUT(normalize(direction)) * ground_light(direction)), 1.0);
}

@fragment
fn background(screen: Screen) -> @location(0) vec4f {
    var light = output.background;
    if GROUND_SHADOW {
        light *= ground_light(vec3f((screen.at * 2.0 - 1.0) * camera.half_view, -1.0) * rotation_of(camera.to_eye));
    }
    return vec4f(tone_mapped(light), 1.0);
}
