// The metal/roughness model: tiny mirrors whose normals follow the GGX distribution, over a diffuse base.

@group(0) @binding(27) var prefiltered_sky: texture_cube<f32>;

// What is mirrored head on: 4% for anything but a metal, which mirrors its own colour.
fn head_on_reflectance(surface: Surface) -> vec3f {
    return mix(vec3f(0.04), surface.albedo, surface.metalness);
}

// Schlick's approximation: this much of the rest is mirrored too.
fn grazing_share(cosine: f32) -> f32 {
    let rest = 1.0 - saturate(cosine);
    return rest * rest * rest * rest * rest;
}

// π · (diffuse + D·V·F) · n·l, so that a white light makes a white surface white, as in the Phong models.
fn direct_pbr(surface: Surface, to_light: vec3f) -> vec3f {
    let half_way = unit_or_zero(surface.to_eye + to_light);
    let n_l = saturate(dot(surface.normal, to_light));
    let n_v = max(dot(surface.normal, surface.to_eye), 1e-3);
    let n_h = saturate(dot(surface.normal, half_way));
    let alpha = max(surface.roughness * surface.roughness, 0.003);

    let peak = alpha / (1.0 + n_h * n_h * (alpha * alpha - 1.0));
    // Hammon's fit to Smith's height-correlated shadowing.
    let visibility = 0.5 / mix(2.0 * n_l * n_v, n_l + n_v, alpha);
    let fresnel = mix(head_on_reflectance(surface), vec3f(1.0), grazing_share(dot(half_way, to_light)));
    return (surface.albedo * (1.0 - surface.metalness) * (1.0 - fresnel) + peak * peak * visibility * fresnel) * n_l;
}

// The split sum: the light round the mirror direction, prefiltered for this roughness, times the share that
// the surface reflects in all.
fn indirect_pbr(surface: Surface) -> vec3f {
    var mirrored = world.ambient;
    var scattered = world.ambient;
    if SKY_LIGHT {
        // A rough surface's lobe leans towards its normal.
        let alpha = surface.roughness * surface.roughness;
        let lobe = mix(reflect(-surface.to_eye, surface.normal), surface.normal, alpha * alpha);
        mirrored += world.sky_lighting * blurred(prefiltered_sky, lobe, surface.roughness);
        scattered += world.sky_lighting * blurred(prefiltered_sky, surface.normal, 1.0);
    }
    let reflectance = head_on_reflectance(surface);
    let split = reflected_share(surface.roughness, saturate(dot(surface.normal, surface.to_eye)));
    let once = reflectance * split.x + split.y;
    // Light that bounces between the mirrors comes out diffusely (Fdez-Agüera); without it rough metal is dark.
    let bounced = 1.0 - split.x - split.y;
    let mean_fresnel = reflectance + (1.0 - reflectance) / 21.0;
    let again = once * mean_fresnel * bounced / (1.0 - mean_fresnel * bounced);
    let base = surface.albedo * (1.0 - surface.metalness) * (1.0 - once - again);
    return (once * mirrored + (again + base) * scattered) * surface.occlusion + (again + base) * surface.stored_light;
}

// Karis's fit to the integral of GGX over the hemisphere, as a factor on the reflectance and a term to add.
fn reflected_share(roughness: f32, n_v: f32) -> vec2f {
    let fit = roughness * vec4f(-1.0, -0.0275, -0.572, 0.022) + vec4f(1.0, 0.0425, 1.04, -0.04);
    return vec2f(-1.04, 1.04) * (min(fit.x * fit.x, exp2(-9.28 * n_v)) * fit.x + fit.y) + fit.zw;
}

// Normals that vary within a pixel spread its highlight as roughness does; left alone they sparkle.
fn roughened(roughness: f32, normal: vec3f) -> f32 {
    let variance = dot(dpdx(normal), dpdx(normal)) + dot(dpdy(normal), dpdy(normal));
    let alpha = roughness * roughness;
    return sqrt(sqrt(min(alpha * alpha + min(0.15 * variance, 0.1), 1.0)));
}
