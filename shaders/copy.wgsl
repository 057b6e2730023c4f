// Draws one texture over another: the picture into the window, or a mip level into the next.

@group(0) @binding(40) var picture: texture_2d<f32>;
@group(0) @binding(41) var face_of: texture_cube<f32>;

struct Face {
    // From a place on the face to its direction in the world.
    to_world: mat4x4f,
    // The tangent of the angle to blur over.
    spread: f32,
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

// Averages a disc of the level above, as wide as the lobe of the roughness that this level stands for.
@fragment
fn shrink(screen: Screen) -> @location(0) vec4f {
    let around = axes_around(normalize(rotation_of(face.to_world) * vec3f(screen.at * 2.0 - 1.0, -1.0)));
    var sum = vec4f();
    for (var tap = 0; tap < 12; tap++) {
        let direction = around * vec3f(face.spread * disc_point(tap, 12.0, vec2f()), 1.0);
        sum += textureSampleLevel(face_of, smooth_sampler, cube_direction(direction), 0.0);
    }
    return sum / 12.0;
}
