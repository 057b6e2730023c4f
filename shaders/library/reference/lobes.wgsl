// Importance sampling of the BSDF's lobes. A sample is a direction with the weight BSDF · n·l / pdf, so that the mean
// over many samples is the integral over all directions.

struct BsdfSample {
    direction: vec3f,
    weight: vec3f,
}

// Remaps u.x from [least, least + share) to [0, 1), so that a sample that has made a discrete choice can be reused.
fn remap_sample(u: vec2f, least: f32, share: f32) -> vec2f {
    return vec2f(clamp((u.x - least) / max(share, 1e-9), 0.0, 0.99999), u.y);
}

// One-sample multiple importance sampling: the lobe's own direction, or with `sky_probability` one from the sky's
// distribution. Dividing by `mixture_pdf` gives the balance heuristic (Veach and Guibas 1995).
fn sample_mixture(own: vec3f, u: vec2f, sky_probability: f32) -> vec3f {
    if AIMS_AT_SKY {
        return select(own, sample_sky(remap_sample(u, 0.0, sky_probability)), u.x < sky_probability);
    }
    return own;
}

fn mixture_pdf(own: f32, direction: vec3f, sky_probability: f32) -> f32 {
    if AIMS_AT_SKY {
        return max(mix(own, sky_pdf(direction), sky_probability), 1e-9);
    }
    return max(own, 1e-9);
}

// A direction about the normal, with the pdf n·l / π.
fn sample_cosine_hemisphere(normal: vec3f, u: vec2f) -> vec3f {
    return orthonormal_basis(normal) * spherical_direction(sqrt(1.0 - u.x), u.y);
}

fn cosine_hemisphere_pdf(normal: vec3f, direction: vec3f) -> f32 {
    return saturate(dot(normal, direction)) / PI;
}

// The Lambertian lobe. Only PBR samples the sky too.
fn sample_diffuse(surface: Surface, u: vec2f) -> BsdfSample {
    let sky_probability = select(0.0, tracing.sky_probability, SHADING == SHADING_PBR);
    let lobe_u = remap_sample(u, sky_probability, 1.0 - sky_probability);
    let own = sample_cosine_hemisphere(surface.normal, lobe_u);
    if SHADING != SHADING_PBR {
        return BsdfSample(own, ambient_albedo(surface));
    }
    let direction = sample_mixture(own, u, sky_probability);
    let pdf = mixture_pdf(cosine_hemisphere_pdf(surface.normal, direction), direction, sky_probability);
    return BsdfSample(direction, wide_terms(surface, direction) / (PI * pdf));
}

// Samples GGX's distribution of visible normals. Stretched to α = 1 the microsurface is a hemisphere, whose visible
// normals are the view direction plus a point on a spherical cap (Dupuy and Benyoub 2023).
fn sample_visible_normal(surface: Surface, alpha: f32, u: vec2f) -> vec3f {
    let axes = orthonormal_basis(surface.normal);
    let stretch = vec3f(alpha, alpha, 1.0);
    let view = normalize(surface.to_eye * axes * stretch);
    return axes * unit_or_zero((view + spherical_direction(mix(1.0, -view.z, u.x), u.y)) * stretch);
}

// The pdf of the view direction reflected about such a normal: D·G₁ / (4 n·v).
fn ggx_reflection_pdf(surface: Surface, alpha: f32, direction: vec3f) -> f32 {
    let n_v = dot(surface.normal, surface.to_eye);
    let n_h = saturate(dot(surface.normal, unit_or_zero(surface.to_eye + direction)));
    return distribution_ggx(n_h, alpha) / (2.0 * PI * (n_v + sqrt(mix(n_v * n_v, 1.0, alpha * alpha))));
}

// Below this α the sky is sampled less often, since most of its samples would miss the lobe. The value is a choice.
const WIDE_ALPHA = 0.1;

// The single-scattering GGX lobe.
fn sample_glossy(surface: Surface, u: vec2f) -> BsdfSample {
    let alpha = max(surface.roughness * surface.roughness, LEAST_ALPHA);
    let sky_probability = tracing.sky_probability * min(alpha / WIDE_ALPHA, 1.0) / 2.0;
    let own = reflect(-surface.to_eye, sample_visible_normal(surface, alpha, remap_sample(u, sky_probability, 1.0 - sky_probability)));
    let direction = sample_mixture(own, u, sky_probability);
    let pdf = ggx_reflection_pdf(surface, alpha, direction);
    return BsdfSample(direction, pbr_terms(surface, direction)[1] / (PI * mixture_pdf(pdf, direction, sky_probability)));
}

// The Fresnel equations for unpolarised light that meets a medium of this relative index: the mean of the two
// polarisations' reflectances. It is 1 under total internal reflection.
fn fresnel_dielectric(cosine: f32, index: f32) -> f32 {
    let inner = sqrt(max(1.0 - (1.0 - cosine * cosine) / (index * index), 0.0));
    let first = vec2f(cosine, index * cosine);
    let second = vec2f(index * inner, inner);
    let amplitudes = (first - second) / max(first + second, vec2f(1e-9));
    return dot(amplitudes, amplitudes) / 2.0;
}

// Perfect specular reflection. A rough mirror is the GGX lobe of a white metal.
fn sample_mirror(surface: Surface, u: vec2f) -> BsdfSample {
    if ROUGH_MIRROR {
        var metal = surface;
        metal.albedo = vec3f(1.0);
        metal.metalness = 1.0;
        metal.specular = vec3f(1.0);
        metal.roughness = mirror.roughness;
        return sample_glossy(metal, u);
    }
    return BsdfSample(direction_reflected(surface.to_eye, surface.normal), vec3f(1.0));
}

// A dielectric interface: reflects with a probability equal to the Fresnel reflectance, and otherwise refracts.
fn sample_glass(surface: Surface, u: vec2f, is_leaving: bool) -> BsdfSample {
    var normal = surface.normal;
    if ROUGH_MIRROR {
        normal = sample_visible_normal(surface, mirror.roughness * mirror.roughness, u);
    }
    let index = select(mirror.index, 1.0 / mirror.index, is_leaving);
    let bent = refract(-surface.to_eye, normal, 1.0 / index);
    var is_reflected = all(bent == vec3f());
    if FRESNEL {
        is_reflected |= get_1d(surface.pixel, DIMENSION_FRESNEL) < fresnel_dielectric(dot(normal, surface.to_eye), index);
    }
    return BsdfSample(select(bent, reflect(-surface.to_eye, normal), is_reflected), vec3f(1.0));
}
