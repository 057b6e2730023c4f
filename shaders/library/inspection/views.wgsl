// The finished colour, and the views of what goes into it.

// Everything that is known about a pixel.
struct Pixel {
    point: Point,
    surface: Surface,
    mirror: vec3f,
}

fn view_shaded(pixel: Pixel) -> vec3f {
    var surface = pixel.surface;
    if SPECULAR_ANTIALIASING == SPECULAR_ANTIALIASING_DERIVATIVES {
        surface.roughness = roughened(surface.roughness, surface.normal);
    }
    var color = noted(TOPIC_COMBINED, combine_$COMBINE(vec4f(lit_color(pixel.point, surface), 1.0), surface.texel).rgb);
    if REFLECTS {
        color = noted(TOPIC_REFLECTED, with_reflection(color, surface, pixel.mirror));
    }
    if FOG {
        color = noted(TOPIC_FOGGED, in_fog(color, surface.position));
    }
    return tone_mapped(color);
}

// A sequential colour scale for 0 to 1: from near black through purple, red and orange to pale yellow.
fn heat(share: f32) -> vec3f {
    let place = 4.0 * saturate(share);
    var color = mix(vec3f(0.04, 0.03, 0.1), vec3f(0.38, 0.1, 0.5), saturate(place));
    color = mix(color, vec3f(0.8, 0.2, 0.3), saturate(place - 1.0));
    color = mix(color, vec3f(0.98, 0.56, 0.08), saturate(place - 2.0));
    return as_data(mix(color, vec3f(0.99, 0.98, 0.7), saturate(place - 3.0)));
}

// A diverging colour scale: blue at −1, white at 0 and orange at 1.
fn diverging_color(value: f32) -> vec3f {
    return mix(vec3f(1.0), select(vec3f(0.15, 0.4, 0.9), vec3f(0.95, 0.45, 0.1), value > 0.0), saturate(abs(value)));
}

// The size of the colour map, or of whichever map there is instead.
fn shown_size() -> vec2f {
    if HAS_COLOR_MAP {
        return vec2f(textureDimensions(color_map));
    }
    if HAS_HEIGHT_MAP {
        return vec2f(textureDimensions(height_map));
    }
    return vec2f(256.0);
}

// The level of detail that the filter reads. Anisotropic filtering lowers it.
fn shown_lod(at: Lookup) -> f32 {
    if KERNEL == KERNEL_ROUND {
        return bias_and_clamp(level_of_detail(at, shown_size()));
    }
    let ellipse = footprint(at, shown_size());
    return bias_and_clamp(log2(ellipse.major / anisotropy_ratio(ellipse)));
}

fn view_coordinates(pixel: Pixel) -> vec3f {
    return as_data(vec3f(fract(pixel.point.at.st), 0.0));
}

fn level_hue(level: f32) -> vec3f {
    var hues = array(
        vec3f(1.0, 0.3, 0.3), vec3f(1.0, 0.6, 0.2), vec3f(1.0, 0.95, 0.25),
        vec3f(0.3, 0.9, 0.4), vec3f(0.25, 0.6, 1.0), vec3f(0.75, 0.4, 1.0),
        vec3f(1.0, 0.7, 0.85), vec3f(0.55, 0.33, 0.15), vec3f(0.0, 0.5, 0.5),
        vec3f(0.15, 0.15, 0.6), vec3f(0.5, 0.62, 0.0), vec3f(0.6, 1.0, 0.95),
        vec3f(0.55, 0.05, 0.25), vec3f(1.0), vec3f(0.1),
    );
    return hues[min(u32(level), 14u)];
}

// The last mip level that the filter can read, in the map that `shown_size` measures.
fn last_shown_level() -> f32 {
    let size = vec2u(shown_size());
    return select(f32(firstLeadingBit(max(size.x, size.y))), 0.0, LEVELS == LEVELS_NONE);
}

// One hue for each mip level that exists, and grey where the texture is magnified. A float picture gets λ itself.
fn view_lod(pixel: Pixel) -> vec3f {
    let lod = shown_lod(pixel.point.at);
    if STORES_FLOATS {
        return vec3f(lod);
    }
    let level = clamp(lod, 0.0, last_shown_level());
    let hue = mix(level_hue(floor(level)), level_hue(floor(level) + 1.0), fract(level));
    let is_magnified = level_of_detail(pixel.point.at, shown_size()) + sampling.lod_bias < -0.01 && lod <= 0.0;
    note_value(select(lod, level_of_detail(pixel.point.at, shown_size()) + sampling.lod_bias, is_magnified), level);
    return as_data(select(hue, vec3f(0.45), is_magnified));
}

// Blue where magnified and orange where minified, saturating at 3 levels, or 8 to 1.
fn view_magnification(pixel: Pixel) -> vec3f {
    let lod = level_of_detail(pixel.point.at, shown_size());
    note_value(lod, 0.0);
    return as_data(diverging_color(sign(lod) * sqrt(abs(lod) / 3.0)));
}

// The footprint's length over its width, on a log scale from 1 to 2⁴ = 16.
fn view_anisotropy(pixel: Pixel) -> vec3f {
    let ellipse = footprint(pixel.point.at, shown_size());
    note_value(ellipse.major / ellipse.minor, 0.0);
    return heat(log2(ellipse.major / ellipse.minor) / 4.0);
}

// 1 on the lines through whole numbers. They are a pixel wide, and fade out as their spacing falls from 5 pixels to 2.
fn grid_lines(place: vec2f, per_pixel: vec2f) -> f32 {
    let near = saturate(1.0 - abs(place - round(place)) / max(per_pixel, vec2f(1e-9))) * (1.0 - smoothstep(vec2f(0.2), vec2f(0.5), per_pixel));
    return max(near.x, near.y);
}

fn view_texel_grid(pixel: Pixel) -> vec3f {
    let at = pixel.point.at;
    let color = view_color(pixel);
    // Black lines, or grey ones on a dark texel.
    let ink = vec3f(select(0.0, 0.5, color.r + color.g + color.b < 0.15));
    return mix(color, ink, grid_lines(at.st * shown_size(), (abs(at.dx) + abs(at.dy)) * shown_size()));
}

// Texels per unit of length in the world: the root of the pixel's area in texels over its area on the surface. The hue
// runs through `density_range` on a log scale. A float picture gets the number itself.
fn view_texel_density(pixel: Pixel) -> vec3f {
    let frame = pixel.point.frame;
    let to_world = transpose(pixel.point.from_world);
    let normal = unit_or_zero(to_world * frame.normal);
    let area = abs(dot(cross(to_world * frame.s_gradient, to_world * frame.t_gradient), normal));
    let density = sqrt(area * shown_size().x * shown_size().y);
    if STORES_FLOATS {
        return vec3f(density);
    }
    var hues = array(
        vec3f(0.45, 0.2, 0.7), vec3f(0.15, 0.35, 0.95), vec3f(0.1, 0.8, 0.9), vec3f(0.2, 0.75, 0.25),
        vec3f(0.98, 0.9, 0.15), vec3f(0.9, 0.15, 0.1), vec3f(1.0),
    );
    note_value(density, 0.0);
    let ends = log2(output.density_range);
    let place = clamp(6.0 * (log2(max(density, 1e-9)) - ends.x) / (ends.y - ends.x), 0.0, 5.999);
    return as_data(mix(hues[u32(place)], hues[u32(place) + 1u], fract(place)));
}

// Forward mapping would loop over the texels and paint the pixel that each one's centre lands in. This finds the same
// picture from the pixel's side: the last texel, row by row, whose centre is in the pixel. Of a footprint that is wider
// than 16 texels, only the middle is searched.
fn view_forward_mapping(pixel: Pixel) -> vec3f {
    var color = vec3f();
    if HAS_COLOR_MAP {
        let at = placed(MAP_COLOR, pixel.point);
        let level = level_of(color_map, 0.0, outside_of(MAP_COLOR, sampling.border));
        let to_pixels = inverse_of(mat2x2f(at.dx * level.size, at.dy * level.size));
        let middle = at.st * level.size - 0.5;
        let reach = min((abs(at.dx) + abs(at.dy)) * level.size / 2.0, vec2f(8.0));
        let first = ceil(middle - reach);
        let count = vec2u(clamp(floor(middle + reach) - first + 1.0, vec2f(), vec2f(17.0)));
        for (var index = 0u; index < count.x * count.y; index++) {
            let texel = first + vec2f(vec2u(index % count.x, index / count.x));
            if all(abs(to_pixels * (texel - middle)) <= vec2f(0.5)) {
                color = fetch(color_map, level, stored_texel(MAP_COLOR, texel, level.size)).rgb;
            }
        }
    }
    return color;
}

fn view_color(pixel: Pixel) -> vec3f {
    return combine_$COMBINE(vec4f(pixel.surface.albedo, 1.0), pixel.surface.texel).rgb;
}

fn view_normal_map(pixel: Pixel) -> vec3f {
    if HAS_NORMAL_MAP {
        return as_data(read_normal(pixel.point.at) / 2.0 + 0.5);
    }
    return as_data(vec3f(0.5, 0.5, 1.0));
}

fn view_height(pixel: Pixel) -> vec3f {
    if HAS_HEIGHT_MAP {
        let at = as_stored(MAP_HEIGHT, pixel.point.at);
        return as_data(textureSampleGrad(height_map, height_sampler, at.st, at.dx, at.dy).rrr);
    }
    return vec3f(1.0);
}

fn view_roughness(pixel: Pixel) -> vec3f {
    return as_data(vec3f(select(pixel.surface.shininess / 256.0, pixel.surface.roughness, SHADING == SHADING_PBR)));
}

fn view_metalness(pixel: Pixel) -> vec3f {
    return as_data(vec3f(pixel.surface.metalness));
}

fn view_occlusion(pixel: Pixel) -> vec3f {
    return as_data(vec3f(pixel.surface.occlusion));
}

fn view_emission(pixel: Pixel) -> vec3f {
    return pixel.surface.emission;
}

fn view_specular(pixel: Pixel) -> vec3f {
    return select(pixel.surface.specular, f0_of(pixel.surface), SHADING == SHADING_PBR);
}

fn view_opacity(pixel: Pixel) -> vec3f {
    return as_data(vec3f(pixel.surface.opacity));
}

fn view_light_map(pixel: Pixel) -> vec3f {
    return pixel.surface.stored_light;
}

fn view_normals(pixel: Pixel) -> vec3f {
    return as_data(pixel.surface.normal / 2.0 + 0.5);
}

fn view_tangents(pixel: Pixel) -> vec3f {
    let frame = pixel.point.frame;
    let is_mirrored = dot(cross(frame.tangent, frame.bitangent), frame.normal) < 0.0;
    let tangent = unit_or_zero(rotation_of(object.to_world) * frame.tangent);
    note(TOPIC_VALUE, vec4f(tangent, f32(is_mirrored)), vec4f());
    return as_data((tangent / 2.0 + 0.5) * select(1.0, 0.5, is_mirrored));
}

// The hue is area distortion: the texel density against the mesh's mean, from half to double. The darkening is
// angle distortion: the ratio of the mapping's two singular values.
fn view_distortion(pixel: Pixel) -> vec3f {
    let frame = pixel.point.frame;
    let area = length(cross(frame.s_gradient, frame.t_gradient));
    let mean = abs(determinant(coordinate_transform())) / object.mean_density;
    // (ratio + 1/ratio) / 2, which the next line solves for the ratio.
    let angle = (dot(frame.s_gradient, frame.s_gradient) + dot(frame.t_gradient, frame.t_gradient)) / (2.0 * area);
    let ratio = angle + sqrt(max(angle * angle - 1.0, 0.0));
    note_value(area / mean, ratio);
    return as_data(diverging_color(log2(area / mean)) / (ratio * ratio));
}

// From 0 to 64 reads of the height map. A float picture gets the count itself.
fn view_height_reads(pixel: Pixel) -> vec3f {
    note_value(height_reads, 0.0);
    return select(heat(height_reads / 64.0), vec3f(height_reads), STORES_FLOATS);
}

// Magenta where a tracer gave up.
fn view_out_of_steps(pixel: Pixel) -> vec3f {
    note_value(f32(ran_out_of_steps), 0.0);
    return select(vec3f(view_color(pixel).g * 0.6), vec3f(1.0, 0.0, 1.0), ran_out_of_steps);
}

// How many times longer than wide a texel is among the directions round this one, from two short steps at right angles.
fn texel_stretch(direction: vec3f, cells: vec2f) -> f32 {
    let steps = orthonormal_basis(direction) * 1e-3;
    let st = place_$LAYOUT(direction).st;
    let dx = shorter(place_$LAYOUT(normalize(direction + steps[0])).st - st, st - place_$LAYOUT(normalize(direction - steps[0])).st);
    let dy = shorter(place_$LAYOUT(normalize(direction + steps[1])).st - st, st - place_$LAYOUT(normalize(direction - steps[1])).st);
    let ellipse = footprint(Lookup(st, dx, dy), cells);
    return ellipse.major / ellipse.minor;
}

// Texels per solid angle against the map's mean, from ¼ to 4 times, and darker where they are stretched: a sphere map
// has the same density everywhere, but is sheared without bound at its rim. The lines are a grid in the map's own
// coordinates, with about 400 cells in all.
fn view_reflection_density(pixel: Pixel) -> vec3f {
    if !REFLECTS {
        return vec3f(view_color(pixel).g * 0.3);
    }
    let direction = in_map_space(direction_$MIRROR_DIRECTION(pixel.surface.to_eye, pixel.surface.normal));
    let place = place_$LAYOUT(direction);
    var cells = vec2f(8.0);
    switch LAYOUT {
        case LAYOUT_LATLONG: { cells = vec2f(28.0, 14.0); }
        case LAYOUT_SPHERE: { cells = vec2f(20.0); }
        case LAYOUT_HEALPIX: { cells = vec2f(6.0); }
        default: {}
    }
    let lines = grid_lines(place.st * cells, fwidth(place.st * cells));
    let stretch = texel_stretch(direction, cells);
    note_value(place.density, stretch);
    return as_data(diverging_color(log2(place.density) / 2.0) * (1.0 - 0.8 * lines) / sqrt(stretch));
}
