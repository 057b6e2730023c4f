// Variance shadow maps (Donnelly and Lauritzen 2006). The map holds the means of depth and of depth², which can be blurred
// and filtered like any colour, so a wide edge costs a pixel no more than a sharp one.

// The floats' bits, since not every device can draw into floats or filter them.
@group(0) @binding(67) var moment_maps: texture_2d_array<u32>;

// Where the depths are all equal, rounding would otherwise decide.
const LEAST_VARIANCE = 2e-7;

// From a stored depth to a distance from 0 to 1. `near` is 0 for a directional light, whose depths are linear already.
fn linear_depth(stored: f32, near: f32) -> f32 {
    return select(1.0 - stored, min(near / max(stored, 1e-30), 1.0), near > 0.0);
}

fn moments_at(texel: vec2f, layer: i32) -> vec2f {
    let within = clamp(vec2i(texel), vec2i(), vec2i(textureDimensions(moment_maps)) - 1);
    return bitcast<vec2f>(textureLoad(moment_maps, within, layer, 0).xy);
}

// With the mean μ and the variance σ² of the depths round it, Chebyshev's inequality bounds the share of them that lie
// beyond the point's own depth t, and so let the light through:
//
//     lit ≤ σ² / (σ² + (t − μ)²)
//
// That is exact for one caster before a flat receiver. Where one caster's edge falls on another, σ is large although all
// is dark, and light leaks through.
fn edge_variance(index: u32, receiver: Receiver, pixel: vec2f) -> f32 {
    let point = receiver.at * shadows.resolution - 0.5;
    let corner = floor(point);
    let above = mix(moments_at(corner, receiver.layer), moments_at(corner + vec2f(1.0, 0.0), receiver.layer), fract(point.x));
    let below = mix(moments_at(corner + vec2f(0.0, 1.0), receiver.layer), moments_at(corner + 1.0, receiver.layer), fract(point.x));
    let moments = mix(above, below, fract(point.y));

    let light = world.lights[index];
    let near = select(0.0, light.shadow_depth / light.reach, is_among(POSITIONAL_LIGHTS, index));
    let gap = max(linear_depth(max(receiver.depth, 0.0), near) - moments.x, 0.0);
    let variance = max(moments.y - moments.x * moments.x, LEAST_VARIANCE);
    let bound = variance / (variance + gap * gap);
    return saturate((bound - shadows.leak_cutoff) / (1.0 - shadows.leak_cutoff));
}
