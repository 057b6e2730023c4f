// How much of a light reaches a point, from 0 to 1.

struct Shadows {
    plane: vec4f,
    // How near the plane a point must be to lie on it.
    plane_tolerance: f32,
    // In texels of the depth map.
    bias: f32,
    slope_bias: f32,
    normal_offset: f32,
    softness: f32,
    resolution: f32,
}

@group(0) @binding(28) var<uniform> shadows: Shadows;
@group(0) @binding(29) var depth_maps: texture_depth_2d_array;
@group(0) @binding(30) var depth_sampler: sampler_comparison;
// The same maps, to be read as numbers.
@group(0) @binding(31) var depth_values: texture_2d_array<f32>;
// For each light, the pixels that a planar shadow or a shadow volume covers.
@group(0) @binding(32) var shadow_masks: texture_2d_array<f32>;

fn shadow_none(light: u32, point: Point, surface: Surface, to_light: vec3f) -> f32 {
    return 1.0;
}

fn shadow_volume(light: u32, point: Point, surface: Surface, to_light: vec3f) -> f32 {
    return 1.0 - textureLoad(shadow_masks, vec2i(surface.pixel), light, 0).r;
}

// The mask says whether the plane is in shadow, not how often, and only what lies on the plane takes it.
fn shadow_planar(light: u32, point: Point, surface: Surface, to_light: vec3f) -> f32 {
    let height = dot(shadows.plane, vec4f(point_above(point, to_light), 1.0));
    return select(1.0, shadow_volume(light, point, surface, to_light), height < shadows.plane_tolerance);
}

// A point in a light's depth map. Depth is greater nearer the light.
struct Receiver {
    at: vec2f,
    layer: i32,
    depth: f32,
    // How the surface's own depth changes across the map, so that a wide filter does not find it in its way.
    slope: vec2f,
}

// A texel holds one depth for a whole patch of surface, and half of a tilted patch lies behind that: acne.
// Moving the point towards the light or off the surface cures it, and moving it too far detaches shadows.
fn shadow_map(index: u32, point: Point, surface: Surface, to_light: vec3f) -> f32 {
    let light = world.lights[index];
    let normal = world_normal(point.frame.normal, point.from_world);
    let position = point_above(point, to_light);
    let texel = light.shadow_texel * select(1.0, distance(position, light.place.xyz), is_among(POSITIONAL_LIGHTS, index));
    let cosine = clamp(dot(normal, to_light), 0.1, 1.0);
    let tangent = sqrt(1.0 - cosine * cosine) / cosine;
    let moved = position + texel * (normal * shadows.normal_offset + to_light * (shadows.bias + shadows.slope_bias * tangent));

    let face = select(0, cube_face(moved - light.place.xyz), is_among(CUBE_SHADOWS, index));
    let seen = seen_from_light(index, face, moved);
    let along = axes_around(normal) * texel;
    let first = seen_from_light(index, face, moved + along[0]) - seen;
    let second = seen_from_light(index, face, moved + along[1]) - seen;
    let slope = vec2f(first.z, second.z) * inverse_of(mat2x2f(first.xy, second.xy));
    // A surface that faces away is in its own shadow, whatever a bumpy normal says.
    let facing = smoothstep(-0.02, 0.06, dot(normal, to_light));
    let receiver = Receiver(seen.xy, light.shadow_layer + face, seen.z, slope);
    let lit = facing * edge_$SHADOW_FILTER(index, receiver, surface.pixel);
    note_depths(index, receiver, lit);
    return lit;
}

fn seen_from_light(index: u32, face: i32, position: vec3f) -> vec3f {
    let light = world.lights[index];
    let local = select(position, in_face(face, position - light.place.xyz), is_among(CUBE_SHADOWS, index));
    let clip = light.to_shadow * vec4f(local, 1.0);
    return clip.xyz / clip.w * vec3f(0.5, -0.5, 1.0) + vec3f(0.5, 0.5, 0.0);
}

fn depth_beside(receiver: Receiver, offset: vec2f) -> f32 {
    return max(receiver.depth + dot(receiver.slope, offset), 0.0);
}

fn is_lit(receiver: Receiver, offset: vec2f) -> f32 {
    return textureSampleCompareLevel(depth_maps, depth_sampler, receiver.at + offset, receiver.layer, depth_beside(receiver, offset));
}

// Lit if nothing nearer the light was drawn in the point's texel.
fn edge_hard(light: u32, receiver: Receiver, pixel: vec2f) -> f32 {
    return is_lit(receiver, vec2f());
}

// Percentage-closer filtering averages the answers, not the depths: 3×3 taps, each blending four answers.
// Every edge gets the same width.
fn edge_pcf(light: u32, receiver: Receiver, pixel: vec2f) -> f32 {
    let spacing = shadows.softness / shadows.resolution;
    var sum = 0.0;
    for (var tap = 0; tap < 9; tap++) {
        sum += is_lit(receiver, vec2f(vec2i(tap % 3, tap / 3) - 1) * spacing);
    }
    return sum / 9.0;
}

// Points spread evenly over the unit disc by the golden angle, turned differently at each pixel.
fn disc_point(tap: i32, count: f32, pixel: vec2f) -> vec2f {
    let angle = 2.39996 * f32(tap) + 2.0 * PI * fract(dot(pixel, vec2f(0.7548777, 0.5698403)));
    return vec2f(cos(angle), sin(angle)) * sqrt((f32(tap) + 0.5) / count);
}

// Wider than this share of the map, the taps would be too far apart.
const WIDEST_PENUMBRA = 0.04;

// A light of radius r has a penumbra of r · (receiver − blocker) / blocker, by their distances from it.
// A first search finds the mean blocker, and the filter is then made that wide (Fernando's PCSS).
fn edge_contact_hardening(index: u32, receiver: Receiver, pixel: vec2f) -> f32 {
    let light = world.lights[index];
    // The penumbra's width in the map for each unit of stored depth between the two.
    let per_depth = light.radius / (light.shadow_texel * shadows.resolution)
        * select(light.shadow_depth / 10.0, 1.0 / light.shadow_depth, is_among(POSITIONAL_LIGHTS, index));
    let nearest = select(1.0, 3.0 * receiver.depth, is_among(POSITIONAL_LIGHTS, index));
    let search = clamp((nearest - receiver.depth) * per_depth, 1.0 / shadows.resolution, WIDEST_PENUMBRA);
    var blockers = vec2f();
    for (var tap = 0; tap < 16; tap++) {
        // Denser near the middle, where the blockers of a sharp shadow are.
        let offset = disc_point(tap, 16.0, pixel) * search * f32(tap) / 15.0;
        let texel = clamp((receiver.at + offset) * shadows.resolution, vec2f(), vec2f(shadows.resolution - 1.0));
        let gap = textureLoad(depth_values, vec2i(texel), receiver.layer, 0).r - depth_beside(receiver, offset);
        // Only what lies in the cone from the point to the light's disc can hide any of it.
        blockers += select(vec2f(), vec2f(gap, 1.0), gap * per_depth > length(offset));
    }
    let penumbra = clamp(blockers.x / max(blockers.y, 1.0) * per_depth, 0.5 / shadows.resolution, search);
    var sum = 0.0;
    for (var tap = 0; tap < 24; tap++) {
        sum += is_lit(receiver, disc_point(tap, 24.0, pixel) * penumbra);
    }
    return sum / 24.0;
}
