// Wrap modes: from any texel index to one of the `count` that exist.

// index mod count: the texture tiles the plane.
fn wrap_repeat(index: f32, count: f32) -> f32 {
    // Half a texel keeps the quotient away from whole numbers, where it could round the wrong way.
    return index - count * floor((index + 0.5) / count);
}

// Repeats with twice the period, and counts back down in the second half.
fn wrap_mirror(index: f32, count: f32) -> f32 {
    let within = wrap_repeat(index, 2.0 * count);
    return min(within, 2.0 * count - 1.0 - within);
}

// Clamp to edge: the outermost texel goes on for ever.
fn wrap_clamp(index: f32, count: f32) -> f32 {
    return clamp(index, 0.0, count - 1.0);
}

// Clamp to border: outside the map the index is −1, which stands for the border colour.
fn wrap_border(index: f32, count: f32) -> f32 {
    return select(-1.0, index, index >= 0.0 && index < count);
}

fn wrap(mode: u32, index: f32, count: f32) -> f32 {
    switch mode {
        case WRAP_S_REPEAT: { return wrap_repeat(index, count); }
        case WRAP_S_MIRROR: { return wrap_mirror(index, count); }
        case WRAP_S_CLAMP: { return wrap_clamp(index, count); }
        default: { return wrap_border(index, count); }
    }
}

// What lies beyond a map's edges: the border colour, and the wrap modes along s and t.
struct Outside {
    border: vec4f,
    wrap: vec2u,
}

// One mip level of a map.
struct Level {
    number: i32,
    size: vec2f,
    outside: Outside,
}

// Every mip chain goes down to 1×1. OpenGL ES cannot be asked for the count.
fn last_level(map: texture_2d<f32>) -> f32 {
    let size = textureDimensions(map);
    return f32(firstLeadingBit(max(size.x, size.y)));
}

fn level_of(map: texture_2d<f32>, number: f32, outside: Outside) -> Level {
    let existing = u32(clamp(number, 0.0, last_level(map)));
    return Level(i32(existing), vec2f(max(textureDimensions(map) >> vec2u(existing), vec2u(1u))), outside);
}

// One texel, unfiltered, after wrapping its index.
fn fetch(map: texture_2d<f32>, level: Level, texel: vec2f) -> vec4f {
    let wrapped = vec2f(wrap(level.outside.wrap.x, texel.x, level.size.x), wrap(level.outside.wrap.y, texel.y, level.size.y));
    let stored = load_at_level(map, vec2i(max(wrapped, vec2f())), level.number);
    return select(stored, level.outside.border, min(wrapped.x, wrapped.y) < 0.0);
}

// weight · texel: one term of a filter's sum. The probe is told of both.
fn weighted_texel(map: texture_2d<f32>, level: Level, texel: vec2f, weight: f32) -> vec4f {
    let value = fetch(map, level, texel);
    if PROBE {
        if notes_texels {
            note(TOPIC_TEXEL, vec4f(stored_texel(MAP_COLOR, texel, level.size), f32(level.number), weight), value);
        }
    }
    return weight * value;
}
