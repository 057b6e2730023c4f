// Which point of the object a pixel shows.

struct Point {
    // In object space.
    position: vec3f,
    frame: Frame,
    at: Lookup,
    mesh_st: vec2f,
    color: vec4f,
    // 1 on the mesh and 0 at the bottom of the relief.
    height: f32,
    is_missed: bool,
}

fn find_point(interpolated: Fragment, is_front: bool) -> Point {
    var fragment = interpolated;
    let direction = -towards(object.from_world * camera.place, fragment.position);
    let is_cut_away = CUT && dot(object.cut_plane, vec4f(fragment.position, 1.0)) > 0.0;
    var is_back = !is_front;
    if CUT {
        // The back of a closed mesh shows only through the cut, so it is shaded as the cut's face.
        if is_back && dot(object.cut_plane.xyz, direction) < 0.0 {
            fragment.position -= direction * dot(object.cut_plane, vec4f(fragment.position, 1.0)) / dot(object.cut_plane.xyz, direction);
            fragment.normal = object.cut_plane.xyz;
            is_back = false;
        }
    }

    let at = pixel_coordinates(fragment);
    var frame: Frame;
    if MAPPING == MAPPING_MESH {
        frame = mesh_frame(fragment.normal, fragment.tangent, mat2x3f(fragment.along_s, fragment.along_t));
    } else {
        frame = screen_frame(fragment.normal, fragment.position, at);
    }
    frame.normal *= select(1.0, -1.0, is_back);

    let color = select(vec4f(1.0), fragment.color, VERTEX_COLORS);
    var point = Point(fragment.position, frame, at, fragment.mesh_st, color, 1.0, is_cut_away);
    if SILHOUETTES {
        point = trace_shell(point, fragment.triangle, direction);
    } else if TRACER != TRACER_NONE {
        point = trace_flat(point, direction);
    }
    return point;
}

// Takes the surface to go on flat for as far as the ray needs. The derivatives stay those of the mesh: the
// hit's coordinates jump at every occluding edge, and would draw a line of the smallest mip level there.
fn trace_flat(entry: Point, direction: vec3f) -> Point {
    let steepness = max(-dot(direction, entry.frame.normal), LEAST_STEEPNESS);
    let drift = drift(entry.frame, direction, steepness);
    let along = trace_$TRACER(ray_at(entry.at, vec3f(entry.at.st, 1.0), vec3f(drift, -1.0), 1.0, steepness)).along;
    var point = entry;
    point.at.st += along * drift;
    point.position += direction * along * relief.depth / steepness;
    point.height = 1.0 - along;
    return point;
}

// A second ray, from just above the hit up towards a light. If it meets the relief, the hit is in shadow.
fn self_shadow(point: Point, to_light: vec3f) -> f32 {
    let direction = normalize(rotation_of(object.from_world) * to_light);
    let steepness = max(dot(direction, point.frame.normal), LEAST_STEEPNESS);
    var ray = ray_at(point.at, vec3f(point.at.st, 0.0), vec3f(drift(point.frame, direction, steepness), 1.0), 1.0, steepness);
    ray.origin.z = 0.01 - clearance(ray, 0.0);
    ray.length = max(1.0 - ray.origin.z, 0.0);
    return select(1.0, 0.0, trace_$TRACER(ray).found);
}

// Where a ray from the hit to a light leaves the relief, in the world. Shadows are looked up there, since
// the mesh itself lies between the hit and the light.
fn point_above(point: Point, to_light: vec3f) -> vec3f {
    if TRACER == TRACER_NONE {
        return world_position(point.position);
    }
    let direction = normalize(rotation_of(object.from_world) * to_light);
    let steepness = dot(direction, point.frame.normal);
    // Grazing light would go far along the surface, so it is bent up to a slope of about 1 in 5.
    let rising = direction + point.frame.normal * max(0.2 - steepness, 0.0);
    return world_position(point.position + rising * (1.0 - point.height) * relief.depth / max(steepness, 0.2));
}

fn depth_of(point: Point) -> f32 {
    let clip = camera.to_clip * vec4f(world_position(point.position), 1.0);
    return saturate(clip.z / clip.w);
}
