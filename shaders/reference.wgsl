// The reference: a path tracer that takes all pixels' paths one surface further in each round.
//
// A part's material is compiled into its own pipeline, so each part is one draw here too. The first surfaces are
// rasterised. Later draws cover the whole picture, and the depth test picks their pixels: a gate pass writes what each
// pixel needs as its depth, and a draw has the depth of what it does.

@vertex
fn vertex(vertex: Vertex) -> Fragment {
    return to_fragment(vertex);
}

@vertex
fn at_gate(@builtin(vertex_index) corner: u32) -> Screen {
    var screen = fullscreen_triangle(corner);
    screen.clip.z = tracing.gate;
    return screen;
}

fn facet_of(fragment: Fragment) -> vec3f {
    let across = cross(unit_or_zero(dpdx(fragment.world)), unit_or_zero(dpdy(fragment.world)));
    return unit_or_zero(faceForward(across, fragment.world_sight, across));
}

// The face of a cut is not the triangle that it is drawn with.
fn facet_shown(facet: vec3f, point: Point, is_front: bool) -> vec3f {
    if CUT {
        return select(facet, world_normal(point.frame.normal, point.from_world), !is_front & (point.side > 0.0));
    }
    return facet;
}

fn stop_at(fragment: Fragment, point: Point, is_front: bool) -> StoredStop {
    let crossing = Crossing(0.0, vec2f(), 0u, tracing.part, is_front, facet_shown(facet_of(fragment), point, is_front));
    if MAY_DROP {
        if is_passed(point, fragment, fragment.clip.xy) {
            discard;
        }
    }
    return store_stop(Stop(crossing, point.world, TRACER != TRACER_NONE));
}

struct DeepStop {
    @location(0) place: vec4u,
    @location(1) triangle: vec4u,
    @builtin(frag_depth) depth: f32,
}

// Where the first shadow rays start.
@fragment
fn first_stop(fragment: Fragment, @builtin(front_facing) is_front: bool) -> StoredStop {
    return stop_at(fragment, find_point(fragment, is_front), is_front);
}

@fragment
fn first_stop_and_depth(fragment: Fragment, @builtin(front_facing) is_front: bool) -> DeepStop {
    let point = find_point(fragment, is_front);
    let stop = stop_at(fragment, point, is_front);
    return DeepStop(stop.place, stop.triangle, depth_of(point));
}

fn shade_first(fragment: Fragment, point: Point, is_front: bool) -> StoredPath {
    let surface = read_surface(point, fragment.clip.xy);
    let depth = abs((camera.to_eye * vec4f(point.world, 1.0)).z);
    let path = follow(Path(vec3f(), vec3f(), vec3f(1.0), 0u), point, surface, facet_shown(facet_of(fragment), point, is_front), depth);
    if MAY_DROP {
        if lets_through(point, surface.opacity, fragment, fragment.clip.xy) {
            discard;
        }
    }
    return path;
}

struct DeepPath {
    @location(0) light: vec4f,
    @location(1) ray: vec4u,
    @location(2) load: vec2u,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn first_surface(fragment: Fragment, @builtin(front_facing) is_front: bool) -> StoredPath {
    return shade_first(fragment, find_point(fragment, is_front), is_front);
}

@fragment
fn first_surface_and_depth(fragment: Fragment, @builtin(front_facing) is_front: bool) -> DeepPath {
    let point = find_point(fragment, is_front);
    let path = shade_first(fragment, point, is_front);
    return DeepPath(path.light, path.ray, path.load, depth_of(point));
}

@fragment
fn backdrop(screen: Screen) -> StoredPath {
    let direction = vec3f((screen.at * 2.0 - 1.0) * camera.half_view, -1.0) * rotation_of(camera.to_eye);
    let clip = camera.to_clip * vec4f(direction, 0.0);
    // The projection is shifted by a part of a pixel.
    let shifted = vec3f((screen.at * 4.0 - 2.0 - clip.xy / clip.w) * camera.half_view, -1.0) * rotation_of(camera.to_eye);
    return store_path(escaped_light(normalize(shifted), TAKES_BACKDROP), Path());
}

@fragment
fn gate_paths(screen: Screen) -> @builtin(frag_depth) f32 {
    return f32(brightest(load_path(screen.clip.xy).weight) > 0.0) * f32(NO_PART) / f32(MOST_PARTS);
}

@fragment
fn gate_stops(screen: Screen) -> @builtin(frag_depth) f32 {
    return f32(load_stop(screen.clip.xy).crossing.part) / f32(MOST_PARTS);
}

// Without bounces, a spent ray is the sky's shadow ray. A pixel that the gate keeps out still runs beside its
// neighbours, so an ended path is given nothing to search.
fn search_along(path: Path, farthest: f32) -> Search {
    let reach = select(-1.0, farthest, brightest(path.weight) > 0.0);
    return Search(path.origin, path.direction, 0.0, reach, is_spent(path) & (tracing.bounces == 0u), 0u, false);
}

// There is nothing to shade where a spent ray stops.
fn stop_of(path: Path, found: Stop) -> StoredStop {
    var stop = found;
    stop.crossing.part *= u32(!is_spent(path) | (stop.crossing.part == NO_PART));
    return store_stop(stop);
}

// All the parts whose triangles are all there is to hit.
@fragment
fn plain_stop(screen: Screen) -> StoredStop {
    let path = load_path(screen.clip.xy);
    let crossing = search_tree(search_along(path, 1e30), false);
    return stop_of(path, Stop(crossing, path.origin + crossing.distance * path.direction, false));
}

// One part with holes or relief, if it is nearer than what has been found.
@fragment
fn shaped_stop(screen: Screen) -> StoredStop {
    let path = load_path(screen.clip.xy);
    let known = load_stop(screen.clip.xy);
    let farthest = select(dot(known.position - path.origin, path.direction), 1e30, known.crossing.part == NO_PART);
    var stop = search_shaped(search_along(path, farthest), screen.clip.xy);
    if (stop.crossing.part == NO_PART) | (stop.crossing.distance >= farthest) {
        stop = known;
    }
    return stop_of(path, stop);
}

// A point in relief lies under its mesh. So does a ray that leaves a smooth surface just beyond the edge of its
// triangle's light, where the facets would otherwise show.
fn shadow_search(pixel: vec2f) -> Search {
    let stop = load_stop(pixel);
    let light = sample_light(tracing.light - 1u, stop.position, pixel);
    let rise = dot(stop.crossing.facet, light.direction);
    let origin = stop.position + stop.crossing.facet * tracing.lift * sign(rise);
    let under_part = select(0u, stop.crossing.part, stop.is_sunk | (rise < 0.0));
    let reach = select(-1.0, light.distance, stop.crossing.part > NO_PART);
    return Search(origin, light.direction, 0.0, reach, true, under_part, !stop.crossing.is_front);
}

@fragment
fn plain_shadow(screen: Screen) -> @location(0) vec4f {
    return vec4f(f32(search_tree(shadow_search(screen.clip.xy), true).part != NO_PART));
}

@fragment
fn shaped_shadow(screen: Screen) -> @location(0) vec4f {
    return vec4f(f32(search_shaped(shadow_search(screen.clip.xy), screen.clip.xy).crossing.part != NO_PART));
}

@fragment
fn next_surface(screen: Screen) -> StoredPath {
    let path = load_path(screen.clip.xy);
    let crossing = load_crossing(screen.clip.xy);
    let point = find_point(fragment_at(crossing, path.direction), crossing.is_front);
    let facet = facet_shown(crossing.facet, point, crossing.is_front);
    return follow(path, point, read_surface(point, screen.clip.xy), facet, distance(path.origin, point.world));
}

@fragment
fn escape(screen: Screen) -> StoredPath {
    let path = load_path(screen.clip.xy);
    return store_path(path.weight * escaped_light(path.direction, path.state), Path());
}

@group(0) @binding(61) var light_sums: texture_2d<u32>;
@group(0) @binding(62) var newest_light: texture_2d<f32>;

fn sum_at(screen: Screen) -> vec3f {
    return bitcast<vec3f>(textureLoad(light_sums, vec2u(screen.clip.xy), 0).xyz);
}

// The sums are whole floats, kept as their bits. A sample that is not a number counts as black.
@fragment
fn add_sample(screen: Screen) -> @location(0) vec4u {
    let newest = textureLoad(newest_light, vec2u(screen.clip.xy), 0).rgb;
    let earlier = select(sum_at(screen), vec3f(), tracing.sample == 0u);
    return vec4u(bitcast<vec3u>(earlier + select(vec3f(), min(newest, vec3f(BRIGHTEST)), newest > vec3f())), 0u);
}

// A sensor gathers light first, so the mean is tone mapped and not each sample.
@fragment
fn develop(screen: Screen) -> @location(0) vec4f {
    return vec4f(tone_mapped(sum_at(screen) / f32(tracing.sample)), 1.0);
}
