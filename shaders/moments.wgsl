// For variance shadow maps: the means of depth and of depth² over a square, taken across and then down.

struct Blur {
    layer: i32,
    // In texels to each side.
    reach: u32,
    // As `linear_depth` takes it.
    near: f32,
}

@group(0) @binding(40) var<uniform> blur: Blur;

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> Screen {
    return fullscreen_triangle(corner);
}

@fragment
fn across(screen: Screen) -> @location(0) vec2u {
    let taps = 2u * blur.reach + 1u;
    var sum = vec2f();
    for (var tap = 0u; tap < loop_count(taps, screen.clip.x); tap++) {
        let texel = vec2i(screen.clip.xy) + vec2i(i32(tap) - i32(blur.reach), 0);
        let stored = textureLoad(depth_values, clamp(texel, vec2i(), vec2i(textureDimensions(depth_values)) - 1), blur.layer, 0).r;
        let depth = linear_depth(stored, blur.near);
        sum += vec2f(depth, depth * depth);
    }
    return bitcast<vec2u>(sum / f32(taps));
}

@fragment
fn down(screen: Screen) -> @location(0) vec2u {
    let taps = 2u * blur.reach + 1u;
    var sum = vec2f();
    for (var tap = 0u; tap < loop_count(taps, screen.clip.x); tap++) {
        sum += moments_at(floor(screen.clip.xy) + vec2f(0.0, f32(tap) - f32(blur.reach)), 0);
    }
    return bitcast<vec2u>(sum / f32(taps));
}
