// Two-part mapping. Lengths are in units of the intermediate surface's radius, so that surface has unit size.

struct Line {
    start: vec3f,
    direction: vec3f,
}

// Two-part mapping (Bier and Sloan 1986): the texture is wrapped around a simple intermediate surface (the
// S mapping), and a ray leads from each point of the object to that surface (the O mapping).
fn coordinates_two_part(site: Site) -> vec2f {
    let point = in_mapping_space(site).xyz / mapping.radius;
    let normal = normalize(rotation_of(mapping.to_space) * site.normal);
    return meet_$INTERMEDIATE(Line(point, reach_$REACH(point, normal)));
}

// The reflected view ray. It depends on the eye, so the texture slides like a reflection.
fn reach_reflected_ray(point: vec3f, normal: vec3f) -> vec3f {
    let eye = mapping.to_space * object.from_world * camera.place;
    return reflect(-towards(eye, point * mapping.radius), normal);
}

// The object's normal. The texture tears at hard edges, and repeats wherever the surface is concave.
fn reach_object_normal(point: vec3f, normal: vec3f) -> vec3f {
    return normal;
}

// The ray from the object's centre through the point.
fn reach_centroid(point: vec3f, normal: vec3f) -> vec3f {
    return point;
}

// The intermediate surface's normal, which is the shortest way to it.
fn reach_intermediate_normal(point: vec3f, normal: vec3f) -> vec3f {
    switch INTERMEDIATE {
        case INTERMEDIATE_PLANE: { return vec3f(0.0, 1.0, 0.0); }
        case INTERMEDIATE_CYLINDER: { return vec3f(point.x, 0.0, point.z); }
        case INTERMEDIATE_BOX: { return point * step(max(abs(point.yzx), abs(point.zxy)), abs(point)); }
        default: { return point; }
    }
}

// The larger root of |start + k·direction| = 1. A line that misses gives its nearest point.
fn leave_unit_ball(start: vec3f, direction: vec3f) -> f32 {
    let a = max(dot(direction, direction), 1e-12);
    let b = dot(start, direction);
    return (sqrt(max(b * b - a * (dot(start, start) - 1.0), 0.0)) - b) / a;
}

// The plane y = 1, or y = −1 for a ray that goes down.
fn meet_plane(line: Line) -> vec2f {
    let side = select(-1.0, 1.0, line.direction.y >= 0.0);
    let reach = (1.0 - side * line.start.y) / max(abs(line.direction.y), 1e-4);
    return on_plane(line.start + reach * line.direction);
}

// The unit cylinder around Y, without caps: a ray–sphere intersection with y left out.
fn meet_cylinder(line: Line) -> vec2f {
    let level = vec3f(1.0, 0.0, 1.0);
    return on_cylinder(line.start + leave_unit_ball(line.start * level, line.direction * level) * line.direction);
}

// The unit sphere.
fn meet_sphere(line: Line) -> vec2f {
    return on_sphere(line.start + leave_unit_ball(line.start, line.direction) * line.direction);
}

// The cube from −1 to 1: the first of the three faces ahead that the ray reaches.
fn meet_box(line: Line) -> vec2f {
    let side = select(vec3f(-1.0), vec3f(1.0), line.direction >= vec3f());
    let reach = (1.0 - side * line.start) / max(abs(line.direction), vec3f(1e-9));
    let first = min(reach.x, min(reach.y, reach.z));
    return on_box(line.start + first * line.direction, side * step(reach, vec3f(first)));
}
