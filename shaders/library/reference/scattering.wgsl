// Shading one path vertex: the light that it sends along the path, and the next ray.

// The lit colour after the texture combiner. A reflection that is not traced is looked up, as in the live picture.
fn finished_color(lit: vec3f, surface: Surface) -> vec3f {
    let color = combine_$COMBINE(vec4f(lit, 1.0), surface.texel).rgb;
    if REFLECTS {
        return with_reflection(color, surface, vec3f());
    }
    return color;
}

// The fraction of the colour that a mirror or glass replaces. Glass is tinted on the way in only.
fn mirrored_share(surface: Surface, is_leaving: bool) -> f32 {
    if !MIRRORS_SCENE {
        return 0.0;
    }
    if MIRROR_DIRECTION == MIRROR_DIRECTION_REFRACTED {
        return select(mirror.strength, 1.0, is_leaving);
    }
    return mirror.strength * select(1.0, fresnel_dielectric(dot(surface.normal, surface.to_eye), mirror.index), FRESNEL);
}

fn max_component(color: vec3f) -> f32 {
    return max(color.r, max(color.g, color.b));
}

// The probabilities of sampling the diffuse, the glossy and the specular lobe. They affect only the variance. Each is
// about its lobe's reflectance, with a floor for a faint gloss, since the sky's highlights are bright.
fn lobe_probabilities(surface: Surface, gain: vec3f, mirrored: f32) -> vec3f {
    var probabilities = vec3f(0.0, 0.0, mirrored);
    if SHADING == SHADING_PBR {
        let albedos = lobe_albedos(surface);
        probabilities.x = select(0.0, max_component(gain * albedos[0]), DIFFUSE_RAYS);
        probabilities.y = max_component(gain) * max(max_component(albedos[1]), 0.1);
    } else if DIFFUSE_RAYS {
        probabilities.x = max_component(gain * surface.albedo);
    }
    return probabilities / max(probabilities.x + probabilities.y + probabilities.z, 1e-9);
}

const DIFFUSE_TAKES = select(0u, TAKES_AMBIENT, BOUNCES) | select(0u, TAKES_SKY_LIGHT, TAKES_SKY);

// Ambient and sky light that is taken as unoccluded, and so needs no ray. With no bounces, ambient light stands in for
// indirect light.
fn unshadowed_light(diffuse: BsdfSample) -> vec3f {
    let takes = select(TAKES_AMBIENT | DIFFUSE_TAKES, TAKES_AMBIENT & ~DIFFUSE_TAKES, DIFFUSE_RAYS);
    if !TAKES_SKY {
        return diffuse.weight * tracing.ambient * f32(takes & TAKES_AMBIENT);
    }
    return diffuse.weight * escaped_light(diffuse.direction, takes);
}

struct Scattered {
    light: vec3f,
    // Its weight is this vertex's factor of the throughput alone.
    path: Path,
}

// `face_normal` is the triangle's unit normal, on the side that the path comes from.
fn scatter(state: u32, point: Point, seen: Surface, face_normal: vec3f) -> Scattered {
    let lit = lit_color(point, seen);
    let color = finished_color(lit, seen);
    // A mapped normal can face away from the eye, where no lobe is defined.
    var surface = seen;
    surface.to_eye = normalize(seen.to_eye + seen.normal * max(2e-3 - dot(seen.normal, seen.to_eye), 0.0));
    let is_leaving = ((state & IS_IN_GLASS) != 0u) & (point.side < 0.0);
    let mirrored = mirrored_share(surface, is_leaving);
    // The derivative of the colour by the light, as a finite difference. It takes indirect light through the combiner.
    let gain = (finished_color(lit + 1.0 / 64.0, seen) - color) * 64.0 * surface.occlusion * (1.0 - mirrored);

    let probabilities = lobe_probabilities(surface, gain, mirrored);
    let u = get_2d(surface.pixel, DIMENSION_LOBE);
    let is_diffuse = u.x < probabilities.x;
    let is_mirror = u.x >= probabilities.x + probabilities.y;
    let probability = select(select(probabilities.y, probabilities.z, is_mirror), probabilities.x, is_diffuse);
    let lobe_u = remap_sample(u, select(select(probabilities.x, probabilities.x + probabilities.y, is_mirror), 0.0, is_diffuse), probability);

    var light = color * (1.0 - mirrored);
    var lobe = BsdfSample(face_normal, vec3f());
    let kept = state & ~(TAKES_AMBIENT | TAKES_SKY_LIGHT | TAKES_BACKDROP);
    var next_state = kept + ONE_BOUNCE + DIFFUSE_TAKES;
    if SHADING != SHADING_UNLIT {
        lobe = sample_diffuse(surface, lobe_u);
        light += gain * unshadowed_light(lobe);
    }
    if SHADING == SHADING_PBR {
        if !is_diffuse {
            if LAYERED {
                lobe = sample_layered_gloss(surface, lobe_u);
            } else {
                lobe = sample_glossy(surface, lobe_u);
                lobe.weight *= gloss_gain(surface);
            }
            next_state = kept | TAKES_AMBIENT | TAKES_SKY_LIGHT;
        }
    }
    lobe.weight *= gain * f32(!is_mirror) * self_visibility(point, lobe.direction, face_normal);
    if MIRRORS_SCENE {
        if is_mirror {
            lobe = sample_specular(surface, lobe_u, face_normal, is_leaving);
            lobe.weight *= mirrored;
            next_state = (kept | TAKES_BACKDROP) ^ select(0u, IS_IN_GLASS, dot(lobe.direction, face_normal) < 0.0);
        }
    }
    let origin = select(point_above(point, lobe.direction) + face_normal * tracing.ray_offset, point.world - face_normal * tracing.ray_offset, dot(lobe.direction, face_normal) < 0.0);
    return Scattered(light, Path(origin, lobe.direction, lobe.weight / max(probability, 1e-6), next_state));
}

// 0 for a ray that its own triangle or relief blocks. An occlusion map already accounts for the relief.
fn self_visibility(point: Point, direction: vec3f, face_normal: vec3f) -> f32 {
    var share = step(0.0, dot(direction, face_normal));
    if SELF_SHADOW {
        if !HAS_OCCLUSION_MAP {
            share *= self_shadow(point, direction);
        }
    }
    return share;
}

// The shading normal can send a ray to the wrong side of the triangle. It is then mirrored in the triangle's plane.
fn sample_specular(surface: Surface, u: vec2f, face_normal: vec3f, is_leaving: bool) -> BsdfSample {
    var lobe: BsdfSample;
    if MIRROR_DIRECTION == MIRROR_DIRECTION_REFRACTED {
        lobe = sample_glass(surface, u, is_leaving);
    } else {
        lobe = sample_mirror(surface, u);
    }
    let is_astray = dot(lobe.direction, face_normal) * dot(lobe.direction, surface.normal) < 0.0;
    return BsdfSample(select(lobe.direction, reflect(lobe.direction, face_normal), is_astray), lobe.weight);
}

// Russian roulette (Arvo and Kirk 1990): ends a path of low throughput at random, and returns the factor that keeps the
// estimate unbiased. Each block of pixels shares a random number, so that its SIMD lanes take the same branch.
fn russian_roulette(throughput: vec3f, pixel: vec2f) -> f32 {
    let probability = min(max_component(throughput), 1.0);
    return select(0.0, 1.0 / probability, get_1d(floor(pixel / 4.0), DIMENSION_ROULETTE) < probability);
}

// Extends a path by one vertex. `depth` is its ray's length in the fog, which applies only until the first diffuse
// bounce.
fn extend_path(path: Path, point: Point, surface: Surface, face_normal: vec3f, depth: f32) -> StoredPath {
    var scattered = scatter(path.state, point, surface, face_normal);
    if TRANSMITS {
        scattered = with_transmission(scattered, path.state, point, surface, face_normal, depth);
    }
    var next = scattered.path;
    let untraced = next.weight * escaped_light(next.direction, next.state) * tracing.is_last;
    var light = scattered.light + untraced;
    if FOG {
        let clear = select(1.0, exp(-world.fog_density * depth), path.state < ONE_BOUNCE);
        light = mix(world.fog_color, light, clear);
        next.weight *= clear;
    }
    let is_pointless = is_out_of_bounces(next) & ((next.state & TAKES_SKY_LIGHT) == 0u) & (max_component(tracing.ambient) <= 0.0);
    next.weight *= path.weight * russian_roulette(path.weight, surface.pixel) * f32(!is_pointless);
    return store_path(path.weight * light, next);
}
