// The reference: a wavefront path tracer. Each round extends every pixel's path by one vertex.
//
// A part's material is compiled into its own pipeline, so each part is one draw here too. The first hits are
// rasterised. Later draws cover the whole picture, and the depth test selects their pixels: a mask pass writes the part
// that each pixel's ray hit as its depth, and each draw is at the depth of the part that it shades.

@vertex
fn vertex(vertex: Vertex) -> Fragment {
    return to_fragment(vertex);
}

// The pixel mask is tested for equality, so every pipeline has to compute the same depth.
struct InvariantScreen {
    @invariant @builtin(position) clip: vec4f,
    @location(0) at: vec2f,
}

@vertex
fn at_mask_depth(@builtin(vertex_index) corner: u32) -> InvariantScreen {
    let screen = fullscreen_triangle(corner);
    return InvariantScreen(vec4f(screen.clip.xy, tracing.mask_depth, screen.clip.w), screen.at);
}

fn face_normal_of(fragment: Fragment) -> vec3f {
    let across = cross(unit_or_zero(dpdx(fragment.world)), unit_or_zero(dpdy(fragment.world)));
    return unit_or_zero(faceForward(across, fragment.world_sight, across));
}

// A cut's face is drawn with the mesh's back faces, so its normal is the cutting plane's and not the triangle's.
fn shown_face_normal(face_normal: vec3f, point: Point, is_front: bool) -> vec3f {
    if CUT {
        return select(face_normal, world_normal(point.frame.normal, point.from_world), !is_front & (point.side > 0.0));
    }
    return face_normal;
}

fn store_first_vertex(fragment: Fragment, point: Point, is_front: bool) -> StoredPathVertex {
    let hit = TriangleHit(0.0, vec2f(), 0u, tracing.part, is_front, shown_face_normal(face_normal_of(fragment), point, is_front));
    if MAY_DROP {
        if is_passed(point, fragment, fragment.clip.xy) {
            discard;
        }
    }
    return store_path_vertex(PathVertex(hit, point.world, TRACER != TRACER_NONE));
}

struct PathVertexWithDepth {
    @location(0) place: vec4u,
    @location(1) triangle: vec4u,
    @builtin(frag_depth) depth: f32,
}

// The first path vertex, from which the first shadow rays start.
@fragment
fn first_hit(fragment: Fragment, @builtin(front_facing) is_front: bool) -> StoredPathVertex {
    return store_first_vertex(fragment, find_point(fragment, is_front), is_front);
}

@fragment
fn first_hit_and_depth(fragment: Fragment, @builtin(front_facing) is_front: bool) -> PathVertexWithDepth {
    let point = find_point(fragment, is_front);
    let vertex = store_first_vertex(fragment, point, is_front);
    return PathVertexWithDepth(vertex.place, vertex.triangle, depth_of(point));
}

fn shade_first(fragment: Fragment, point: Point, is_front: bool) -> StoredPath {
    let surface = read_surface(point, fragment.clip.xy);
    let depth = abs((camera.to_eye * vec4f(point.world, 1.0)).z);
    let path = extend_path(Path(vec3f(), vec3f(), vec3f(1.0), 0u), point, surface, shown_face_normal(face_normal_of(fragment), point, is_front), depth);
    if MAY_DROP {
        if lets_through(point, surface.opacity, fragment, fragment.clip.xy) {
            discard;
        }
    }
    return path;
}

struct PathWithDepth {
    @location(0) light: vec4f,
    @location(1) ray: vec4u,
    @location(2) payload: vec2u,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn first_surface(fragment: Fragment, @builtin(front_facing) is_front: bool) -> StoredPath {
    return shade_first(fragment, find_point(fragment, is_front), is_front);
}

@fragment
fn first_surface_and_depth(fragment: Fragment, @builtin(front_facing) is_front: bool) -> PathWithDepth {
    let point = find_point(fragment, is_front);
    let path = shade_first(fragment, point, is_front);
    return PathWithDepth(path.light, path.ray, path.payload, depth_of(point));
}

@fragment
fn backdrop(screen: Screen) -> StoredPath {
    let direction = vec3f((screen.at * 2.0 - 1.0) * camera.half_view, -1.0) * rotation_of(camera.to_eye);
    let clip = camera.to_clip * vec4f(direction, 0.0);
    // The projection is shifted by a part of a pixel.
    let shifted = vec3f((screen.at * 4.0 - 2.0 - clip.xy / clip.w) * camera.half_view, -1.0) * rotation_of(camera.to_eye);
    return store_path(escaped_light(normalize(shifted), TAKES_BACKDROP) * ground_light(shifted), Path());
}

@fragment
fn mask_live_paths(screen: Screen) -> @builtin(frag_depth) f32 {
    return f32(max_component(load_path(screen.clip.xy).weight) > 0.0) * f32(NO_PART) / f32(MOST_PARTS);
}

@fragment
fn mask_by_part(screen: Screen) -> @builtin(frag_depth) f32 {
    return f32(load_path_vertex(screen.clip.xy).hit.part) / f32(MOST_PARTS);
}

// With no bounces, a diffuse ray is the sky's shadow ray. A masked pixel still runs in its neighbours' SIMD group, so
// an ended path gets an empty interval, which ends the traversal at the root.
fn ray_along(path: Path, t_max: f32) -> SceneRay {
    let reach = select(-1.0, t_max, max_component(path.weight) > 0.0);
    return SceneRay(path.origin, path.direction, 0.0, reach, is_out_of_bounces(path) & (tracing.bounces == 0u), 0u, false);
}

// A path that is out of bounces shades no more hits, so they are stored as part 0, which no draw selects.
fn store_next_vertex(path: Path, found: PathVertex) -> StoredPathVertex {
    var vertex = found;
    vertex.hit.part *= u32(!is_out_of_bounces(path) | (vertex.hit.part == NO_PART));
    return store_path_vertex(vertex);
}

// The closest hit among the plain parts: those with no holes or relief.
@fragment
fn plain_hit(screen: Screen) -> StoredPathVertex {
    let path = load_path(screen.clip.xy);
    let hit = intersect_bvh(ray_along(path, 1e30), false);
    return store_next_vertex(path, PathVertex(hit, path.origin + hit.distance * path.direction, false));
}

// The hit on one part with holes or relief, if it is closer than the closest so far.
@fragment
fn shaped_hit(screen: Screen) -> StoredPathVertex {
    let path = load_path(screen.clip.xy);
    let known = load_path_vertex(screen.clip.xy);
    let t_max = select(dot(known.position - path.origin, path.direction), 1e30, known.hit.part == NO_PART);
    var vertex = intersect_shaped(ray_along(path, t_max), screen.clip.xy);
    if (vertex.hit.part == NO_PART) | (vertex.hit.distance >= t_max) {
        vertex = known;
    }
    return store_next_vertex(path, vertex);
}

// The shadow ray to the current light. It may leave its own part once, since it can start under the mesh: in relief, or
// at the shadow terminator of a smooth-shaded mesh, where the triangles would otherwise show.
fn shadow_ray(pixel: vec2f) -> SceneRay {
    let vertex = load_path_vertex(pixel);
    let light = sample_light(tracing.light - 1u, vertex.position, pixel);
    let rise = dot(vertex.hit.face_normal, light.direction);
    let origin = vertex.position + vertex.hit.face_normal * tracing.ray_offset * sign(rise);
    let under_part = select(0u, vertex.hit.part, vertex.is_in_relief | (rise < 0.0));
    let reach = select(-1.0, light.distance, vertex.hit.part > NO_PART);
    return SceneRay(origin, light.direction, 0.0, reach, true, under_part, !vertex.hit.is_front);
}

@fragment
fn plain_shadow(screen: Screen) -> @location(0) vec4f {
    return vec4f(f32(intersect_bvh(shadow_ray(screen.clip.xy), true).part != NO_PART));
}

@fragment
fn shaped_shadow(screen: Screen) -> @location(0) vec4f {
    return vec4f(f32(intersect_shaped(shadow_ray(screen.clip.xy), screen.clip.xy).hit.part != NO_PART));
}

@fragment
fn next_surface(screen: Screen) -> StoredPath {
    let path = load_path(screen.clip.xy);
    let hit = load_hit(screen.clip.xy);
    let point = find_point(fragment_at(hit, path.direction), hit.is_front);
    let face_normal = shown_face_normal(hit.face_normal, point, hit.is_front);
    return extend_path(path, point, read_surface(point, screen.clip.xy), face_normal, distance(path.origin, point.world));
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

// The sums are 32-bit floats, stored as integers. A NaN sample counts as black.
@fragment
fn add_sample(screen: Screen) -> @location(0) vec4u {
    let newest = textureLoad(newest_light, vec2u(screen.clip.xy), 0).rgb;
    let earlier = select(sum_at(screen), vec3f(), tracing.sample == 0u);
    return vec4u(bitcast<vec3u>(earlier + select(vec3f(), min(newest, vec3f(BRIGHTEST)), newest > vec3f())), 0u);
}

// The mean is tone mapped, not each sample, since a sensor integrates linear light.
@fragment
fn resolve_mean(screen: Screen) -> @location(0) vec4f {
    return vec4f(tone_mapped(sum_at(screen) / f32(tracing.sample)), 1.0);
}
