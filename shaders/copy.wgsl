// Draws one texture over another: the picture into the window, or a mip level into the next.

@group(0) @binding(40) var picture: texture_2d<f32>;
@group(0) @binding(41) var face_of: texture_cube<f32>;

struct Face {
    // From a place on the face to its direction in the world.
    to_world: mat4x4f,
}

@group(0) @binding(42) var<uniform> face: Face;

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> Screen {
    return cover_screen(corner);
}

// Where only one of the picture and the window is sRGB, this undoes what reading or writing does.
@fragment
fn present(screen: Screen) -> @location(0) vec4f {
    var color = textureSampleLevel(picture, smooth_sampler, vec2f(screen.at.x, 1.0 - screen.at.y), 0.0).rgb;
    if ENCODES_SRGB {
        color = select(1.055 * pow(color, vec3f(1.0 / 2.4)) - 0.055, color * 12.92, color <= vec3f(0.0031308));
    }
    if DECODES_SRGB {
        color = decode_srgb(color);
    }
    return vec4f(color, 1.0);
}

// Four taps round the texel, a little wider than a box, so that rough reflections do not look square.
@fragment
fn shrink(screen: Screen) -> @location(0) vec4f {
    let spread = 1.5 / f32(textureDimensions(face_of).x);
    var sum = vec4f();
    for (var tap = 0; tap < 4; tap++) {
        let on_face = screen.at * 2.0 - 1.0 + spread * (vec2f(vec2i(tap % 2, tap / 2)) * 2.0 - 1.0);
        sum += textureSampleLevel(face_of, smooth_sampler, cube_direction(rotation_of(face.to_world) * vec3f(on_face, -1.0)), 0.0);
    }
    return sum / 4.0;
}
