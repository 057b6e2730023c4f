// Lights with their real size.

struct LightSample {
    direction: vec3f,
    distance: f32,
    // Its brightness against that of a point light.
    weight: f32,
}

// A light is a glowing ball that fills a cone of half-angle θ, with sin θ = radius / distance. This picks a direction
// evenly within the cone. The ball is as bright from afar as the point would be, so its radiance goes with
// 1 / (π sin²θ); times the cone's solid angle, 2π(1 − cos θ), that is 2 / (1 + cos θ).
fn sample_light(index: u32, position: vec3f, pixel: vec2f) -> LightSample {
    let place = world.lights[index].place;
    let is_positional = is_among(POSITIONAL_LIGHTS, index);
    let to_center = select(DIRECTIONAL_LIGHT_DISTANCE, distance(place.xyz, position), is_positional);
    let sine = min(world.lights[index].radius / max(to_center, 1e-20), 1.0);
    let cos_max = sqrt(1.0 - sine * sine);

    let u = get_2d(pixel, DIMENSION_LIGHT + index);
    // 1 − cos, in a form that stays precise for a small light.
    let one_minus_cos = u.x * sine * sine / (1.0 + cos_max);
    let off_axis = one_minus_cos * (2.0 - one_minus_cos);
    let local = vec3f(spherical_direction(0.0, u.y).xy * sqrt(off_axis), 1.0 - one_minus_cos);
    let to_sphere = to_center * (local.z - sqrt(max(sine * sine - off_axis, 0.0)));
    return LightSample(orthonormal_basis(towards(place, position)) * local, select(1e30, to_sphere, is_positional), 2.0 / (1.0 + cos_max));
}
