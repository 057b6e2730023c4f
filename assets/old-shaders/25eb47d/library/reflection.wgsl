// Environment mapping: the surroundings are taken to be infinitely far, so only a ray's direction counts.
// An object never shows in its own reflection, and a flat mirror shows near things in the wrong place.

struct Mirror {
    strength: f32,
    index: f32,
    roughness: f32,
}

@group(0) @binding(36) var<uniform> mirror: Mirror;

// r = 2(n·v)n − v
fn direction_reflected(to_eye: vec3f, normal: vec3f) -> vec3f {
    return reflect(-to_eye, normal);
}

fn direction_normal(to_eye: vec3f, normal: vec3f) -> vec3f {
    return normal;
}

// Snell's law, sin θ′ = sin θ / index, on the way in only: the way out is not known here.
// Where no ray can get in, all is mirrored.
fn direction_refracted(to_eye: vec3f, normal: vec3f) -> vec3f {
    let bent = refract(-to_eye, normal, 1.0 / mirror.index);
    return select(bent, reflect(-to_eye, normal), all(bent == vec3f()));
}

// A sphere map is a picture taken from one place, so it is read in eye space and turns with the camera.
fn in_map_space(direction: vec3f) -> vec3f {
    return select(direction, rotation_of(camera.to_eye) * direction, LAYOUT == LAYOUT_SPHERE);
}

// For a sphere map the coordinates themselves are interpolated, as OpenGL does. Near the outline they then
// cut straight across the map instead of following its rim.
fn vertex_mirror(position: vec3f, normal: vec3f) -> vec3f {
    if !MIRROR_PER_VERTEX {
        return vec3f();
    }
    let direction = in_map_space(direction_$LOOKUP(towards(camera.place, position), normal));
    return select(direction, vec3f(place_sphere(direction).st, 0.0), LAYOUT == LAYOUT_SPHERE);
}

fn mirrored_light(direction: vec3f) -> vec3f {
    if ROUGH_MIRROR {
        return blurred(surroundings_cube, direction, mirror.roughness);
    }
    return surroundings_in_$LAYOUT(direction);
}

fn with_reflection(color: vec3f, surface: Surface, from_vertices: vec3f) -> vec3f {
    var seen: vec3f;
    if !MIRROR_PER_VERTEX {
        seen = mirrored_light(in_map_space(direction_$LOOKUP(surface.to_eye, surface.normal)));
    } else if LAYOUT == LAYOUT_SPHERE {
        seen = read_sphere_map(from_vertices.xy);
    } else {
        seen = mirrored_light(normalize(from_vertices));
    }
    if !FRESNEL {
        return mix(color, seen, mirror.strength);
    }
    // ((index − 1) / (index + 1))² is mirrored head on, rising to all at grazing angles.
    let head_on = (mirror.index - 1.0) / (mirror.index + 1.0);
    let share = mix(head_on * head_on, 1.0, grazing_share(dot(surface.normal, surface.to_eye)));
    if LOOKUP == LOOKUP_REFRACTED {
        let reflected = mirrored_light(in_map_space(direction_reflected(surface.to_eye, surface.normal)));
        return mix(color, mix(seen, reflected, share), mirror.strength);
    }
    return mix(color, seen, mirror.strength * share);
}
