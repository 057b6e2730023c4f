// A glTF material can give each map its own coordinates and sampler. Nearly always they are all the same.

// A map's texture transform: s and t as weighted sums of the mesh's two sets of coordinates, plus an offset.
struct Placement {
    s_weights: vec4f,
    t_weights: vec4f,
    offset: vec2f,
}

struct Placements {
    by_map: array<Placement, $KINDS_OF_MAP>,
}

@group(0) @binding(38) var<uniform> placements: Placements;
@group(0) @binding(43) var color_sampler: sampler;
@group(0) @binding(44) var roughness_sampler: sampler;
@group(0) @binding(45) var metalness_sampler: sampler;
@group(0) @binding(46) var occlusion_sampler: sampler;
@group(0) @binding(47) var emission_sampler: sampler;
@group(0) @binding(63) var specular_sampler: sampler;

// The coordinates at which one map is read. `map` is one of the MAP_ constants.
fn placed(map: u32, point: Point) -> Lookup {
    if PLACED_MAPS == 0u {
        return point.at;
    }
    let own = placements.by_map[map];
    let st = vec2f(dot(own.s_weights, point.mesh_st), dot(own.t_weights, point.mesh_st)) + own.offset;
    var at = lookup_at(coordinate_transform() * st + mapping.offset);
    if TRACER != TRACER_NONE {
        at.st += shift_to_hit(own, point, at);
    }
    if is_among(PLACED_MAPS, map) {
        return at;
    }
    return point.at;
}

// How far a traced hit lies from the mesh's point, in a map's own coordinates. The ray moved through the first set.
// The second set follows by the chain rule, with the screen between the two.
fn shift_to_hit(own: Placement, point: Point, at: Lookup) -> vec2f {
    let shift = point.at.st - (coordinate_transform() * point.mesh_st.xy + mapping.offset);
    let in_first = inverse_of(coordinate_transform()) * shift;
    let by_first = coordinate_transform() * vec2f(dot(own.s_weights.xy, in_first), dot(own.t_weights.xy, in_first));
    let by_screen = mat2x2f(at.dx, at.dy) * (inverse_of(mat2x2f(point.at.dx, point.at.dy)) * shift);
    return select(by_first, by_screen, any(vec4f(own.s_weights.zw, own.t_weights.zw) != vec4f()));
}

// One map's wrap modes. They are packed into constants, two bits for each map.
fn outside_of(map: u32, color: vec4f) -> Outside {
    let own = select(vec2u(OWN_WRAPS_S, OWN_WRAPS_T), vec2u(LATER_WRAPS_S, LATER_WRAPS_T), map >= 16u) >> vec2u(2u * map % 32u);
    return Outside(color, select(vec2u(WRAP_S, WRAP_T), own & vec2u(3u), is_among(PLACED_MAPS, map)));
}

// Reads a map that may have its own coordinates, sampler and wrap modes.
fn read_placed(map: u32, texture: texture_2d<f32>, hardware: sampler, point: Point, border: vec4f) -> vec4f {
    return read_copies(map, texture, hardware, point, placed(map, point), border);
}
