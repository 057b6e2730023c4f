// Gradient noise (Perlin 1985). Each lattice point has a random gradient and the value 0; between the points, their
// linear ramps are blended. So the noise has features of one size only.

// Hashes a lattice point to a vector in [−1, 1]³, with 10 bits for each component. The multipliers are large odd
// numbers that only serve to scramble bits.
fn gradient(cell: vec3i) -> vec3f {
    let scrambled = bitcast<vec3u>(cell) * vec3u($NOISE_AXES);
    var bits = scrambled.x ^ scrambled.y ^ scrambled.z ^ $NOISE_SEED;
    bits = (bits ^ (bits >> 15u)) * $NOISE_FIRST_MIXER;
    bits = (bits ^ (bits >> 13u)) * $NOISE_SECOND_MIXER;
    bits ^= bits >> 16u;
    return vec3f(vec3u(bits, bits >> 10u, bits >> 20u) & vec3u(1023u)) / 1023.0 * 2.0 - 1.0;
}

// Perlin's (2002) quintic, 6u⁵ − 15u⁴ + 10u³. Its first and second derivatives are 0 at both ends, so the lattice
// does not show in lighting.
fn fade(u: f32) -> f32 {
    return u * u * u * (u * (u * 6.0 - 15.0) + 10.0);
}

// The linear function that is 0 at a lattice point and has that point's gradient.
fn ramp(point: vec3f, corner: vec3f) -> f32 {
    return dot(gradient(vec3i(corner)), point - corner);
}

// Blends the ramps of the two lattice points on either side along x. 2D noise blends two of these along y, and 3D
// noise two of those along z.
fn noise_1d(point: vec3f, corner: vec3f) -> f32 {
    return mix(ramp(point, corner), ramp(point, corner + vec3f(1.0, 0.0, 0.0)), fade(fract(point.x)));
}

fn noise_2d(point: vec3f, corner: vec3f) -> f32 {
    return mix(noise_1d(point, corner), noise_1d(point, corner + vec3f(0.0, 1.0, 0.0)), fade(fract(point.y)));
}

fn noise_3d(point: vec3f, corner: vec3f) -> f32 {
    return mix(noise_2d(point, corner), noise_2d(point, corner + vec3f(0.0, 0.0, 1.0)), fade(fract(point.z)));
}

fn noise(point: vec3f) -> f32 {
    switch DIMENSIONS {
        case 1u: { return noise_1d(point, floor(point)); }
        case 2u: { return noise_2d(point, floor(point)); }
        default: { return noise_3d(point, floor(point)); }
    }
}
