// Cubic filters: 4×4 texels, each weighted by a cubic of its distance along s times the same along t. In each function
// u is how far the point lies past the second of four texel centres.

// The cubic B-spline. Its weights are never negative and its curvature is continuous, but it does not pass through the
// texels, so it blurs.
fn b_spline(u: f32) -> vec4f {
    let v = 1.0 - u;
    return vec4f(v * v * v, 4.0 - u * u * (6.0 - 3.0 * u), 4.0 - v * v * (6.0 - 3.0 * v), u * u * u) / 6.0;
}

// Catmull-Rom passes through each texel with the slope between its neighbours, so it reproduces a ramp. Its outer
// weights are negative, which sharpens an edge and puts a halo beside it.
fn catmull_rom(u: f32) -> vec4f {
    let v = 1.0 - u;
    return vec4f(-u * v * v, 2.0 - u * u * (5.0 - 3.0 * u), 2.0 - v * v * (5.0 - 3.0 * v), -v * u * u) / 2.0;
}

// The weighted sum of four texels in a row, from `first` on.
fn blend_row(map: texture_2d<f32>, level: Level, first: vec2f, weights: vec4f) -> vec4f {
    return weighted_texel(map, level, first, weights.x)
        + weighted_texel(map, level, first + vec2f(1.0, 0.0), weights.y)
        + weighted_texel(map, level, first + vec2f(2.0, 0.0), weights.z)
        + weighted_texel(map, level, first + vec2f(3.0, 0.0), weights.w);
}

// The weighted sum of the 4×4 texels from `corner` on.
fn blend_sixteen(map: texture_2d<f32>, level: Level, corner: vec2f, columns: vec4f, rows: vec4f) -> vec4f {
    return blend_row(map, level, corner, columns * rows.x)
        + blend_row(map, level, corner + vec2f(0.0, 1.0), columns * rows.y)
        + blend_row(map, level, corner + vec2f(0.0, 2.0), columns * rows.z)
        + blend_row(map, level, corner + vec2f(0.0, 3.0), columns * rows.w);
}

fn filter_bicubic(map: texture_2d<f32>, level: Level, st: vec2f) -> vec4f {
    let point = st * level.size - 0.5;
    return blend_sixteen(map, level, floor(point) - 1.0, b_spline(fract(point.x)), b_spline(fract(point.y)));
}

// A negative colour would darken whatever it is added to.
fn filter_catmull_rom(map: texture_2d<f32>, level: Level, st: vec2f) -> vec4f {
    let point = st * level.size - 0.5;
    let sum = blend_sixteen(map, level, floor(point) - 1.0, catmull_rom(fract(point.x)), catmull_rom(fract(point.y)));
    return max(sum, vec4f());
}

// The B-spline from four of the hardware's reads (Sigg and Hadwiger 2005). Two neighbours with the weights a and b are
// a + b times one linear read, taken b / (a + b) of the way between them. That needs weights of one sign.
fn bicubic_in_four_reads(map: texture_2d<f32>, hardware: sampler, st: vec2f) -> vec4f {
    let size = vec2f(textureDimensions(map));
    let point = st * size - 0.5;
    let columns = b_spline(fract(point.x));
    let rows = b_spline(fract(point.y));
    let far_share = vec2f(columns.z + columns.w, rows.z + rows.w);
    let near = (floor(point) - 0.5 + vec2f(columns.y, rows.y) / (1.0 - far_share)) / size;
    let far = (floor(point) + 1.5 + vec2f(columns.w, rows.w) / far_share) / size;
    let below = mix(textureSampleLevel(map, hardware, near, 0.0), textureSampleLevel(map, hardware, vec2f(far.x, near.y), 0.0), far_share.x);
    let above = mix(textureSampleLevel(map, hardware, vec2f(near.x, far.y), 0.0), textureSampleLevel(map, hardware, far, 0.0), far_share.x);
    return mix(below, above, far_share.y);
}
