// The sampler, written out from single texels. Texel i covers i to i + 1, so its centre is at i + ½.

// The texel that the point is in.
fn filter_nearest(map: texture_2d<f32>, level: Level, st: vec2f) -> vec4f {
    return share_of(map, level, floor(st * level.size), 1.0);
}

fn blend_four(map: texture_2d<f32>, level: Level, corner: vec2f, weight: vec2f) -> vec4f {
    let rest = 1.0 - weight;
    return share_of(map, level, corner, rest.x * rest.y)
        + share_of(map, level, corner + vec2f(1.0, 0.0), weight.x * rest.y)
        + share_of(map, level, corner + vec2f(0.0, 1.0), rest.x * weight.y)
        + share_of(map, level, corner + vec2f(1.0, 1.0), weight.x * weight.y);
}

// Bilinear: the four nearest centres, weighted (1 − u)(1 − v), u(1 − v), (1 − u)v and uv.
// The slope jumps at every centre, which the eye sees as creases.
fn filter_linear(map: texture_2d<f32>, level: Level, st: vec2f) -> vec4f {
    let point = st * level.size - 0.5;
    return blend_four(map, level, floor(point), fract(point));
}

// The same four with u replaced by 3u² − 2u³, whose slope is 0 at both ends: no creases, but soft blocks.
fn filter_hermite(map: texture_2d<f32>, level: Level, st: vec2f) -> vec4f {
    let point = st * level.size - 0.5;
    let u = fract(point);
    return blend_four(map, level, floor(point), u * u * (3.0 - 2.0 * u));
}

// No mipmaps: however many texels the pixel covers, at most four are read. The rest is aliasing.
fn levels_none(map: texture_2d<f32>, st: vec2f, lod: f32, outside: Outside) -> vec4f {
    return filter_$MIN(map, level_of(map, 0.0, outside), st);
}

// λ is rounded, not truncated. Sharpness jumps where the level changes.
fn levels_nearest(map: texture_2d<f32>, st: vec2f, lod: f32, outside: Outside) -> vec4f {
    return filter_$MIN(map, level_of(map, ceil(lod - 0.5), outside), st);
}

// The levels on both sides of λ, blended by its fraction.
fn levels_linear(map: texture_2d<f32>, st: vec2f, lod: f32, outside: Outside) -> vec4f {
    let finer = level_of(map, floor(lod), outside);
    let coarser = level_of(map, floor(lod) + 1.0, outside);
    return weighted(note_count, filter_$MIN(map, finer, st), 1.0 - fract(lod))
        + weighted(note_count, filter_$MIN(map, coarser, st), fract(lod));
}

fn magnified(map: texture_2d<f32>, st: vec2f, outside: Outside) -> vec4f {
    return filter_$MAG(map, level_of(map, 0.0, outside), st);
}

// OpenGL's sampler, which takes every footprint to be round.
fn sample_round(map: texture_2d<f32>, at: Lookup, outside: Outside) -> vec4f {
    let lod = adjusted(level_of_detail(at, vec2f(textureDimensions(map))));
    if lod <= 0.0 {
        return magnified(map, at.st, outside);
    }
    return levels_$LEVELS(map, at.st, lod, outside);
}
