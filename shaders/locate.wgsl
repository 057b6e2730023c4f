// For the texture pane: draws the scene with each pixel's place in one texture instead of its colour.

struct Reader {
    // From the screen to a direction in the world.
    to_direction: mat4x4f,
    // The texture's, in texels.
    size: vec2f,
    // Which draw this is, counted from 1; 0 if it does not read the texture.
    number: f32,
    // For a shadow map, its light and its first layer.
    light: u32,
    layer: i32,
}

@group(0) @binding(40) var<uniform> reader: Reader;

struct Spot {
    at: Lookup,
    // A cube's face, or how deep in a 3D texture, from 0 to 1. Below 0 if the pixel reads nothing.
    layer: f32,
}

// A part that does not read the texture is drawn only as an occluder.
fn spot_for_none(point: Point, mirror: vec3f) -> Spot {
    return Spot(Lookup(), -1.0);
}

fn shading_normal(point: Point) -> vec3f {
    return world_normal(with_detail_normals(normal_$NORMALS(point), point), point.from_world);
}

fn spot_for_map(point: Point, mirror: vec3f) -> Spot {
    // A branch on `&&` is not removed, and a ramp would then need the colour map bound.
    if MAP == MAP_COLOR {
        if COPIES == COPIES_ONE || COLOR_BY != COLOR_BY_COORDINATES {
            let is_unlit = MAPPING == MAPPING_PROJECTOR && is_behind_projector(point.position);
            return Spot(color_by_$COLOR_BY(point, shading_normal(point)), select(0.0, -1.0, is_unlit));
        }
    }
    if MAP == MAP_LIGHT {
        return Spot(lookup_at(point.mesh_st.zw), 0.0);
    }
    return Spot(strongest_copy(MAP, point, placed(MAP, point), vec2u(reader.size)), 0.0);
}

fn spot_for_volume(point: Point, mirror: vec3f) -> Spot {
    let within = within_bounds(point.position);
    return Spot(lookup_at(within.xy), saturate(within.z));
}

fn in_layout(direction: vec3f) -> vec2f {
    if LAYOUT == LAYOUT_HEALPIX {
        return healpix_st(direction, reader.size, 0.5);
    }
    return place_$LAYOUT(direction).st;
}

fn spot_towards(direction: vec3f) -> Spot {
    let st = in_layout(direction);
    let dx = shorter(in_layout(normalize(direction + dpdx(direction))) - st, st - in_layout(normalize(direction - dpdx(direction))));
    let dy = shorter(in_layout(normalize(direction + dpdy(direction))) - st, st - in_layout(normalize(direction - dpdy(direction))));
    return Spot(Lookup(st, dx, dy), select(0.0, f32(cube_face(direction)), LAYOUT == LAYOUT_CUBE));
}

fn spot_for_reflection(point: Point, mirror: vec3f) -> Spot {
    if !MIRROR_PER_VERTEX {
        return spot_towards(in_map_space(towards_wall(direction_$MIRROR_DIRECTION(-unit_or_zero(point.world_sight), shading_normal(point)), point.world)));
    }
    if LAYOUT == LAYOUT_SPHERE {
        return Spot(lookup_at(mirror.xy), 0.0);
    }
    return spot_towards(normalize(mirror));
}

// Of the biases that `shadow_map` adds, only the normal offset moves the point across the map.
fn spot_for_shadow_map(point: Point, mirror: vec3f) -> Spot {
    let light = world.lights[reader.light];
    let above = point_above(point, towards(light.place, point.world));
    let cascade = reader.layer - light.shadow_layer;
    let texel = light.shadow_texel / cascade_zoom(reader.light, cascade) * select(1.0, distance(above, light.place.xyz), is_among(POSITIONAL_LIGHTS, reader.light));
    let moved = above + texel * shadows.normal_offset * caster_normal(point);
    let face = select(cascade, cube_face(moved - light.place.xyz), is_among(CUBE_SHADOWS, reader.light));
    let seen = shadow_coordinates(reader.light, face, moved);
    let across = shadow_coordinates(reader.light, face, moved + dpdx(above)) - seen;
    let down = shadow_coordinates(reader.light, face, moved + dpdy(above)) - seen;
    let flip = vec2f(1.0, -1.0);
    let is_behind = is_among(POSITIONAL_LIGHTS, reader.light) && seen.z < 0.0;
    return Spot(Lookup(vec2f(seen.x, 1.0 - seen.y), across.xy * flip, down.xy * flip), select(f32(face - cascade), -1.0, is_behind));
}

// The floats' bits, since not every device can draw into floats.
struct Located {
    @location(0) place: vec4u,
    @location(1) steps: vec4u,
}

fn written(spot: Spot) -> Located {
    let number = select(reader.number, 0.0, spot.layer < 0.0);
    return Located(bitcast<vec4u>(vec4f(spot.at.st, spot.layer, number)), bitcast<vec4u>(vec4f(spot.at.dx, spot.at.dy)));
}

fn located(point: Point, mirror: vec3f) -> Located {
    let spot = spot_for_$USAGE(point, mirror);
    if is_hole(point) {
        discard;
    }
    return written(spot);
}

@vertex
fn vertex(vertex: Vertex) -> Fragment {
    return to_fragment(vertex);
}

@fragment
fn surface(fragment: Fragment, @builtin(front_facing) is_front: bool) -> Located {
    return located(find_point(fragment, is_front), fragment.mirror);
}

struct LocatedWithDepth {
    @location(0) place: vec4u,
    @location(1) steps: vec4u,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn surface_with_depth(fragment: Fragment, @builtin(front_facing) is_front: bool) -> LocatedWithDepth {
    let point = find_point(fragment, is_front);
    let result = located(point, fragment.mirror);
    return LocatedWithDepth(result.place, result.steps, depth_of(point));
}

@vertex
fn whole_screen(@builtin(vertex_index) corner: u32) -> Screen {
    return fullscreen_triangle(corner);
}

@fragment
fn sky(screen: Screen) -> Located {
    return written(spot_towards(normalize((reader.to_direction * vec4f(screen.at * 2.0 - 1.0, 0.0, 1.0)).xyz)));
}
