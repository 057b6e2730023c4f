// The classic lighting models. A highlight is a cosine raised to a power, and energy is not conserved.

@group(0) @binding(26) var highlight_table: texture_3d<f32>;

// The colour as it is, times the light map if there is one.
fn indirect_unlit(surface: Surface) -> vec3f {
    return surface.albedo * select(vec3f(1.0), surface.stored_light, HAS_LIGHT_MAP);
}

// Lights have no effect.
fn direct_unlit(surface: Surface, to_light: vec3f) -> vec3f {
    return vec3f();
}

// The ambient term, dimmed by ambient occlusion, plus the light map. The sky can add its irradiance to it.
fn indirect_phong(surface: Surface) -> vec3f {
    var ambient = world.ambient;
    if SKY_LIGHT {
        ambient += world.sky_lighting * read_prefiltered(prefiltered_sky, surface.normal, 1.0);
    }
    if IRRADIANCE_VOLUME {
        ambient = shadowed_and_bounced(ambient);
    }
    return ambient_albedo(surface) * ambient * surface.occlusion + surface.albedo * surface.stored_light;
}

// Under a sky, a surface also reflects the 4% that it would with PBR, which the neutral tone curve takes away again.
fn ambient_albedo(surface: Surface) -> vec3f {
    return surface.albedo + select(0.0, DIELECTRIC_F0, TAKES_SKY);
}

// The same ambient term as Phong's.
fn indirect_blinn_phong(surface: Surface) -> vec3f {
    return indirect_phong(surface);
}

// Lambert's cosine law: albedo · n·l.
fn diffuse(surface: Surface, to_light: vec3f) -> vec3f {
    return surface.albedo * max(dot(surface.normal, to_light), 0.0);
}

// Phong (1975): Lambert's diffuse term plus a highlight of (r·l)^shininess, where r is the mirrored view ray.
fn direct_phong(surface: Surface, to_light: vec3f) -> vec3f {
    let mirrored = reflect(-surface.to_eye, surface.normal);
    var highlight = pow(max(dot(mirrored, to_light), 1e-6), surface.shininess);
    if HIGHLIGHT != HIGHLIGHT_COMPUTED {
        let is_computed = HIGHLIGHT == HIGHLIGHT_SPLIT && surface.pixel.x < camera.size.x / 2.0;
        highlight = select(looked_up_highlight(mirrored, to_light), highlight, is_computed);
    }
    return diffuse(surface, to_light) + surface.specular * highlight;
}

// A 3D texture holds the same term for every r, with the light along +Z. One read replaces the power, but
// a highlight smaller than a few texels comes out dim and square.
fn looked_up_highlight(mirrored: vec3f, to_light: vec3f) -> f32 {
    let axes = orthonormal_basis(to_light);
    return textureSampleLevel(highlight_table, smooth_sampler, mirrored * axes / 2.0 + 0.5, 0.0).r;
}

// Two unit vectors perpendicular to `axis`, and `axis` itself. They come from a cross product with Y, or with X
// where the axis is nearly parallel to Y.
fn orthonormal_basis(axis: vec3f) -> mat3x3f {
    let across = normalize(cross(select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), abs(axis.y) > 0.99), axis));
    return mat3x3f(across, cross(axis, across), axis);
}

// Blinn (1977): the highlight is (n·h)^shininess, where the half vector h bisects the eye and the light.
// Highlights stretch at grazing angles, as real ones do.
fn direct_blinn_phong(surface: Surface, to_light: vec3f) -> vec3f {
    let half_way = unit_or_zero(surface.to_eye + to_light);
    return diffuse(surface, to_light) + surface.specular * pow(max(dot(surface.normal, half_way), 1e-6), surface.shininess);
}
