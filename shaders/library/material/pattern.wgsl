// Procedural textures: a number from 0 to 1 for every point, which picks between two colours.
// They have no mip levels, so they alias in the distance unless they filter themselves.

struct Procedural {
    dark: vec3f,
    frequency: f32,
    light: vec3f,
    octaves: u32,
    gain: f32,
    lacunarity: f32,
    distortion: f32,
}

@group(0) @binding(5) var<uniform> procedural: Procedural;
@group(0) @binding(6) var pattern_volume: texture_3d<f32>;
@group(0) @binding(7) var smooth_sampler: sampler;

// The pixel's width along each of the pattern's axes.
fn pixel_span(point: vec3f) -> vec3f {
    let steps = steps_of(point, mat2x3f());
    return max(sqrt(steps[0] * steps[0] + steps[1] * steps[1]), vec3f(1e-3));
}

// The mean over the pixel of a wave that is 1 in even cells and −1 in odd ones. Its integral is a triangle wave, so the
// mean is the difference of two values of that, over the pixel's width.
fn mean_square_wave(point: vec3f) -> vec3f {
    let span = pixel_span(point);
    return 2.0 * (abs(fract((point - span / 2.0) / 2.0) - 0.5) - abs(fract((point + span / 2.0) / 2.0) - 0.5)) / span;
}

// How much is left of an octave of noise whose cells a pixel spans this many of. Its features are one to two cells wide,
// so a pixel that wide sees only their mean. The two limits are chosen by eye.
fn unblurred_share(cells: f32) -> f32 {
    return 1.0 - smoothstep(0.3, 1.3, cells);
}

fn cells_a_pixel(point: vec3f) -> f32 {
    let span = pixel_span(point);
    return max(span.x, max(span.y, span.z));
}

// One octave, faded to its mean where it is too fine to be seen.
fn band_limited_noise(point: vec3f) -> f32 {
    if FILTERED_PATTERN {
        return noise(point) * unblurred_share(cells_a_pixel(point));
    }
    return noise(point);
}

// About the mean of |noise|.
const MEAN_CREASE = 0.18;

// Fractional Brownian motion (fBm): Σ gain^i · noise(lacunarity^i · p), over the sum of the weights.
// Turbulence (Perlin 1985) sums |noise| instead, which has creases.
fn octave_sum(point: vec3f, creased: bool) -> f32 {
    var sum = 0.0;
    var weights = 0.0;
    var weight = 1.0;
    var scaled = point;
    var cells = 0.0;
    if FILTERED_PATTERN {
        cells = cells_a_pixel(point);
    }
    for (var octave = 0u; octave < loop_count(procedural.octaves, point.x); octave++) {
        let value = noise(scaled);
        sum += weight * mix(select(0.0, MEAN_CREASE, creased), select(value, abs(value), creased), unblurred_share(cells));
        weights += weight;
        weight *= procedural.gain;
        scaled *= procedural.lacunarity;
        cells *= procedural.lacunarity;
    }
    return sum / weights;
}

// No pattern.
fn pattern_none(point: vec3f) -> f32 {
    return 1.0;
}

// The parity of ⌊x⌋ + ⌊y⌋ + ⌊z⌋. The 0.001 keeps a face that lies on a cell's wall from flickering.
// It is a product of three square waves, and so its mean over a box is the product of their means.
fn pattern_checker(point: vec3f) -> f32 {
    if FILTERED_PATTERN {
        let waves = mean_square_wave(point + 0.001);
        return 0.5 - 0.5 * waves.x * waves.y * waves.z;
    }
    return 2.0 * fract(dot(floor(point + 0.001), vec3f(0.5)));
}

// The parity of ⌊x⌋, with the checker's offset.
fn pattern_stripes(point: vec3f) -> f32 {
    if FILTERED_PATTERN {
        return 0.5 - 0.5 * mean_square_wave(point + 0.001).x;
    }
    return 2.0 * fract(floor(point.x + 0.001) / 2.0);
}

// One octave of noise, centred on mid-grey.
fn pattern_noise(point: vec3f) -> f32 {
    return 0.5 + band_limited_noise(point);
}

// fBm, centred on mid-grey. Averaging octaves lowers the contrast; the 1.4, chosen by eye, restores it.
fn pattern_fractal(point: vec3f) -> f32 {
    return 0.5 + 1.4 * octave_sum(point, false);
}

// Turbulence, times a factor chosen by eye to fill the range from 0 to 1.
fn pattern_turbulence(point: vec3f) -> f32 {
    return 3.0 * octave_sum(point, true);
}

// Growth rings around the Z axis that darken through each year, bent by noise, with fibres along the trunk.
// The numbers are chosen by eye.
fn pattern_wood(point: vec3f) -> f32 {
    let radius = length(point.xy) + procedural.distortion * octave_sum(point * vec3f(0.35, 0.35, 0.1), false);
    let year = fract(2.0 * radius);
    let late_wood = year * year * year * min(8.0 * (1.0 - year), 1.0);
    return 0.85 - 1.1 * late_wood + 0.35 * band_limited_noise(point * vec3f(14.0, 14.0, 0.8));
}

// A sine wave whose phase is perturbed by turbulence (Perlin 1985); its zeros are the veins. The numbers are
// chosen by eye.
fn pattern_marble(point: vec3f) -> f32 {
    let phase = 0.3 * point.x + 0.15 * point.y + 4.0 * procedural.distortion * octave_sum(0.4 * point, true);
    return sqrt(abs(sin(PI * phase)));
}

// In three dimensions this is a solid texture: it fills object space, so it needs no coordinates and has no seams.
fn pattern_color(position: vec3f, st: vec2f) -> vec3f {
    var value: f32;
    if STORED_PATTERN {
        value = textureSampleLevel(pattern_volume, smooth_sampler, within_bounds(position), 0.0).r;
    } else {
        let point = select(vec3f(st.x, select(0.0, st.y, DIMENSIONS == 2u), 0.0), position, DIMENSIONS == 3u);
        value = saturate(pattern_$PATTERN(point * procedural.frequency));
    }
    return mix(procedural.dark, procedural.light, value);
}

@group(0) @binding(64) var volume_sampler: sampler;

// A 3D map fills the mesh's box. It takes a pattern's place, and its binding. Trilinear filtering here blends the
// eight nearest texels in each of two mip levels.
fn volume_color(position: vec3f) -> vec4f {
    let within = within_bounds(position);
    let size = vec3f(textureDimensions(pattern_volume));
    let steps = steps_of(within, mat2x3f());
    let rho = max(length(steps[0] * size), length(steps[1] * size));
    return textureSampleLevel(pattern_volume, volume_sampler, within, log2(max(rho, 1e-9)));
}
