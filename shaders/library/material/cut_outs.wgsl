// Cut-outs with soft or fine edges that need no sorting.

// A number from 0 to 1 for each cell of a grid that is fixed to the object and has 2^level cells a unit.
fn cell_hash(position: vec3f, level: f32) -> f32 {
    // The quarter keeps a face that lies on a cell's wall from flickering.
    return gradient(vec3i(floor(position * exp2(level) + 0.25)) + 97 * i32(level)).x / 2.0 + 0.5;
}

// Hashed alpha testing (Wyman and McGuire 2017): if the cutoff is uniformly random, the chance of passing is the opacity
// itself. Its cells are as large as the pixel's longer side and fixed to the object, so that the noise moves with it. Two
// grids are blended between one size and the next, and the distribution function of that blend makes it uniform again.
fn hashed_cutoff(position: vec3f) -> f32 {
    let steps = steps_of(position, mat2x3f());
    let level = -log2(max(max(length(steps[0]), length(steps[1])), 1e-9));
    let blend = mix(cell_hash(position, floor(level)), cell_hash(position, floor(level) + 1.0), fract(level));
    let lesser = clamp(min(fract(level), 1.0 - fract(level)), 1e-4, 0.5);
    let from_end = min(blend, 1.0 - blend);
    let tail = select((from_end - lesser / 2.0) / (1.0 - lesser), from_end * from_end / (2.0 * lesser * (1.0 - lesser)), from_end < lesser);
    return max(select(1.0 - tail, tail, blend < 0.5), 1e-6);
}

const SAMPLES_A_PIXEL = $SAMPLES_A_PIXEL;

// Alpha to coverage: the hardware keeps that share of the pixel's MSAA samples. Four samples give only five levels, so
// the opacity is rounded up or down at random, which keeps its mean.
fn covered_share(opacity: f32, pixel: vec2f) -> f32 {
    return floor(saturate(opacity) * SAMPLES_A_PIXEL + 0.999 * fract(dot(pixel, R2_STEPS))) / SAMPLES_A_PIXEL;
}

// The distance that 0 and 1 stand for, as a share of the longer side.
const FIELD_SPREAD = $FIELD_SPREAD;

// A distance field (Green 2007) stores how far each texel is inside the edge. Distance changes linearly across a straight
// edge, so bilinear filtering puts it in the right place between texels. Corners are rounded, and what is thinner than a
// texel is lost. This is the share of the pixel that lies within `margin` of the shape.
fn field_coverage(point: Point, margin: f32) -> f32 {
    let stored = read_copies(MAP_OPACITY, opacity_map, map_sampler, point, point.at, vec4f()).r;
    let size = vec2f(textureDimensions(opacity_map));
    let pixel = max(length(point.at.dx * size), length(point.at.dy * size)) / max(size.x, size.y);
    return saturate(((2.0 * stored - 1.0) * FIELD_SPREAD + margin) / clamp(pixel, 1e-7, FIELD_SPREAD) + 0.5);
}
