// A glTF material can give each map its own coordinates and sampler. Nearly always they are all the same.

// Each map's s and t as weights on the two sets of the mesh's coordinates, and what is added.
struct Placement {
    s_weights: vec4f,
    t_weights: vec4f,
    offset: vec2f,
}

struct Placements {
    by_map: array<Placement, 12>,
}

@group(0) @binding(38) var<uniform> placements: Placements;
@group(0) @binding(43) var color_sampler: sampler;
@group(0) @binding(44) var roughness_sampler: sampler;
@group(0) @binding(45) var metalness_sampler: sampler;
@group(0) @binding(46) var occlusion_sampler: sampler;
@group(0) @binding(47) var emission_sampler: sampler;

// `map` is one of the MAP_ constants.
fn placed(map: u32, point: Point) -> Lookup {
    if PLACED_MAPS == 0u {
        return point.at;
    }
    let own = placements.by_map[map];
    let st = vec2f(dot(own.s_weights, point.mesh_st), dot(own.t_weights, point.mesh_st)) + own.offset;
    let at = lookup_at(coordinate_transform() * st + mapping.offset);
    if is_among(PLACED_MAPS, map) {
        return at;
    }
    return point.at;
}

// The wraps are packed two bits to a map.
fn outside_of(map: u32, color: vec4f) -> Outside {
    let own = vec2u(OWN_WRAPS_S, OWN_WRAPS_T) >> vec2u(2u * map);
    return Outside(color, select(vec2u(WRAP_S, WRAP_T), own & vec2u(3u), is_among(PLACED_MAPS, map)));
}
