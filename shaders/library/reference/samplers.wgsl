// The reference's uniforms, and its sampler: the source of each path's random numbers.

struct Tracing {
    // `world.ambient` is black in the reference, since rays gather this instead.
    ambient: vec3f,
    sample: u32,
    // The index of the path vertex that this round shades, from 0.
    round: u32,
    // The light whose shadow rays are being traced, from 1; or else 0.
    light: u32,
    // The number of the part that is being drawn, as in `TriangleHit.part`.
    part: u32,
    bounces: u32,
    // How far from a surface a ray starts, so that rounding cannot make it hit that surface.
    ray_offset: f32,
    // 1 in the last round, whose rays are not traced but taken to escape.
    is_last: f32,
    // The probability that a wide lobe samples the sky's distribution instead of its own.
    sky_probability: f32,
    // The depth of a fullscreen draw. Testing it against the pixel mask selects the draw's pixels.
    mask_depth: f32,
}

@group(0) @binding(49) var<uniform> tracing: Tracing;

// The sampler's dimensions, one for each random decision. Each light and each blended triangle adds its own offset.
const DIMENSION_LOBE = 0u;
const DIMENSION_FRESNEL = 1u;
const DIMENSION_ROULETTE = 2u;
const DIMENSION_LIGHT = 3u;
const DIMENSION_MASKING = 11u;
const DIMENSION_COAT = 12u;
const DIMENSION_TRANSMISSION = 13u;
const DIMENSION_GLASS_FACET = 14u;
const DIMENSION_OPACITY = 16u;

// One step and the output permutation of the PCG generator (O'Neill 2014), whose constants these are.
fn pcg_hash(value: u32) -> u32 {
    let state = value * 747796405u + 2891336453u;
    let word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

// Owen scrambling of a fraction whose digits are given from the lowest bit up: each is flipped by a hash of those
// before it. The multipliers are Laine and Karras's (2011).
fn owen_scrambled(digits: u32, seed: u32) -> u32 {
    var bits = digits + seed;
    bits ^= bits * 0x6c50b47cu;
    bits ^= bits * 0xb82f1e52u;
    bits ^= bits * 0xc7afe638u;
    bits ^= bits * 0x8d22f6e6u;
    return reverseBits(bits);
}

// The digits of Sobol's second dimension: Pascal's triangle, modulo 2, times those of the index.
fn sobol_digits(index: u32) -> u32 {
    var bits = index;
    bits ^= (bits >> 1u) & 0x55555555u;
    bits ^= (bits >> 2u) & 0x33333333u;
    bits ^= (bits >> 4u) & 0x0f0f0f0fu;
    bits ^= (bits >> 8u) & 0x00ff00ffu;
    return bits ^ (bits >> 16u);
}

// A sample in [0, 1)² from a shuffled, Owen-scrambled Sobol sequence (Burley 2020). A pixel's samples are stratified,
// and independent of those of any other pixel, round or dimension.
fn get_2d(pixel: vec2f, dimension: u32) -> vec2f {
    let seed = pcg_hash(pcg_hash(u32(pixel.x) + (u32(pixel.y) << 16u)) + dimension * 64u + tracing.round);
    let index = owen_scrambled(reverseBits(tracing.sample), seed);
    let second_seed = pcg_hash(seed);
    let point = vec2u(owen_scrambled(index, second_seed), owen_scrambled(sobol_digits(index), pcg_hash(second_seed)));
    return vec2f(point >> vec2u(8u)) / 16777216.0;
}

fn get_1d(pixel: vec2f, dimension: u32) -> f32 {
    return get_2d(pixel, dimension).x;
}

// The unit vector with cos θ = `cosine` from the Z axis, and azimuth φ = 2π · `turn`.
fn spherical_direction(cosine: f32, turn: f32) -> vec3f {
    return vec3f(vec2f(cos(2.0 * PI * turn), sin(2.0 * PI * turn)) * sqrt(max(1.0 - cosine * cosine, 0.0)), cosine);
}
