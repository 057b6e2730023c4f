// Which point of the object a pixel shows.

struct Point {
    // In object space, with the unit vector along which it is seen.
    position: vec3f,
    sight: vec3f,
    // The same two in the world.
    world: vec3f,
    world_sight: vec3f,
    // Takes directions from the world to object space.
    from_world: mat3x3f,
    frame: TangentFrame,
    at: Lookup,
    mesh_st: vec4f,
    color: vec4f,
    // 1 on the mesh and 0 at the bottom of the relief.
    height: f32,
    // 1 on the front of the mesh and −1 on its back.
    side: f32,
    // The ray passed through the relief without a hit, or the point is cut away.
    is_missed: bool,
}

// The point moved along its view ray.
fn further(point: Point, distance: f32) -> Point {
    var moved = point;
    moved.position += distance * point.sight;
    moved.world += distance * point.world_sight;
    return moved;
}

// From the interpolated vertex data to the visible point: the cut, the coordinates, the tangent frame, and then
// the trace into the relief.
fn find_point(interpolated: Fragment, is_front: bool) -> Point {
    var fragment = interpolated;
    let from_world = mat3x3f(fragment.world_x, fragment.world_y, fragment.world_z_and_triangle.xyz);
    let sight = from_world * fragment.world_sight;
    var is_back = !is_front;
    var is_cut_away = false;
    if CUT {
        let beyond = dot(object.cut_plane, vec4f(fragment.position, 1.0));
        let crossing = dot(object.cut_plane.xyz, sight);
        is_cut_away = beyond > 0.0;
        // The back of a closed mesh shows only through the cut, so it is shaded as the cut's face.
        if is_back && crossing < 0.0 {
            fragment.position -= sight * beyond / crossing;
            fragment.world -= fragment.world_sight * beyond / crossing;
            fragment.normal = object.cut_plane.xyz;
            is_back = false;
        }
    }

    if STOCHASTIC {
        seed_pixel_random(fragment.clip.xy);
    }
    var point: Point;
    let per_length = 1.0 / length(sight);
    point.position = fragment.position;
    point.sight = sight * per_length;
    point.world = fragment.world;
    point.world_sight = fragment.world_sight * per_length;
    point.from_world = from_world;
    point.at = pixel_coordinates(fragment);
    point.mesh_st = fragment.mesh_st;
    point.color = select(vec4f(1.0), fragment.color, VERTEX_COLORS);
    point.height = 1.0;
    point.is_missed = is_cut_away;
    if MAPPING == MAPPING_MESH {
        point.frame = mesh_frame(fragment.normal, fragment.tangent, mat2x3f(fragment.along_s, fragment.along_t));
    } else {
        point.frame = screen_frame(fragment.normal, fragment.position, point.at);
    }
    point.side = select(1.0, -1.0, is_back);
    point.frame.normal *= point.side;

    if SILHOUETTES {
        return trace_shell(point, u32(fragment.world_z_and_triangle.w));
    }
    if TRACER != TRACER_NONE {
        return trace_flat(point);
    }
    return point;
}

// Traces the view ray in tangent space, as if the surface were an endless plane. The derivatives stay those of the
// mesh: the hit's coordinates jump at every occluding edge, and theirs would select the coarsest mip level there.
fn trace_flat(entry: Point) -> Point {
    let steepness = max(-dot(entry.sight, entry.frame.normal), LEAST_STEEPNESS);
    let drift = drift(entry.frame, entry.sight, steepness);
    let along = trace(ray_at(entry.at, vec3f(entry.at.st, 1.0), vec3f(drift, -1.0), 1.0, steepness)).along;
    var point = further(entry, along * relief.depth / steepness);
    point.at.st += along * drift;
    point.height = 1.0 - along;
    return point;
}

// A shadow ray, from just above the hit towards a light. If it meets the relief, the hit is in shadow.
fn self_shadow(point: Point, to_light: vec3f) -> f32 {
    let direction = normalize(point.from_world * to_light);
    let steepness = max(dot(direction, point.frame.normal), LEAST_STEEPNESS);
    var ray = ray_at(point.at, vec3f(point.at.st, 0.0), vec3f(drift(point.frame, direction, steepness), 1.0), 1.0, steepness);
    // A bias of 1% of the depth keeps the ray from hitting the surface that it starts on.
    ray.origin.z = 0.01 - clearance(ray, 0.0);
    ray.length = max(1.0 - ray.origin.z, 0.0);
    return select(1.0, 0.0, trace_$TRACER(ray).found);
}

// Where a ray from the hit to a light leaves the relief, in the world. Shadows are looked up there, since
// the mesh itself lies between the hit and the light.
fn point_above(point: Point, to_light: vec3f) -> vec3f {
    if TRACER == TRACER_NONE {
        return point.world;
    }
    let direction = normalize(point.from_world * to_light);
    let steepness = dot(direction, point.frame.normal);
    // Grazing light would go far along the surface, so it is bent up to a slope of about 1 in 5.
    let rising = direction + point.frame.normal * max(0.2 - steepness, 0.0);
    return world_position(point.position + rising * (1.0 - point.height) * relief.depth / max(steepness, 0.2));
}

// The point's value in the depth buffer.
fn depth_of(point: Point) -> f32 {
    let clip = camera.to_clip * vec4f(point.world, 1.0);
    return saturate(clip.z / clip.w);
}
