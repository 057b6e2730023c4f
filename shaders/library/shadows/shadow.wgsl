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
    leak_cutoff: f32,
}

@group(0) @binding(28) var<uniform> shadows: Shadows;
@group(0) @binding(29) var depth_maps: texture_depth_2d_array;
@group(0) @binding(30) var depth_sampler: sampler_comparison;
// The same maps, to be read as numbers.
@group(0) @binding(31) var depth_values: texture_2d_array<f32>;
// For each light, the pixels that a planar shadow or a shadow volume covers.
@group(0) @binding(32) var shadow_masks: texture_2d_array<f32>;

// Every light reaches every point.
fn shadow_none(light: u32, point: Point, surface: Surface, to_light: vec3f) -> f32 {
    return 1.0;
}

// Shadow volumes (Crow 1977). An earlier pass counted the volumes' faces in the stencil buffer, and left a mask of
// the pixels that lie inside one. The edges are exact and always hard.
fn shadow_volume(light: u32, point: Point, surface: Surface, to_light: vec3f) -> f32 {
    return 1.0 - textureLoad(shadow_masks, vec2i(surface.pixel), light, 0).r;
}

// Planar shadows (Blinn 1988). An earlier pass flattened the casters onto one plane, into a mask, so overlapping
// shadows do not darken twice. Only points on that plane receive them.
fn shadow_planar(light: u32, point: Point, surface: Surface, to_light: vec3f) -> f32 {
    let height = dot(shadows.plane, vec4f(point_above(point, to_light), 1.0));
    return select(1.0, shadow_volume(light, point, surface, to_light), height < shadows.plane_tolerance);
}

// The shaded point in a light's shadow map. Depth is reversed: greater is nearer the light.
struct Receiver {
    at: vec2f,
    layer: i32,
    depth: f32,
    // The gradient of the surface's own depth across the map.
    slope: vec2f,
}

// The normal of the surface as the depth map has it. A displaced mesh keeps its smooth normals for the tangent frame,
// so the normal of its triangle is taken from derivatives.
fn caster_normal(point: Point) -> vec3f {
    if DISPLACED {
        let normal = unit_or_zero(cross(dpdx(point.world), dpdy(point.world)));
        return faceForward(normal, point.world_sight, normal);
    }
    return world_normal(point.frame.normal, point.from_world);
}

// Shadow mapping (Williams 1978): a point is in shadow if the light's depth map holds something nearer. A texel has
// one depth for a whole patch of surface, so half of a tilted patch shadows itself: shadow acne. A constant bias, a
// slope-scaled bias and a normal offset move the point clear. Too much detaches shadows: peter-panning.
fn shadow_map(index: u32, point: Point, surface: Surface, to_light: vec3f) -> f32 {
    let light = world.lights[index];
    let normal = caster_normal(point);
    let position = point_above(point, to_light);
    let is_positional = is_among(POSITIONAL_LIGHTS, index);
    let cascade = cascade_at(index, position);
    let texel = light.shadow_texel / cascade_zoom(index, cascade) * select(1.0, distance(position, light.place.xyz), is_positional);
    // The slope-scaled bias grows with tan θ, which the clamp keeps under 10.
    let cosine = clamp(dot(normal, to_light), 0.1, 1.0);
    let tangent = sqrt(1.0 - cosine * cosine) / cosine;
    let bias = shadows.bias + shadows.slope_bias * tangent;
    let moved = position + texel * (normal * shadows.normal_offset + to_light * bias);

    let face = select(cascade, cube_face(moved - light.place.xyz), is_among(CUBE_SHADOWS, index));
    let seen = shadow_coordinates(index, face, moved);
    // Two short steps along the surface give the gradient of its depth in the map.
    let along = orthonormal_basis(normal) * texel;
    let first = shadow_coordinates(index, face, moved + along[0]) - seen;
    let second = shadow_coordinates(index, face, moved + along[1]) - seen;
    let slope = vec2f(first.z, second.z) * inverse_of(mat2x2f(first.xy, second.xy));
    // A surface that faces away is in shadow, whatever its normal map says. The fade's width is empirical.
    let facing = smoothstep(-0.02, 0.06, dot(normal, to_light));
    let receiver = Receiver(seen.xy, light.shadow_layer + face, seen.z, slope);
    let lit = facing * edge_$SHADOW_FILTER(index, receiver, surface.pixel);
    note_depths(index, receiver, lit);
    note_shadow_map(index, receiver, face, position, texel);
    return lit;
}

// From the world to one face or cascade of the shadow map: x and y from 0 to 1, and the depth that it would store.
fn shadow_coordinates(index: u32, face: i32, position: vec3f) -> vec3f {
    let light = world.lights[index];
    let local = select(position, in_face(face, position - light.place.xyz), is_among(CUBE_SHADOWS, index));
    var clip = light.to_shadow * vec4f(local, 1.0);
    if HAS_CASCADES {
        clip = vec4f(in_cascade(index, face, clip.xy), clip.zw);
    }
    return clip.xyz / clip.w * vec3f(0.5, -0.5, 1.0) + vec3f(0.5, 0.5, 0.0);
}

// Receiver-plane depth bias (Isidoro 2006): a tap beside the point is compared with the depth of the surface's
// tangent plane there. Otherwise a wide filter would make a tilted surface shadow itself.
fn receiver_plane_depth(receiver: Receiver, offset: vec2f) -> f32 {
    return max(receiver.depth + dot(receiver.slope, offset), 0.0);
}

// One depth comparison by the hardware: 1 if lit and 0 if not. A filtering sampler blends four of them.
fn shadow_test(receiver: Receiver, offset: vec2f) -> f32 {
    let depth = receiver_plane_depth(receiver, offset);
    return noted_shadow_test(offset, textureSampleCompareLevel(depth_maps, depth_sampler, receiver.at + offset, receiver.layer, depth));
}

// Lit if nothing nearer the light was drawn in the point's texel.
fn edge_hard(light: u32, receiver: Receiver, pixel: vec2f) -> f32 {
    return shadow_test(receiver, vec2f());
}

// Percentage-closer filtering (Reeves, Salesin and Cook 1987) averages the results of depth comparisons, not the
// depths: 3×3 taps, each a bilinear blend of four. Every edge gets the same width.
fn edge_pcf(light: u32, receiver: Receiver, pixel: vec2f) -> f32 {
    if !SPREADS_TAPS {
        return shadow_test(receiver, vec2f());
    }
    let spacing = shadows.softness / shadows.resolution;
    var sum = 0.0;
    for (var tap = 0; tap < 9; tap++) {
        sum += shadow_test(receiver, vec2f(vec2i(tap % 3, tap / 3) - 1) * spacing);
    }
    return sum / 9.0;
}

// π(3 − √5) radians.
const GOLDEN_ANGLE = 2.39996;
// 1/p and 1/p² for the plastic number p: the steps of the R2 low-discrepancy sequence (Roberts 2018).
const R2_STEPS = vec2f(0.7548777, 0.5698403);

// Vogel's (1979) spiral covers the unit disc evenly: tap i is at radius √((i + ½) / count), turned by i golden
// angles. Each pixel turns the whole spiral differently, which trades banding for noise.
fn vogel_disc(tap: i32, count: f32, pixel: vec2f) -> vec2f {
    let angle = GOLDEN_ANGLE * f32(tap) + 2.0 * PI * fract(dot(pixel, R2_STEPS));
    return vec2f(cos(angle), sin(angle)) * sqrt((f32(tap) + 0.5) / count);
}

// These four are choices between noise and cost, not derived values.
const BLOCKER_TAPS = 16;
const PENUMBRA_TAPS = 24;
// The greatest radius, as a share of the map's side. Beyond it the taps would be too far apart.
const WIDEST_PENUMBRA = 0.04;
// The search is sized for a blocker this many times nearer to a point or spot light than the receiver is.
const NEAREST_BLOCKER_RATIO = 3.0;

// A directional light has no distance, so by convention its radius is that of a disc this far away.
const DIRECTIONAL_LIGHT_DISTANCE = $DIRECTIONAL_LIGHT_DISTANCE;

// Percentage-closer soft shadows (PCSS, Fernando 2005). By similar triangles, with distances from the light,
//
//     penumbra = light's radius · (receiver − blocker) / blocker
//
// A blocker search finds the mean blocker, and percentage-closer filtering then covers that penumbra. So a shadow is
// sharp where its caster touches the ground. Blockers at different depths are taken for one, at their mean.
fn edge_contact_hardening(index: u32, receiver: Receiver, pixel: vec2f) -> f32 {
    let per_depth = penumbra_per_depth(index) * cascade_zoom(index, receiver.layer - world.lights[index].shadow_layer);
    let search_radius = blocker_search_radius(index, receiver, per_depth);
    let gap = blocker_search(receiver, search_radius, per_depth, pixel);
    let penumbra = clamp(gap * per_depth, 0.5 / shadows.resolution, search_radius);
    note_penumbra(index, receiver, gap, penumbra);
    return pcf_over_disc(receiver, penumbra, pixel);
}

// The penumbra's radius in the map, per unit of stored depth between blocker and receiver. It is a constant of the
// light: a perspective map stores near / distance, and the radius in it goes with 1/blocker − 1/receiver.
fn penumbra_per_depth(index: u32) -> f32 {
    let light = world.lights[index];
    let map_width = light.shadow_texel * shadows.resolution;
    let orthographic = light.shadow_depth / DIRECTIONAL_LIGHT_DISTANCE;
    let perspective = 1.0 / light.shadow_depth;
    return light.radius / map_width * select(orthographic, perspective, is_among(POSITIONAL_LIGHTS, index));
}

// The penumbra of the nearest blocker allowed for, and at least one texel. A directional light's map ends at depth 1.
fn blocker_search_radius(index: u32, receiver: Receiver, per_depth: f32) -> f32 {
    let nearest = select(1.0, NEAREST_BLOCKER_RATIO * receiver.depth, is_among(POSITIONAL_LIGHTS, index));
    return clamp((nearest - receiver.depth) * per_depth, 1.0 / shadows.resolution, WIDEST_PENUMBRA);
}

// The mean gap in stored depth between the receiver and its blockers, or 0 if none is found.
fn blocker_search(receiver: Receiver, radius: f32, per_depth: f32, pixel: vec2f) -> f32 {
    var gaps = 0.0;
    var blockers = 0.0;
    for (var tap = 0; tap < BLOCKER_TAPS; tap++) {
        // Denser near the middle, where the blockers of a sharp shadow are.
        let offset = vogel_disc(tap, f32(BLOCKER_TAPS), pixel) * radius * f32(tap) / f32(BLOCKER_TAPS - 1);
        let texel = clamp((receiver.at + offset) * shadows.resolution, vec2f(), vec2f(shadows.resolution - 1.0));
        let gap = textureLoad(depth_values, vec2i(texel), receiver.layer, 0).r - receiver_plane_depth(receiver, offset);
        // Only what lies in the cone from the point to the light's disc can hide any of it.
        let is_blocker = gap * per_depth > length(offset);
        gaps += select(0.0, gap, is_blocker);
        blockers += select(0.0, 1.0, is_blocker);
    }
    return gaps / max(blockers, 1.0);
}

// The share of the depth comparisons within a disc that find the point lit.
fn pcf_over_disc(receiver: Receiver, radius: f32, pixel: vec2f) -> f32 {
    var sum = 0.0;
    for (var tap = 0; tap < PENUMBRA_TAPS; tap++) {
        sum += shadow_test(receiver, vogel_disc(tap, f32(PENUMBRA_TAPS), pixel) * radius);
    }
    return sum / f32(PENUMBRA_TAPS);
}
