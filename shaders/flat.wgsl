// The views that show a texture itself instead of the scene.

// Which part of the texture's plane the picture covers.
struct Sheet {
    corner: vec2f,
    size: vec2f,
    // How many mip levels the colour map has.
    levels: f32,
}

@group(0) @binding(40) var<uniform> sheet: Sheet;

// The background around the texture.
const DESK = vec3f(0.09, 0.1, 0.11);

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> Screen {
    let screen = fullscreen_triangle(corner);
    return Screen(screen.clip, sheet.corner + screen.at * sheet.size);
}

fn is_in_unit_square(st: vec2f) -> bool {
    return all(st >= vec2f()) && all(st < vec2f(1.0));
}

// Over a grey checker, so that what is see-through shows as such.
fn on_checker(texel: vec4f, pixel: vec2f) -> vec3f {
    let backdrop = as_data(vec3f(0.4 + 0.3 * fract(dot(floor(pixel / 8.0), vec2f(0.5)))));
    return mix(backdrop, texel.rgb, texel.a);
}

// The unit square is bright, and what the wrap modes make of the rest is dim.
@fragment
fn texture_space(screen: Screen) -> @location(0) vec4f {
    var color = as_data(vec3f(0.35));
    if HAS_COLOR_MAP {
        color = on_checker(read_map(color_map, as_stored(MAP_COLOR, lookup_at(screen.at)), sampling.border), screen.clip.xy);
    }
    return vec4f(mix(as_data(DESK), color, select(0.12, 0.8, is_in_unit_square(screen.at))), 1.0);
}

// The mip pyramid. Level 0 fills the unit square, and the others are stacked to its right, from the top down.
// Together they add ¼ + ¹⁄₁₆ + … = ⅓ to its area.
@fragment
fn pyramid(screen: Screen) -> @location(0) vec4f {
    let level = select(0.0, ceil(-log2(max(screen.at.y, 1e-9))), screen.at.x >= 1.0);
    let st = select(screen.at, (screen.at - vec2f(1.0, 0.0)) * exp2(level) - vec2f(0.0, 1.0), level > 0.0);
    if HAS_COLOR_MAP {
        if is_in_unit_square(st) && level < sheet.levels {
            let shown = level_of(color_map, level, Outside());
            return vec4f(on_checker(filter_nearest(color_map, shown, stored_place(MAP_COLOR, st)), screen.clip.xy), 1.0);
        }
    }
    return vec4f(as_data(DESK), 1.0);
}

// The first light's shadow map, or a point light's six in two rows. Nearer is brighter.
@fragment
fn depth_map(screen: Screen) -> @location(0) vec4f {
    if SHADOWS == SHADOWS_MAP {
        let light = world.lights[0];
        let tiles = select(vec2f(1.0), vec2f(3.0, 2.0), is_among(CUBE_SHADOWS, 0u));
        let place = vec2f(screen.at.x, 1.0 - screen.at.y) * tiles;
        let face = i32(place.x) * 2 + i32(place.y);
        if is_in_unit_square(screen.at) {
            let depth = textureLoad(depth_values, vec2i(fract(place) * shadows.resolution), face, 0).r;
            let nearness = select(depth, 1.0 - light.shadow_depth / max(depth, 1e-9) / light.reach, is_among(POSITIONAL_LIGHTS, 0u));
            return vec4f(as_data(vec3f(saturate(nearness))), 1.0);
        }
    }
    return vec4f(as_data(DESK), 1.0);
}
