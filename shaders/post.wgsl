// Full-screen passes: presenting the picture, comparing or averaging two, and prefiltering a cube map's next level.

struct Blend {
    // From a place on a cube's face to its direction in the world.
    to_world: mat4x4f,
    are_srgb: vec2f,
    share: f32,
    // The tangent of the angle to blur over.
    spread: f32,
}

@group(0) @binding(40) var<uniform> blend: Blend;
@group(0) @binding(41) var picture: texture_2d<f32>;
@group(0) @binding(42) var second_picture: texture_2d<f32>;
@group(0) @binding(48) var face_of: texture_cube<f32>;

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> Screen {
    return fullscreen_triangle(corner);
}

fn color_under(map: texture_2d<f32>, screen: Screen) -> vec3f {
    return textureSampleLevel(map, smooth_sampler, vec2f(screen.at.x, 1.0 - screen.at.y), 0.0).rgb;
}

// From linear light to sRGB: the inverse of `decode_srgb`.
fn encode_srgb(light: vec3f) -> vec3f {
    return select(1.055 * pow(light, vec3f(1.0 / 2.4)) - 0.055, light * 12.92, light <= vec3f(0.0031308));
}

// Where only one of the picture and the window is sRGB, this undoes what reading or writing does.
@fragment
fn present(screen: Screen) -> @location(0) vec4f {
    var color = color_under(picture, screen);
    if ENCODES_SRGB {
        color = encode_srgb(color);
    }
    if DECODES_SRGB {
        color = decode_srgb(color);
    }
    return vec4f(color, 1.0);
}

// Both sides of a comparison, as stored values.
fn sides(screen: Screen) -> mat2x3f {
    let first = color_under(picture, screen);
    let second = color_under(second_picture, screen);
    return mat2x3f(select(first, encode_srgb(first), blend.are_srgb.x > 0.0), select(second, encode_srgb(second), blend.are_srgb.y > 0.0));
}

@fragment
fn split(screen: Screen) -> @location(0) vec4f {
    return vec4f(sides(screen) * select(vec2f(0.0, 1.0), vec2f(1.0, 0.0), screen.at.x < blend.share), 1.0);
}

// |first − second|, times 4 to make it visible.
@fragment
fn difference(screen: Screen) -> @location(0) vec4f {
    return vec4f(abs(sides(screen) * vec2f(4.0, -4.0)), 1.0);
}

// A running mean: the nth sample gets a share of 1/n.
@fragment
fn blended(screen: Screen) -> @location(0) vec4f {
    let pixel = vec2i(screen.clip.xy);
    return mix(textureLoad(picture, pixel, 0), textureLoad(second_picture, pixel, 0), blend.share);
}

// Prefilters one mip level of a cube map: the mean of 12 taps of the level above, over a disc as wide as the specular
// lobe of this level's roughness.
@fragment
fn shrink(screen: Screen) -> @location(0) vec4f {
    let around = orthonormal_basis(normalize(rotation_of(blend.to_world) * vec3f(screen.at * 2.0 - 1.0, -1.0)));
    var sum = vec4f();
    for (var tap = 0; tap < 12; tap++) {
        let direction = around * vec3f(blend.spread * vogel_disc(tap, 12.0, vec2f()), 1.0);
        sum += textureSampleLevel(face_of, smooth_sampler, cube_direction(direction), 0.0);
    }
    return sum / 12.0;
}

// A mip level of a picture. Four bilinear taps cover 4×4 texels of the level above, which is smoother than a box of 2×2.
@fragment
fn halve(screen: Screen) -> @location(0) vec4f {
    let st = vec2f(screen.at.x, 1.0 - screen.at.y);
    let reach = 0.375 * abs(vec2f(dpdx(st.x), dpdy(st.y)));
    var sum = vec4f();
    for (var tap = 0; tap < 4; tap++) {
        sum += textureSampleLevel(picture, smooth_sampler, st + (vec2f(vec2i(tap & 1, tap >> 1u)) * 2.0 - 1.0) * reach, 0.0);
    }
    return sum / 4.0;
}
