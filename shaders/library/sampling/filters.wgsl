// The hardware sampler's filters, written out from single texels. Texel i covers i to i + 1, so its centre is at i + ½.

// Nearest neighbour: the texel that the point is in. Magnified, texels show as blocks.
fn filter_nearest(map: texture_2d<f32>, level: Level, st: vec2f) -> vec4f {
    return weighted_texel(map, level, floor(st * level.size), 1.0);
}

// The weighted sum of the 2×2 texels from `corner` on. `weight` is the share of the second column and row.
fn blend_four(map: texture_2d<f32>, level: Level, corner: vec2f, weight: vec2f) -> vec4f {
    let rest = 1.0 - weight;
    return weighted_texel(map, level, corner, rest.x * rest.y)
        + weighted_texel(map, level, corner + vec2f(1.0, 0.0), weight.x * rest.y)
        + weighted_texel(map, level, corner + vec2f(0.0, 1.0), rest.x * weight.y)
        + weighted_texel(map, level, corner + vec2f(1.0, 1.0), weight.x * weight.y);
}

// Bilinear: the four nearest centres, weighted (1 − u)(1 − v), u(1 − v), (1 − u)v and uv.
// The slope jumps at every centre, which the eye sees as creases.
fn filter_linear(map: texture_2d<f32>, level: Level, st: vec2f) -> vec4f {
    let point = st * level.size - 0.5;
    return blend_four(map, level, floor(point), fract(point));
}

// The same four with u replaced by smoothstep, 3u² − 2u³, whose slope is 0 at both ends: no creases, but soft blocks.
fn filter_hermite(map: texture_2d<f32>, level: Level, st: vec2f) -> vec4f {
    let point = st * level.size - 0.5;
    let u = fract(point);
    return blend_four(map, level, floor(point), u * u * (3.0 - 2.0 * u));
}

// Pixel art: the mean of the texels' little squares over the pixel. That is bilinear with each blend squeezed into the
// width of one pixel. It is exact if the texture is upright on the screen, and a little soft if it is turned.
fn filter_pixel_art(map: texture_2d<f32>, level: Level, st: vec2f) -> vec4f {
    let point = st * level.size - 0.5;
    let width = clamp(pixel_extent * level.size, vec2f(1e-5), vec2f(1.0));
    return blend_four(map, level, floor(point), saturate((fract(point) - 0.5) / width + 0.5));
}

// No mipmaps: however many texels the pixel covers, at most four are read, so a minified texture aliases.
fn levels_none(map: texture_2d<f32>, st: vec2f, lod: f32, outside: Outside) -> vec4f {
    return filter_$MIN(map, level_of(map, 0.0, outside), st);
}

// The one mip level nearest to λ. Sharpness jumps where the level changes.
fn levels_nearest(map: texture_2d<f32>, st: vec2f, lod: f32, outside: Outside) -> vec4f {
    return filter_$MIN(map, level_of(map, ceil(lod - 0.5), outside), st);
}

// The mip levels on both sides of λ, blended by its fraction. With bilinear reads this is trilinear filtering
// (Williams 1983).
fn levels_linear(map: texture_2d<f32>, st: vec2f, lod: f32, outside: Outside) -> vec4f {
    let finer = level_of(map, floor(lod), outside);
    let coarser = level_of(map, floor(lod) + 1.0, outside);
    note_level_blend(finer, fract(lod));
    return mix(filter_$MIN(map, finer, st), filter_$MIN(map, coarser, st), fract(lod));
}

// Magnification always reads level 0.
fn magnified(map: texture_2d<f32>, st: vec2f, outside: Outside) -> vec4f {
    return filter_$MAG(map, level_of(map, 0.0, outside), st);
}

// Isotropic filtering, as OpenGL specifies it: every footprint is taken to be round, so one λ describes it.
fn sample_round(map: texture_2d<f32>, at: Lookup, outside: Outside) -> vec4f {
    let lod = bias_and_clamp(level_of_detail(at, vec2f(textureDimensions(map))));
    if lod <= 0.0 {
        return magnified(map, at.st, outside);
    }
    return levels_$LEVELS(map, at.st, lod, outside);
}
