// Glass in the live picture. The scene is first drawn without it, and that backdrop is read as a texture. So glass shows
// nothing that is outside the picture. The backdrop's alpha is minus the depth of what is opaque, and otherwise 1.

@group(0) @binding(94) var backdrop_picture: texture_2d<f32>;

// How widely a rough wall scatters the light that passes it. That is α for an index of 1.5, and nothing for an index of 1.
fn transmitted_alpha(surface: Surface) -> f32 {
    return min(surface.roughness * surface.roughness * 3.0 * (1.0 - 1.0 / layer_factors.ior), 1.0);
}

// Beer's law, for a path of this length inside.
fn unabsorbed(distance: f32) -> vec3f {
    return exp(-layer_factors.absorption * distance);
}

// How far behind the glass things are is not known. This blur is right for those at about a fifth of their distance from
// the eye.
const BLUR_BY_ALPHA = 0.06;

// Where the backdrop shows a point, and its depth there.
fn in_backdrop(position: vec3f) -> vec3f {
    let clip = camera.to_clip * vec4f(position, 1.0);
    return clip.xyz / max(clip.w, 1e-9) * vec3f(0.5, -0.5, 1.0) + vec3f(0.5, 0.5, 0.0);
}

// Where the bent ray ends. If something in front of the glass is there, such as its label, the ray is not bent (Sousa 2005).
fn refracted_place(surface: Surface, path: vec3f) -> vec2f {
    let end = in_backdrop(surface.position + path).xy;
    // The four texels that a bilinear read would blend.
    var depth = -1.0;
    for (var tap = 0; tap < 4; tap++) {
        let texel = clamp(end * camera.size + vec2f(vec2i(tap & 1, tap >> 1u)) - 0.5, vec2f(), camera.size - 1.0);
        depth = max(depth, -textureLoad(backdrop_picture, vec2i(texel), 0).a);
    }
    return select(end, surface.pixel / camera.size, depth > in_backdrop(surface.position + path / 2.0).z);
}

// A mip level blurs the backdrop, and four taps hide that level's texels.
fn read_backdrop(st: vec2f, alpha: f32) -> vec3f {
    let width = BLUR_BY_ALPHA * alpha / camera.half_view;
    let level = log2(max(width.y * camera.size.y, 1.0));
    var sum = vec3f();
    for (var tap = 0; tap < 4; tap++) {
        sum += textureSampleLevel(backdrop_picture, smooth_sampler, st + (vec2f(vec2i(tap & 1, tap >> 1u)) - 0.5) * width, level).rgb;
    }
    return sum / 4.0;
}

// The ray is bent by Snell's law on the way in, and goes on for the material's thickness. The way out is not known.
fn seen_through(surface: Surface) -> vec3f {
    var direction = -surface.to_eye;
    var kept = surface.albedo;
    if REFRACTS {
        direction = refract(direction, surface.normal, 1.0 / layer_factors.ior);
        kept *= unabsorbed(layers.thickness);
    }
    // In a captured cube map, glass shows only the sky.
    var behind = output.background;
    if HAS_BACKDROP {
        var st = surface.pixel / camera.size;
        if REFRACTS {
            st = refracted_place(surface, direction * layers.thickness);
        }
        behind = read_backdrop(st, transmitted_alpha(surface));
    } else if SKY_LIGHT {
        behind = read_prefiltered(prefiltered_sky, direction, sqrt(transmitted_alpha(surface)));
    }
    let n_v = dot(surface.normal, surface.to_eye);
    // Rough glass reflects less at grazing angles than Fresnel's term says of its mean normal.
    let passed = mix(layered_fresnel(surface, n_v).w, split_albedo(surface).passed, surface.roughness);
    return behind * kept * layers.transmission * passed * under_layers(surface, n_v);
}

// A lamp behind a thin wall has the highlight that its mirror image would have in front.
fn lamp_through_glass(surface: Surface, to_light: vec3f) -> vec3f {
    let mirrored = reflect(to_light, surface.normal);
    let lobe = microfacet_reflection(even_microfacets(surface.normal, transmitted_alpha(surface)), surface.to_eye, mirrored);
    let passed = layered_fresnel(surface, dot(unit_or_zero(surface.to_eye + mirrored), mirrored)).w;
    let under = under_layers(surface, dot(surface.normal, mirrored));
    return lobe * passed * under * layers.transmission * surface.albedo * unabsorbed(layers.thickness);
}
