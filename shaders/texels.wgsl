// For the texture pane: copies a texture's texels out as they are read, and notes those that a filter takes.

struct Region {
    // From a place on a cube's face to its direction in the world.
    to_world: mat4x4f,
    // The texel at the bottom left, and the size of the level.
    first: vec2f,
    size: vec2f,
    // Each result is the mean of `taps` × `taps` texels, spread over a square that is `stride` texels wide.
    stride: f32,
    taps: u32,
    level: i32,
    layer: i32,
    // The lookup that `reads` filters.
    st: vec2f,
    dx: vec2f,
    dy: vec2f,
}

@group(0) @binding(40) var<uniform> region: Region;

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> Screen {
    return fullscreen_triangle(corner);
}

fn texel_of_flat(texel: vec2f) -> vec4f {
    return textureLoad(color_map, vec2i(stored_texel(MAP_COLOR, texel, region.size)), region.level);
}

// A cube map's texels cannot be loaded, so this samples towards a texel's centre with the nearest filter.
fn texel_of_cube(texel: vec2f) -> vec4f {
    let direction = rotation_of(region.to_world) * vec3f((texel + 0.5) / region.size * 2.0 - 1.0, -1.0);
    return textureSampleLevel(surroundings_cube, surroundings_sampler, cube_direction(direction), f32(region.level));
}

fn texel_of_volume(texel: vec2f) -> vec4f {
    return textureLoad(pattern_volume, vec3i(vec2i(texel), region.layer), region.level);
}

// A shadow map was drawn, so its top row comes first.
fn texel_of_depth(texel: vec2f) -> vec4f {
    return vec4f(textureLoad(depth_values, vec2i(vec2f(texel.x, region.size.y - 1.0 - texel.y)), region.layer, 0).r, 0.0, 0.0, 1.0);
}

@fragment
fn texels(screen: Screen) -> @location(0) vec4u {
    let corner = region.first + floor(screen.clip.xy) * region.stride;
    var sum = vec4f();
    for (var tap = 0u; tap < loop_count(region.taps * region.taps, corner.x); tap++) {
        let offset = floor(vec2f(vec2u(tap % region.taps, tap / region.taps)) * region.stride / f32(region.taps));
        sum += texel_of_$TEXTURE_KIND(min(corner + offset, region.size - 1.0));
    }
    return bitcast<vec4u>(sum / f32(region.taps * region.taps));
}

@fragment
fn reads(screen: Screen) -> @location(0) vec4u {
    let at = Lookup(region.st, region.dx, region.dy);
    open_notebook(screen.clip.xy);
    note(TOPIC_LOOKUP, at.st.xyxy, vec4f(at.dx, at.dy));
    note_footprint(at);
    notes_texels = true;
    pixel_extent = abs(at.dx) + abs(at.dy);
    let color = sample_$KERNEL(color_map, as_stored(MAP_COLOR, at), Outside(sampling.border, vec2u(WRAP_S, WRAP_T)));
    note(TOPIC_FINISHED, vec4f(), color);
    return bitcast<vec4u>(color);
}
