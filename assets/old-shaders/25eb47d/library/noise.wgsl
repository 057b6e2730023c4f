// Perlin's gradient noise. Each lattice point has a random slope and the value 0; between the points, their
// ramps are blended. So the noise has features of one size only.

fn gradient(cell: vec3i) -> vec3f {
    let scrambled = bitcast<vec3u>(cell) * vec3u(0x9E3779B1u, 0x85EBCA77u, 0xC2B2AE3Du);
    var bits = scrambled.x ^ scrambled.y ^ scrambled.z ^ 0x27D4EB2Fu;
    bits = (bits ^ (bits >> 15u)) * 0x2C1B3C6Du;
    bits = (bits ^ (bits >> 13u)) * 0x297A2D39u;
    bits ^= bits >> 16u;
    return vec3f(vec3u(bits, bits >> 10u, bits >> 20u) & vec3u(1023u)) / 1023.0 * 2.0 - 1.0;
}

// 6u⁵ − 15u⁴ + 10u³ has no slope and no curvature at its ends, so the lattice does not show in lighting.
fn fade(u: f32) -> f32 {
    return u * u * u * (u * (u * 6.0 - 15.0) + 10.0);
}

fn ramp(point: vec3f, corner: vec3f) -> f32 {
    return dot(gradient(vec3i(corner)), point - corner);
}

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
