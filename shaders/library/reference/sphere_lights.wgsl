// Sampling lights as spheres, which gives soft shadows and highlights of the right size.

struct LightSample {
    direction: vec3f,
    distance: f32,
    // Radiance / pdf, relative to a point light of the same intensity.
    weight: f32,
}

// Samples uniformly the cone that a sphere light subtends. Its half-angle θ has sin θ = radius / distance, and the pdf
// is 1 / (2π(1 − cos θ)). From afar the sphere is as bright as a point light, so its radiance goes with 1 / (π sin²θ),
// and radiance / pdf is 2 / (1 + cos θ).
fn sample_light(index: u32, position: vec3f, pixel: vec2f) -> LightSample {
    let place = world.lights[index].place;
    let is_positional = is_among(POSITIONAL_LIGHTS, index);
    let to_center = select(DIRECTIONAL_LIGHT_DISTANCE, distance(place.xyz, position), is_positional);
    let sine = min(world.lights[index].radius / max(to_center, 1e-20), 1.0);
    let cos_max = sqrt(1.0 - sine * sine);

    let u = get_2d(pixel, DIMENSION_LIGHT + index);
    // Written with sin²θ, since 1 − cos θ loses its precision for a small light.
    let one_minus_cos = u.x * sine * sine / (1.0 + cos_max);
    let off_axis = one_minus_cos * (2.0 - one_minus_cos);
    let local = vec3f(spherical_direction(0.0, u.y).xy * sqrt(off_axis), 1.0 - one_minus_cos);
    let to_sphere = to_center * (local.z - sqrt(max(sine * sine - off_axis, 0.0)));
    return LightSample(orthonormal_basis(towards(place, position)) * local, select(1e30, to_sphere, is_positional), 2.0 / (1.0 + cos_max));
}
