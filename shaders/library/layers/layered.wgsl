// The metal/roughness model with glTF's material extensions. From the top: a clear coat, sheen, the specular lobe with
// its thin film, and under that either diffuse scattering or transmission. Each gets what those above it let through.

// What the specular lobe reflects, and in w the share that goes on under the surface of a non-metal.
fn layered_fresnel(surface: Surface, cosine: f32) -> vec4f {
    var dielectric = layers.specular_strength * fresnel_schlick(layers.f0, cosine);
    var metal = fresnel_schlick(surface.albedo, cosine);
    if IRIDESCENT {
        dielectric = mix(dielectric, thin_film(layers.specular_strength * layers.f0, saturate(cosine)), layers.iridescence);
        if METALLIC {
            metal = mix(metal, thin_film(surface.albedo, saturate(cosine)), layers.iridescence);
        }
    }
    // The largest channel is taken, so that a tinted reflection does not leave its opposite colour behind.
    return vec4f(mix(dielectric, metal, surface.metalness), (1.0 - surface.metalness) * (1.0 - max_component(dielectric)));
}

// The share that the coat reflects. It is taken as infinitely thin, so it bends nothing.
fn coat_reflectance(surface: Surface) -> f32 {
    if COATED {
        return layers.clearcoat * mix(DIELECTRIC_F0, 1.0, schlick_weight(dot(layers.clearcoat_normal, surface.to_eye)));
    }
    return 0.0;
}

// The share that gets through the coat and the sheen, between the eye and light that arrives with this cosine.
fn under_layers(surface: Surface, n_l: f32) -> f32 {
    var share = 1.0 - coat_reflectance(surface);
    if HAS_SHEEN {
        share *= 1.0 - max_component(layers.sheen) * max(sheen_albedo(dot(surface.normal, surface.to_eye)), sheen_albedo(n_l));
    }
    return share;
}

// π · BRDF · n·l, as its wide terms and its glossy ones.
fn layered_terms(surface: Surface, to_light: vec3f) -> mat2x3f {
    let n_l = saturate(dot(surface.normal, to_light));
    let fresnel = layered_fresnel(surface, dot(unit_or_zero(surface.to_eye + to_light), to_light));
    let under = under_layers(surface, n_l);
    var wide = under * fresnel.w * (1.0 - layers.transmission) * surface.albedo * n_l;
    var glossy = under * fresnel.rgb * microfacet_reflection(base_microfacets(surface), surface.to_eye, to_light);
    if HAS_SHEEN {
        wide += (1.0 - coat_reflectance(surface)) * layers.sheen * sheen_reflection(surface, to_light);
    }
    if COATED {
        glossy += coat_reflectance(surface) * microfacet_reflection(coat_microfacets(), surface.to_eye, to_light);
    }
    return mat2x3f(wide, glossy);
}

fn direct_layered(surface: Surface, to_light: vec3f) -> vec3f {
    let terms = layered_terms(surface, to_light);
    if TRANSMITS {
        return terms[0] + terms[1] + lamp_through_glass(surface, to_light);
    }
    return terms[0] + terms[1];
}

// The ambient and sky light about a direction, blurred for a roughness.
fn light_around(direction: vec3f, roughness: f32) -> vec3f {
    var light = world.ambient;
    if SKY_LIGHT {
        light += world.sky_lighting * read_prefiltered(prefiltered_sky, direction, roughness);
    }
    if IRRADIANCE_VOLUME {
        return shadowed_and_bounced(light);
    }
    return light;
}

fn light_in_lobe(to_eye: vec3f, normal: vec3f, roughness: f32) -> vec3f {
    var lobe: Surface;
    lobe.to_eye = to_eye;
    lobe.normal = normal;
    lobe.roughness = roughness;
    return light_around(dominant_direction(lobe), roughness);
}

// The prefiltered sky has only round lobes, so a stretched one is a row of eight. Their normals divide GGX's slopes along
// the axis into equal shares.
fn light_in_stretched_lobe(surface: Surface) -> vec3f {
    let facets = base_microfacets(surface);
    let roughness = sqrt(max(facets.alpha.y, 0.4 * facets.alpha.x));
    let stretch = sqrt(max(facets.alpha.x * facets.alpha.x - facets.alpha.y * facets.alpha.y, 0.0));
    var sum = vec3f();
    for (var tap = 0; tap < 8; tap++) {
        let share = (f32(tap) - 3.5) / 4.0;
        // Steep facets reflect into the surface, so the slope is held under 1.
        let slope = stretch * share * inverseSqrt(1.0 - share * share * (1.0 - stretch * stretch));
        sum += light_in_lobe(surface.to_eye, normalize(surface.normal + slope * facets.axes[0]), roughness);
    }
    return sum / 8.0;
}

// The specular lobe's albedo by the split sum: what it scatters once, what it scatters more often, and the share that
// goes on under the surface.
struct SplitAlbedo {
    single: vec3f,
    multiple: vec3f,
    passed: f32,
}

fn split_albedo(surface: Surface) -> SplitAlbedo {
    let n_v = saturate(dot(surface.normal, surface.to_eye));
    let scale_bias = environment_brdf(surface.roughness, n_v);
    let missing = 1.0 - scale_bias.x - scale_bias.y;
    var dielectric = layers.specular_strength * (layers.f0 * scale_bias.x + scale_bias.y);
    var metal = surface.albedo * scale_bias.x + scale_bias.y;
    if IRIDESCENT {
        dielectric = mix(dielectric, thin_film(layers.specular_strength * layers.f0, n_v) * (1.0 - missing), layers.iridescence);
        if METALLIC {
            metal = mix(metal, thin_film(surface.albedo, n_v) * (1.0 - missing), layers.iridescence);
        }
    }
    let of_dielectric = multiple_scattering(layers.specular_strength * layers.f0, dielectric, missing);
    let multiple = mix(of_dielectric, multiple_scattering(surface.albedo, metal, missing), surface.metalness);
    let passed = (1.0 - surface.metalness) * saturate(1.0 - max_component(dielectric + of_dielectric));
    return SplitAlbedo(mix(dielectric, metal, surface.metalness), multiple, passed);
}

// As `indirect_pbr`. The sheen takes the irradiance, and the coat reads the sky again, with its own normal and roughness.
fn indirect_layered(surface: Surface) -> vec3f {
    let n_v = dot(surface.normal, surface.to_eye);
    let under = under_layers(surface, n_v);
    let albedo = split_albedo(surface);
    var scattered = under * (albedo.multiple + albedo.passed * (1.0 - layers.transmission) * surface.albedo);
    if HAS_SHEEN {
        scattered += (1.0 - coat_reflectance(surface)) * layers.sheen * sheen_albedo(n_v);
    }
    var light = scattered * light_around(surface.normal, 1.0);
    if ANISOTROPIC {
        light += under * albedo.single * light_in_stretched_lobe(surface);
    } else {
        light += under * albedo.single * light_in_lobe(surface.to_eye, surface.normal, surface.roughness);
    }
    if COATED {
        let alpha = layers.clearcoat_roughness * layers.clearcoat_roughness;
        light += coat_reflectance(surface) * (1.0 - MASKED_SHARE * alpha) * light_in_lobe(surface.to_eye, layers.clearcoat_normal, layers.clearcoat_roughness);
    }
    return light * surface.occlusion + scattered * surface.stored_light;
}

// Over all angles, GGX's facets mask about this share of the light, times α.
const MASKED_SHARE = 0.6;
