// Cascaded shadow maps. One map over a large scene gives a near pixel no more texels than a far one. So a directional
// light gets further maps, each a smaller square of the first, just ahead of the camera. Sharpness jumps at their borders.

// How many times finer than the whole map a cascade is. For the six faces of a point light's map that is 1.
fn cascade_zoom(light: u32, cascade: i32) -> f32 {
    if !HAS_CASCADES {
        return 1.0;
    }
    return world.lights[light].cascades[min(cascade, 3)].x;
}

// From a place in the whole map to the same in a cascade, both from −1 to 1.
fn in_cascade(light: u32, cascade: i32, place: vec2f) -> vec2f {
    let cut = world.lights[light].cascades[min(cascade, 3)];
    return place * cut.x + cut.yz;
}

// The finest cascade that holds the point, with room for the filter round it. Cascade 0 is the whole map.
fn cascade_at(light: u32, position: vec3f) -> i32 {
    var finest = 0;
    if HAS_CASCADES {
        let place = (world.lights[light].to_shadow * vec4f(position, 1.0)).xy;
        for (var cascade = 1; cascade < 4; cascade++) {
            let from_middle = abs(in_cascade(light, cascade, place));
            finest = select(finest, cascade, max(from_middle.x, from_middle.y) < world.lights[light].cascades[cascade].w);
        }
    }
    return finest;
}
