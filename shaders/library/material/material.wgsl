// What the surface is like at a point: the material's numbers, each multiplied by its map.

struct Material {
    color: vec4f,
    specular: vec3f,
    shininess: f32,
    emission: vec3f,
    roughness: f32,
    blend_color: vec3f,
    metalness: f32,
    alpha_cutoff: f32,
    occlusion_strength: f32,
    // Factors on a normal map's red and green.
    normal_tilt: vec2f,
    glossiness: f32,
    opacity_strength: f32,
    detail_scale: f32,
    outline_width: f32,
    outline_color: vec3f,
}

@group(0) @binding(15) var<uniform> material: Material;
@group(0) @binding(16) var color_map: texture_2d<f32>;
@group(0) @binding(17) var roughness_map: texture_2d<f32>;
@group(0) @binding(18) var metalness_map: texture_2d<f32>;
@group(0) @binding(19) var specular_map: texture_2d<f32>;
@group(0) @binding(20) var shininess_map: texture_2d<f32>;
@group(0) @binding(21) var occlusion_map: texture_2d<f32>;
@group(0) @binding(22) var emission_map: texture_2d<f32>;
@group(0) @binding(23) var opacity_map: texture_2d<f32>;
@group(0) @binding(24) var light_map: texture_2d<f32>;
@group(0) @binding(66) var detail_color_map: texture_2d<f32>;

// Vectors are in the world.
struct Surface {
    position: vec3f,
    normal: vec3f,
    to_eye: vec3f,
    pixel: vec2f,
    // The colour texture alone, and the colour that is lit.
    texel: vec4f,
    albedo: vec3f,
    opacity: f32,
    specular: vec3f,
    shininess: f32,
    roughness: f32,
    metalness: f32,
    occlusion: f32,
    emission: vec3f,
    stored_light: vec3f,
}

// A 1D texture: one number picks a place in the map's middle row. It is kept half a texel or one pixel from the
// ends, so that filtering does not blend in the opposite end.
fn ramp_lookup(value: f32) -> Lookup {
    let at = lookup_at(vec2f(value, 0.5));
    let footprint = select(abs(at.dx.x) + abs(at.dy.x), 0.0, REFERENCE);
    let margin = min(max(0.5 / f32(textureDimensions(color_map).x), footprint), 0.5);
    return Lookup(vec2f(clamp(value, margin, 1.0 - margin), 0.5), at.dx, at.dy);
}

// The usual 2D lookup, at the point's texture coordinates.
fn color_by_coordinates(point: Point, normal: vec3f) -> Lookup {
    return placed(MAP_COLOR, point);
}

// A 1D lookup by height within the mesh's bounding box, like the tints of a relief map.
fn color_by_height(point: Point, normal: vec3f) -> Lookup {
    return ramp_lookup(within_bounds(point.position).y);
}

// A 1D lookup by n·l for the first light. A ramp with steps gives toon shading.
fn color_by_light(point: Point, normal: vec3f) -> Lookup {
    return ramp_lookup(dot(normal, towards(world.lights[0].place, point.world)));
}

fn read_color(point: Point, normal: vec3f) -> vec4f {
    var texel = vec4f(1.0);
    if HAS_COLOR_MAP {
        let at = color_by_$COLOR_BY(point, normal);
        if COPIES != COPIES_ONE && COLOR_BY == COLOR_BY_COORDINATES {
            note_strongest_copy(point, at);
            texel = read_copies(MAP_COLOR, color_map, color_sampler, point, at, sampling.border);
        } else {
            note_footprint(at);
            notes_texels = true;
            texel = read_through(color_map, color_sampler, as_stored(MAP_COLOR, at), outside_of(MAP_COLOR, sampling.border));
            notes_texels = false;
        }
        if CHANNELS <= CHANNELS_LUMINANCE_ALPHA {
            // Luminance, with the weights of Rec. 709.
            texel = vec4f(vec3f(dot(texel.rgb, vec3f(0.2126, 0.7152, 0.0722))), texel.a);
        }
        if CHANNELS == CHANNELS_LUMINANCE || CHANNELS == CHANNELS_RGB {
            texel.a = 1.0;
        }
        if MAPPING == MAPPING_PROJECTOR {
            texel = select(texel, sampling.border, is_behind_projector(point.position));
        }
    }
    if HAS_DETAIL_COLOR_MAP {
        // 128 of 255 is to change nothing.
        let detail = read_copies(MAP_DETAIL_COLOR, detail_color_map, map_sampler, point, point.at, vec4f(0.5));
        texel *= vec4f(detail.rgb * 255.0 / 128.0, 1.0);
    }
    if HAS_VOLUME_MAP {
        texel *= volume_color(point.position);
    }
    if PATTERN != PATTERN_NONE {
        texel *= vec4f(pattern_color(point.position, point.at.st), 1.0);
    }
    return texel;
}

fn read_opacity(point: Point, texel: vec4f) -> f32 {
    let opacity = combine_$COMBINE(material.color * point.color, texel).a;
    if DISTANCE_FIELD {
        return opacity * mix(1.0, field_coverage(point, material.outline_width), material.opacity_strength);
    }
    if HAS_OPACITY_MAP {
        return opacity * mix(1.0, read_copies(MAP_OPACITY, opacity_map, map_sampler, point, point.at, sampling.border.aaaa).r, material.opacity_strength);
    }
    return opacity;
}

// Whether to discard the fragment: its ray missed, or it fails the alpha test.
fn is_dropped(point: Point, opacity: f32) -> bool {
    if ALPHA == ALPHA_HASHED {
        return point.is_missed | (opacity < hashed_cutoff(point.position));
    }
    return point.is_missed || (ALPHA == ALPHA_MASK && opacity < material.alpha_cutoff);
}

// The same test for the passes that need no colour.
fn is_hole(point: Point) -> bool {
    var opacity = 1.0;
    if ALPHA != ALPHA_OPAQUE {
        opacity = read_opacity(point, read_color(point, world_normal(point.frame.normal, point.from_world)));
    }
    if CLEAR_IS_HOLE {
        return is_dropped(point, opacity) | is_clear(point);
    }
    return is_dropped(point, opacity);
}

fn read_surface(point: Point, pixel: vec2f) -> Surface {
    let white = vec4f(1.0);
    var surface: Surface;
    surface.position = point.world;
    surface.normal = world_normal(with_detail_normals(normal_$NORMALS(point), point), point.from_world);
    surface.to_eye = -unit_or_zero(point.world_sight);
    surface.pixel = pixel;
    surface.texel = read_color(point, surface.normal);
    surface.albedo = (select(white, material.color, TINTED) * point.color * select(white, surface.texel, COMBINE == COMBINE_DIFFUSE)).rgb;
    surface.opacity = read_opacity(point, surface.texel);
    if DISTANCE_FIELD {
        surface.albedo = mix(material.outline_color, surface.albedo, select(1.0, field_coverage(point, 0.0), material.outline_width > 0.0));
    }
    surface.specular = material.specular;
    surface.shininess = material.shininess;
    surface.roughness = material.roughness;
    surface.metalness = select(0.0, material.metalness, METALLIC);
    surface.occlusion = 1.0;
    surface.emission = select(vec3f(), material.emission, EMISSIVE);
    if HAS_SPECULAR_MAP {
        surface.specular *= read_placed(MAP_SPECULAR, specular_map, specular_sampler, point, white).rgb;
    }
    if HAS_SHININESS_MAP {
        surface.shininess = max(surface.shininess * read_copies(MAP_SHININESS, shininess_map, map_sampler, point, point.at, white).r, 1.0);
    }
    if HAS_ROUGHNESS_MAP {
        surface.roughness *= read_placed(MAP_ROUGHNESS, roughness_map, roughness_sampler, point, white).r;
    }
    if HAS_METALNESS_MAP {
        surface.metalness *= read_placed(MAP_METALNESS, metalness_map, metalness_sampler, point, vec4f()).r;
    }
    if SPECULAR_WORKFLOW {
        // What is reflected at the surface is not there to be scattered under it.
        surface.albedo *= saturate(1.0 - max(surface.specular.r, max(surface.specular.g, surface.specular.b)));
        surface.metalness = 0.0;
        surface.roughness = mix(1.0, surface.roughness, material.glossiness);
    }
    if HAS_OCCLUSION_MAP {
        let stored = read_placed(MAP_OCCLUSION, occlusion_map, occlusion_sampler, point, white).r;
        surface.occlusion = mix(1.0, stored, material.occlusion_strength);
    }
    if HAS_EMISSION_MAP {
        surface.emission *= read_placed(MAP_EMISSION, emission_map, emission_sampler, point, vec4f()).rgb;
    }
    if HAS_LIGHT_MAP {
        // Level 0 only: a coarser one would bleed between neighbouring charts of the atlas.
        surface.stored_light = textureSampleLevel(light_map, smooth_sampler, stored_place(MAP_LIGHT, point.mesh_st.zw), 0.0).rgb;
    }
    if LAYERED {
        read_layers(point);
        surface.emission *= 1.0 - coat_reflectance(surface);
    }
    if SPECULAR_ANTIALIASING == SPECULAR_ANTIALIASING_TOKSVIG {
        return with_normal_variance(surface, point);
    }
    return surface;
}
