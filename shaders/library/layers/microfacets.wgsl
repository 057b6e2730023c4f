// A GGX lobe whose roughness may differ along two axes (Burley 2012). With equal ones it is that of pbr.wgsl.

struct Microfacets {
    // The two axes, and the normal.
    axes: mat3x3f,
    alpha: vec2f,
}

fn even_microfacets(normal: vec3f, alpha: f32) -> Microfacets {
    return Microfacets(orthonormal_basis(normal), vec2f(max(alpha, LEAST_ALPHA)));
}

// Anisotropy raises α along its axis, to mix(α, 1, strength²), and leaves it as it is across that.
fn base_microfacets(surface: Surface) -> Microfacets {
    let even = even_microfacets(surface.normal, surface.roughness * surface.roughness);
    if ANISOTROPIC {
        // The small term is for a point that has no tangent.
        let across = unit_or_zero(cross(surface.normal, layers.anisotropy_axis) + 1e-5 * even.axes[1]);
        let stretched = mix(surface.roughness * surface.roughness, 1.0, layers.anisotropy * layers.anisotropy);
        return Microfacets(mat3x3f(cross(across, surface.normal), across, surface.normal), vec2f(max(stretched, LEAST_ALPHA), even.alpha.y));
    }
    return even;
}

fn coat_microfacets() -> Microfacets {
    return even_microfacets(layers.clearcoat_normal, layers.clearcoat_roughness * layers.clearcoat_roughness);
}

// π·D = 1 / (αx·αy·|(hx / αx, hy / αy, hz)|⁴), for h along the three axes.
fn microfacet_density(facets: Microfacets, half_way: vec3f) -> f32 {
    let stretched = half_way * facets.axes / vec3f(facets.alpha, 1.0);
    let square = max(dot(stretched, stretched), 1e-9);
    return 1.0 / (facets.alpha.x * facets.alpha.y * square * square);
}

// A direction's cosine, which is kept above 0, and its length on the surface that is stretched to α = 1.
fn cosine_and_stretch(facets: Microfacets, direction: vec3f) -> vec2f {
    let local = direction * facets.axes;
    let cosine = max(local.z, 1e-3);
    return vec2f(cosine, length(vec3f(local.xy * facets.alpha, cosine)));
}

// V · n·l, with the height-correlated Smith term.
fn microfacet_visibility(facets: Microfacets, to_eye: vec3f, to_light: vec3f) -> f32 {
    return 0.5 * saturate(dot(facets.axes[2], to_light)) / dot(cosine_and_stretch(facets, to_eye), cosine_and_stretch(facets, to_light).yx);
}

// π·D·V·n·l: what the lobe reflects, but for Fresnel's term.
fn microfacet_reflection(facets: Microfacets, to_eye: vec3f, to_light: vec3f) -> f32 {
    return microfacet_density(facets, unit_or_zero(to_eye + to_light)) * microfacet_visibility(facets, to_eye, to_light);
}
