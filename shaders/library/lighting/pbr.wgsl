// The metal/roughness model: a microfacet specular BRDF (Cook and Torrance 1982) over a Lambertian base.
// n is the normal, v points to the eye, l to the light and h half-way between them; n_l is n·l. α = roughness².

@group(0) @binding(27) var prefiltered_sky: texture_cube<f32>;

// ((η − 1) / (η + 1))² for an index of refraction η of 1.5, typical of glass and plastics.
const DIELECTRIC_F0 = 0.04;
// At α = 0 a point light's highlight would be infinitely small and bright. The value is a choice.
const LEAST_ALPHA = 0.003;

// F0, the reflectance at normal incidence: 4% for a dielectric, and the base colour for a metal.
fn f0_of(surface: Surface) -> vec3f {
    if SPECULAR_WORKFLOW {
        return min(surface.specular, vec3f(1.0));
    }
    return mix(vec3f(DIELECTRIC_F0), surface.albedo, surface.metalness);
}

// The GGX distribution of microfacet normals (Trowbridge and Reitz 1975; Walter and others 2007), times π:
//
//     π·D = α² / (1 + (n·h)²(α² − 1))²
fn distribution_ggx(n_h: f32, alpha: f32) -> f32 {
    let root = alpha / (1.0 + n_h * n_h * (alpha * alpha - 1.0));
    return root * root;
}

// V = G / (4 (n·l)(n·v)), where G is the share of microfacets that are neither masked nor shadowed by others.
// This is the height-correlated Smith term (Heitz 2014), as glTF has it:
//
//     V = ½ / (n·l √(α² + (1 − α²)(n·v)²) + n·v √(α² + (1 − α²)(n·l)²))
fn visibility_smith(n_l: f32, n_v: f32, alpha: f32) -> f32 {
    let cosines = vec2f(n_v, n_l);
    return 0.5 / dot(cosines.yx, sqrt(mix(cosines * cosines, vec2f(1.0), alpha * alpha)));
}

// Fresnel reflectance by Schlick's (1994) approximation: F = F0 + (1 − F0)(1 − cos θ)⁵.
fn fresnel_schlick(f0: vec3f, cosine: f32) -> vec3f {
    return mix(f0, vec3f(1.0), schlick_weight(cosine));
}

// (1 − cos θ)⁵: 0 at normal incidence and 1 at grazing angles.
fn schlick_weight(cosine: f32) -> f32 {
    let rest = 1.0 - saturate(cosine);
    return rest * rest * rest * rest * rest;
}

// π · ((1 − F) · albedo / π + D·V·F) · n·l, with distribution D, visibility V and Fresnel reflectance F. Metals have
// no diffuse term. The factor π lets a white light make a white surface white, as in the Phong models.
fn direct_pbr(surface: Surface, to_light: vec3f) -> vec3f {
    if LAYERED {
        return direct_layered(surface, to_light);
    }
    let terms = pbr_terms(surface, to_light);
    return terms[0] + terms[1];
}

// The diffuse and the specular term of `direct_pbr`.
fn pbr_terms(surface: Surface, to_light: vec3f) -> mat2x3f {
    let half_way = unit_or_zero(surface.to_eye + to_light);
    let n_l = saturate(dot(surface.normal, to_light));
    // Above 0, since V divides by it and a mapped normal can face away from the eye.
    let n_v = max(dot(surface.normal, surface.to_eye), 1e-3);
    let n_h = saturate(dot(surface.normal, half_way));
    let alpha = max(surface.roughness * surface.roughness, LEAST_ALPHA);

    let fresnel = fresnel_schlick(f0_of(surface), dot(half_way, to_light));
    let lambert = surface.albedo * (1.0 - surface.metalness) * (1.0 - fresnel);
    let specular = distribution_ggx(n_h, alpha) * visibility_smith(n_l, n_v, alpha) * fresnel;
    return mat2x3f(lambert, specular) * n_l;
}

// Image-based lighting by the split-sum approximation (Karis 2013): the sky prefiltered for this roughness, times
// the integral of the BRDF. The prefilter assumes n = v, so reflections do not stretch at grazing angles.
fn indirect_pbr(surface: Surface) -> vec3f {
    if LAYERED {
        return indirect_layered(surface);
    }
    var radiance = world.ambient;
    var irradiance = world.ambient;
    if SKY_LIGHT {
        let lobe = dominant_direction(surface);
        radiance += world.sky_lighting * read_prefiltered(prefiltered_sky, lobe, surface.roughness);
        irradiance += world.sky_lighting * read_prefiltered(prefiltered_sky, surface.normal, 1.0);
    }
    if IRRADIANCE_VOLUME {
        radiance = shadowed_and_bounced(radiance);
        irradiance = shadowed_and_bounced(irradiance);
    }
    let f0 = f0_of(surface);
    let scale_bias = environment_brdf(surface.roughness, saturate(dot(surface.normal, surface.to_eye)));
    let single = f0 * scale_bias.x + scale_bias.y;
    let multiple = multiple_scattering(f0, single, 1.0 - scale_bias.x - scale_bias.y);
    let lambert = surface.albedo * (1.0 - surface.metalness) * (1.0 - single - multiple);
    let scattered = multiple + lambert;
    return (single * radiance + scattered * irradiance) * surface.occlusion + scattered * surface.stored_light;
}

// A rough surface's specular lobe leans from the mirror direction towards the normal. The blend by α² is Filament's
// formula (`getSpecularDominantDirection`). It ignores the angle of view.
fn dominant_direction(surface: Surface) -> vec3f {
    let alpha = surface.roughness * surface.roughness;
    return mix(reflect(-surface.to_eye, surface.normal), surface.normal, alpha * alpha);
}

// The specular BRDF integrated over the hemisphere is F0 · scale + bias; this returns the two. The numbers are
// Karis's curve fit ("Physically Based Shading on Mobile", 2014), which stands in for a look-up table.
fn environment_brdf(roughness: f32, n_v: f32) -> vec2f {
    let fit = roughness * vec4f(-1.0, -0.0275, -0.572, 0.022) + vec4f(1.0, 0.0425, 1.04, -0.04);
    return vec2f(-1.04, 1.04) * (min(fit.x * fit.x, exp2(-9.28 * n_v)) * fit.x + fit.y) + fit.zw;
}

// Light that leaves after several bounces between microfacets (Fdez-Agüera 2019); without it rough metal is too
// dark. With E the energy that single scattering misses and F the mean Fresnel reflectance, the bounces form a
// geometric series: single · F·E / (1 − F·E).
fn multiple_scattering(f0: vec3f, single: vec3f, missing: f32) -> vec3f {
    // The cosine-weighted mean of (1 − cos θ)⁵ over the hemisphere is 1/21.
    let mean_fresnel = f0 + (1.0 - f0) / 21.0;
    return single * mean_fresnel * missing / (1.0 - mean_fresnel * missing);
}

// The share of the variance that is added to α², and the most that is added. Both are empirical, not the paper's.
const SPECULAR_AA_STRENGTH = 0.15;
const SPECULAR_AA_LIMIT = 0.1;

// Specular antialiasing, after Tokuyoshi and Kaplanyan (2019). Normals that vary within a pixel make highlights
// sparkle, so their variance is added to α². In return, a curved or bumpy surface is shaded rougher than its
// material says, the more so the smaller it is on screen.
fn roughened(roughness: f32, normal: vec3f) -> f32 {
    let variance = dot(dpdx(normal), dpdx(normal)) + dot(dpdy(normal), dpdy(normal));
    let alpha = roughness * roughness;
    return sqrt(sqrt(min(alpha * alpha + min(SPECULAR_AA_STRENGTH * variance, SPECULAR_AA_LIMIT), 1.0)));
}
