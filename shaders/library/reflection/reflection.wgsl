// Environment mapping (Blinn and Newell 1976): the surroundings are taken to be infinitely far, so only a ray's
// direction counts. An object never shows in its own reflection, and a flat mirror shows near things out of place.

struct Mirror {
    strength: f32,
    index: f32,
    roughness: f32,
    // In the world: the room's corners, and the place that the map was taken from.
    room_min: vec4f,
    room_max: vec4f,
    taken_at: vec4f,
}

@group(0) @binding(36) var<uniform> mirror: Mirror;

// The mirror direction: r = 2(n·v)n − v.
fn direction_reflected(to_eye: vec3f, normal: vec3f) -> vec3f {
    return reflect(-to_eye, normal);
}

// The normal itself, for a map that stores the finished shading for each normal.
fn direction_normal(to_eye: vec3f, normal: vec3f) -> vec3f {
    return normal;
}

// Snell's law, sin θ′ = sin θ / index, on the way in only: the way out is not known here.
// Under total internal reflection the mirror direction is used.
fn direction_refracted(to_eye: vec3f, normal: vec3f) -> vec3f {
    let bent = refract(-to_eye, normal, 1.0 / mirror.index);
    return select(bent, reflect(-to_eye, normal), all(bent == vec3f()));
}

// A sphere map is a picture taken from one place, so it is read in eye space and turns with the camera.
fn in_map_space(direction: vec3f) -> vec3f {
    return select(direction, rotation_of(camera.to_eye) * direction, LAYOUT == LAYOUT_SPHERE);
}

// Box projection. If the surroundings are a room, the ray can be followed to its walls, and the map read towards that
// point from where it was taken. Along each axis the ray leaves by the farther of two planes, and the nearest of those
// three is the wall. It is exact for an empty room; furniture is flattened onto the walls.
fn towards_wall(direction: vec3f, position: vec3f) -> vec3f {
    if !IN_ROOM {
        return direction;
    }
    let planes = select(mirror.room_min.xyz, mirror.room_max.xyz, direction > vec3f());
    let distances = abs(planes - position) / max(abs(direction), vec3f(1e-9));
    return normalize(position + direction * min(distances.x, min(distances.y, distances.z)) - mirror.taken_at.xyz);
}

// The lookup direction at a vertex. For a sphere map the coordinates themselves are interpolated, as in OpenGL.
// Near the silhouette they then cut straight across the map instead of following its rim.
fn vertex_mirror(position: vec3f, normal: vec3f) -> vec3f {
    if !MIRROR_PER_VERTEX {
        return vec3f();
    }
    let direction = in_map_space(direction_$MIRROR_DIRECTION(towards(camera.place, position), normal));
    return select(direction, vec3f(place_sphere(direction).st, 0.0), LAYOUT == LAYOUT_SPHERE);
}

fn mirrored_light(direction: vec3f) -> vec3f {
    if ROUGH_MIRROR {
        return read_prefiltered(surroundings_cube, direction, mirror.roughness);
    }
    return surroundings_in_$LAYOUT(direction);
}

fn with_reflection(color: vec3f, surface: Surface, from_vertices: vec3f) -> vec3f {
    var seen: vec3f;
    if !MIRROR_PER_VERTEX {
        // Towards a curved mirror's rim the footprint grows as 1 / n·v, but in one direction only. A mip level that wide
        // would smear a bright sun all along the rim, so beyond 60° ever finer levels are read instead.
        let facing = clamp(2.0 * dot(surface.normal, surface.to_eye), 0.05, 1.0);
        footprint_share = facing * facing;
        if SHARPENED {
            footprint_share *= exp2(sampling.lod_bias);
        }
        seen = mirrored_light(in_map_space(towards_wall(direction_$MIRROR_DIRECTION(surface.to_eye, surface.normal), surface.position)));
    } else if LAYOUT == LAYOUT_SPHERE {
        seen = read_sphere_map(from_vertices.xy);
    } else {
        seen = mirrored_light(normalize(from_vertices));
    }
    if !FRESNEL {
        return mix(color, seen, mirror.strength);
    }
    // Schlick's approximation, with F0 = ((index − 1) / (index + 1))².
    let root_f0 = (mirror.index - 1.0) / (mirror.index + 1.0);
    let fresnel = mix(root_f0 * root_f0, 1.0, schlick_weight(dot(surface.normal, surface.to_eye)));
    if MIRROR_DIRECTION == MIRROR_DIRECTION_REFRACTED {
        let reflected = mirrored_light(in_map_space(towards_wall(direction_reflected(surface.to_eye, surface.normal), surface.position)));
        return mix(color, mix(seen, reflected, fresnel), mirror.strength);
    }
    return mix(color, seen, mirror.strength * fresnel);
}
