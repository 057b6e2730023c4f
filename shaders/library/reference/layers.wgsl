// Sampling the lobes of glTF's material extensions, and what scatters more than once between microfacets.

// As `sample_visible_normal`, for a lobe with two roughnesses.
fn sample_microfacet(facets: Microfacets, to_eye: vec3f, u: vec2f) -> vec3f {
    let stretch = vec3f(facets.alpha, 1.0);
    let local = to_eye * facets.axes;
    let view = normalize(vec3f(local.xy, max(local.z, 1e-3)) * stretch);
    return facets.axes * unit_or_zero((view + spherical_direction(mix(1.0, -view.z, u.x), u.y)) * stretch);
}

fn microfacet_pdf(facets: Microfacets, to_eye: vec3f, direction: vec3f) -> f32 {
    let view = cosine_and_stretch(facets, to_eye);
    return microfacet_density(facets, unit_or_zero(to_eye + direction)) / (2.0 * PI * (view.x + view.y));
}

fn masked_share(surface: Surface) -> f32 {
    return MASKED_SHARE * dot(base_microfacets(surface).alpha, vec2f(0.5));
}

// The Fresnel reflectance, averaged over all angles.
fn mean_fresnel_of(surface: Surface) -> vec3f {
    if LAYERED {
        // Schlick's term has its mean at this cosine.
        return layered_fresnel(surface, 0.456).rgb;
    }
    return mix(f0_of(surface), vec3f(1.0), 1.0 / 21.0);
}

// What multiple scattering adds, over what is scattered once (Kulla and Conty 2017): F·lost / (1 − F·masked), with the mean
// Fresnel reflectance F. What the facets take from one reflected ray is an unbiased estimate of what single scattering
// loses, so a white metal gives back all of its light.
fn rescattered_ratio(surface: Surface) -> vec3f {
    let facets = base_microfacets(surface);
    let direction = reflect(-surface.to_eye, sample_microfacet(facets, surface.to_eye, get_2d(surface.pixel, DIMENSION_MASKING)));
    let view = cosine_and_stretch(facets, surface.to_eye);
    let lost = saturate(1.0 - 2.0 * microfacet_visibility(facets, surface.to_eye, direction) * (view.x + view.y));
    return mean_fresnel_of(surface) * lost / (1.0 - mean_fresnel_of(surface) * masked_share(surface));
}

// Facets that are nearly flat send that light much the same way as the rest, and steep ones send it every way. This is the
// share that leaves diffusely. The limits are a choice.
fn diffused_share(surface: Surface) -> f32 {
    return smoothstep(0.1, 0.5, dot(base_microfacets(surface).alpha, vec2f(0.5)));
}

fn rescattered_albedo(surface: Surface) -> vec3f {
    return diffused_share(surface) * rescattered_ratio(surface) * mean_fresnel_of(surface) * (1.0 - masked_share(surface));
}

// The factor on the glossy lobe for the rest.
fn gloss_gain(surface: Surface) -> vec3f {
    return 1.0 + (1.0 - diffused_share(surface)) * rescattered_ratio(surface);
}

// π · BRDF · n·l of all that is sampled as the diffuse lobe.
fn wide_terms(surface: Surface, direction: vec3f) -> vec3f {
    let n_l = saturate(dot(surface.normal, direction));
    if LAYERED {
        return layered_terms(surface, direction)[0] + under_layers(surface, n_l) * rescattered_albedo(surface) * n_l;
    }
    return pbr_terms(surface, direction)[0] + rescattered_albedo(surface) * n_l;
}

// About the albedo of those terms, and of the glossy ones.
fn lobe_albedos(surface: Surface) -> mat2x3f {
    let n_v = dot(surface.normal, surface.to_eye);
    var wide = surface.albedo * (1.0 - surface.metalness);
    var glossy = fresnel_schlick(f0_of(surface), n_v);
    if LAYERED {
        wide = wide * (1.0 - layers.transmission) + 0.3 * layers.sheen;
        glossy = layered_fresnel(surface, n_v).rgb + coat_reflectance(surface);
    }
    return mat2x3f(wide + glossy * glossy * diffused_share(surface) * masked_share(surface), glossy);
}

// The specular lobe or the coat's, with the balance heuristic between them and the sky.
fn sample_layered_gloss(surface: Surface, u: vec2f) -> BsdfSample {
    let base = base_microfacets(surface);
    var facets = base;
    var coat_probability = 0.0;
    var least_alpha = base.alpha.y;
    if COATED {
        let coat = coat_reflectance(surface);
        let both = coat + max_component(layered_fresnel(surface, dot(surface.normal, surface.to_eye)).rgb);
        coat_probability = clamp(coat / max(both, 1e-9), 0.25 * layers.clearcoat, 0.75);
        least_alpha = min(least_alpha, coat_microfacets().alpha.x);
        if get_1d(surface.pixel, DIMENSION_COAT) < coat_probability {
            facets = coat_microfacets();
        }
    }
    let sky_probability = tracing.sky_probability * min((least_alpha + base.alpha.x) / (2.0 * WIDE_ALPHA), 1.0) / 2.0;
    let own = reflect(-surface.to_eye, sample_microfacet(facets, surface.to_eye, remap_sample(u, sky_probability, 1.0 - sky_probability)));
    let direction = sample_mixture(own, u, sky_probability);
    var pdf = microfacet_pdf(base, surface.to_eye, direction);
    var of_coat = 0.0;
    if COATED {
        pdf = mix(pdf, microfacet_pdf(coat_microfacets(), surface.to_eye, direction), coat_probability);
        of_coat = coat_reflectance(surface) * microfacet_reflection(coat_microfacets(), surface.to_eye, direction);
    }
    let reflected = of_coat + (layered_terms(surface, direction)[1] - of_coat) * gloss_gain(surface);
    return BsdfSample(direction, reflected / (PI * mixture_pdf(pdf, direction, sky_probability)));
}

// A ray from the point, on the far side of its triangle or on the near one. A shading normal may have sent it to the other.
fn path_from(point: Point, face_normal: vec3f, direction: vec3f, crosses: bool, weight: vec3f, state: u32) -> Path {
    let side = face_normal * select(1.0, -1.0, crosses);
    return Path(point.world + side * tracing.ray_offset, select(direction, reflect(direction, side), dot(direction, side) < 0.0), weight, state);
}

// The most probability that a path passes into glass, so that some are left for its reflections.
const ENTERING_SHARE = 0.8;

// Sends the path through the surface, or keeps the `reflected` one. `distance` is the length of the ray that came here.
// A solid absorbs over the real distance, so its `thickness` only says that it is one.
fn with_transmission(reflected: Scattered, state: u32, point: Point, surface: Surface, face_normal: vec3f, distance: f32) -> Scattered {
    let u = get_2d(surface.pixel, DIMENSION_GLASS_FACET);
    let choice = get_1d(surface.pixel, DIMENSION_TRANSMISSION);
    // Glass does not change which light a path takes from the sky, and the eye takes the sky as it is drawn.
    let next_state = select(state, TAKES_BACKDROP, tracing.round == 0u);
    let alpha = select(transmitted_alpha(surface), surface.roughness * surface.roughness, REFRACTS);
    let facet = sample_microfacet(even_microfacets(surface.normal, alpha), surface.to_eye, u);
    let cosine = saturate(dot(facet, surface.to_eye));
    let mirrored = reflect(-surface.to_eye, facet);
    if REFRACTS {
        if (point.side < 0.0) & (tracing.round > 0u) {
            let leaves = choice >= fresnel_dielectric(cosine, 1.0 / layer_factors.ior);
            let direction = select(mirrored, refract(-surface.to_eye, facet, layer_factors.ior), leaves);
            return Scattered(vec3f(), path_from(point, face_normal, direction, leaves, unabsorbed(distance), next_state));
        }
    }
    let probability = ENTERING_SHARE * layers.transmission * (1.0 - surface.metalness);
    if choice >= probability {
        var kept = reflected;
        kept.path.weight /= 1.0 - probability;
        return kept;
    }
    let direction = select(reflect(mirrored, surface.normal), refract(-surface.to_eye, facet, 1.0 / layer_factors.ior), REFRACTS);
    let passed = layers.transmission * layered_fresnel(surface, cosine).w * under_layers(surface, dot(surface.normal, surface.to_eye));
    return Scattered(reflected.light, path_from(point, face_normal, direction, true, surface.albedo * passed / probability, next_state));
}
