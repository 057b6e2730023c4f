// The ways in which a surface scatters light. Each picks a direction at random, with the weight
// BRDF · n·l / probability density, so that the mean over many samples is the integral over all directions.

struct Lobe {
    direction: vec3f,
    weight: vec3f,
}

// Dice that have fallen between `least` and `least + share`, spread out again so that they can decide something else.
fn rerolled(roll: vec2f, least: f32, share: f32) -> vec2f {
    return vec2f(clamp((roll.x - least) / max(share, 1e-9), 0.0, 0.99999), roll.y);
}

// A lobe's own direction, or for a share of the samples one from the bright parts of the sky. Dividing by the mean
// of the two densities is the balance heuristic (Veach and Guibas 1995).
fn own_or_sky(own: vec3f, roll: vec2f, sky_share: f32) -> vec3f {
    if AIMS_AT_SKY {
        return select(own, pick_sky(rerolled(roll, 0.0, sky_share)), roll.x < sky_share);
    }
    return own;
}

fn mixed_density(own: f32, direction: vec3f, sky_share: f32) -> f32 {
    if AIMS_AT_SKY {
        return max(mix(own, sky_density(direction), sky_share), 1e-9);
    }
    return max(own, 1e-9);
}

// Lambert's lobe, sampled with the density n·l / π. Only PBR aims at the sky's bright parts.
fn diffuse_lobe(surface: Surface, roll: vec2f) -> Lobe {
    let sky_share = select(0.0, tracing.sky_share, SHADING == SHADING_PBR);
    let own_roll = rerolled(roll, sky_share, 1.0 - sky_share);
    let own = orthonormal_basis(surface.normal) * around_z(sqrt(1.0 - own_roll.x), own_roll.y);
    if SHADING != SHADING_PBR {
        return Lobe(own, ambient_albedo(surface));
    }
    let direction = own_or_sky(own, roll, sky_share);
    let density = mixed_density(saturate(dot(surface.normal, direction)) / PI, direction, sky_share);
    return Lobe(direction, pbr_terms(surface, direction)[0] / (PI * density));
}

// A GGX microfacet among those that the eye can see. Stretched to α = 1 the microsurface is a hemisphere, whose
// visible normals are the view direction plus a point on a spherical cap (Dupuy and Benyoub 2023).
fn visible_microfacet(surface: Surface, alpha: f32, roll: vec2f) -> vec3f {
    let axes = orthonormal_basis(surface.normal);
    let stretch = vec3f(alpha, alpha, 1.0);
    let view = normalize(surface.to_eye * axes * stretch);
    return axes * unit_or_zero((view + around_z(mix(1.0, -view.z, roll.x), roll.y)) * stretch);
}

// A lobe that is narrower than this α finds the sky's bright parts better by itself. The value is a choice.
const WIDE_ALPHA = 0.1;

// The GGX lobe, with one scattering. A visible microfacet reflects with the density D·G₁ / (4 n·v).
fn glossy_lobe(surface: Surface, roll: vec2f) -> Lobe {
    let alpha = max(surface.roughness * surface.roughness, LEAST_ALPHA);
    let sky_share = tracing.sky_share * min(alpha / WIDE_ALPHA, 1.0) / 2.0;
    let own = reflect(-surface.to_eye, visible_microfacet(surface, alpha, rerolled(roll, sky_share, 1.0 - sky_share)));
    let direction = own_or_sky(own, roll, sky_share);
    let n_v = dot(surface.normal, surface.to_eye);
    let n_h = saturate(dot(surface.normal, unit_or_zero(surface.to_eye + direction)));
    let density = distribution_ggx(n_h, alpha) / (2.0 * PI * (n_v + sqrt(mix(n_v * n_v, 1.0, alpha * alpha))));
    return Lobe(direction, pbr_terms(surface, direction)[1] / (PI * mixed_density(density, direction, sky_share)));
}

// The Fresnel equations for unpolarised light that meets a medium of this relative index: the mean of the two
// polarisations' reflectances. It is 1 under total internal reflection.
fn fresnel_exact(cosine: f32, index: f32) -> f32 {
    let inner = sqrt(max(1.0 - (1.0 - cosine * cosine) / (index * index), 0.0));
    let first = vec2f(cosine, index * cosine);
    let second = vec2f(index * inner, inner);
    let amplitudes = (first - second) / max(first + second, vec2f(1e-9));
    return dot(amplitudes, amplitudes) / 2.0;
}

// A mirror. A rough one is a white metal.
fn mirror_lobe(surface: Surface, roll: vec2f) -> Lobe {
    if ROUGH_MIRROR {
        var metal = surface;
        metal.albedo = vec3f(1.0);
        metal.metalness = 1.0;
        metal.specular = vec3f(1.0);
        metal.roughness = mirror.roughness;
        return glossy_lobe(metal, roll);
    }
    return Lobe(direction_reflected(surface.to_eye, surface.normal), vec3f(1.0));
}

// One surface of glass: a ray is reflected with the probability that Fresnel gives, and otherwise bent by Snell's law.
fn glass_lobe(surface: Surface, roll: vec2f, is_leaving: bool) -> Lobe {
    var normal = surface.normal;
    if ROUGH_MIRROR {
        normal = visible_microfacet(surface, mirror.roughness * mirror.roughness, roll);
    }
    let index = select(mirror.index, 1.0 / mirror.index, is_leaving);
    let bent = refract(-surface.to_eye, normal, 1.0 / index);
    var is_reflected = all(bent == vec3f());
    if FRESNEL {
        is_reflected |= dice(surface.pixel, FOR_FRESNEL).x < fresnel_exact(dot(normal, surface.to_eye), index);
    }
    return Lobe(select(bent, reflect(-surface.to_eye, normal), is_reflected), vec3f(1.0));
}
