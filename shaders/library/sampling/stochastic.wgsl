// Stochastic texture filtering (Pharr, Wronski, Salvi and Fajardo 2024). A filter is a weighted mean of texels, so one
// texel that is picked with the chance of its weight has that same mean. Each texel is then shaded by itself, and the
// mean is taken of the results. That differs wherever shading is not linear, as in a highlight. One frame is noisy.

// Four random numbers in [0, 1). All of a pixel's maps share them, so that they read the same place.
var<private> pixel_random: vec4f = vec4f(0.5);

// 1/g, 1/g², 1/g³ and 1/g⁴, where g⁵ = g + 1: steps that spread a pixel's samples evenly (Roberts 2018).
const R4_STEPS = vec4f(0.8566749, 0.7338919, 0.6287067, 0.5385973);

fn seed_pixel_random(pixel: vec2f) {
    let bits = pcg_hash(pcg_hash(u32(pixel.x)) + u32(pixel.y));
    pixel_random = fract(unpack4x8unorm(bits) + f32(camera.sample + 1u) * R4_STEPS);
}

// Picks a place along the footprint, one of two mip levels, and one of four texels. Rounding x + ξ down, for a random ξ,
// gives each whole number beside x with the chance of its linear weight.
fn sample_stochastic(map: texture_2d<f32>, at: Lookup, outside: Outside) -> vec4f {
    let size = vec2f(textureDimensions(map));
    var st = at.st;
    var lod = level_of_detail(at, size);
    if KERNEL != KERNEL_ROUND {
        let ellipse = footprint(at, size);
        let width = ellipse.major / anisotropy_ratio(ellipse);
        st += ellipse.axis / size * (ellipse.major - width) * (pixel_random.w - 0.5);
        lod = log2(width);
    }
    let level = level_of(map, select(floor(bias_and_clamp(lod) + pixel_random.z), 0.0, LEVELS == LEVELS_NONE), outside);
    return weighted_texel(map, level, floor(st * level.size - 0.5 + pixel_random.xy), 1.0);
}
