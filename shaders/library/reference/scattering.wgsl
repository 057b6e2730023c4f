// One step of a path: the light that a surface sends along it, and the ray that it goes on with.

// A surface's colour when it is lit to `lit`. A reflection that is not of the scene is looked up, as in a live picture.
fn finished_color(lit: vec3f, surface: Surface) -> vec3f {
    let color = combine_$COMBINE(vec4f(lit, 1.0), surface.texel).rgb;
    if REFLECTS {
        return with_reflection(color, surface, vec3f());
    }
    return color;
}

// How much of the colour a mirror or glass replaces. Glass is tinted on the way in only.
fn mirrored_share(surface: Surface, is_leaving: bool) -> f32 {
    if !MIRRORS_SCENE {
        return 0.0;
    }
    if MIRROR_DIRECTION == MIRROR_DIRECTION_REFRACTED {
        return select(mirror.strength, 1.0, is_leaving);
    }
    return mirror.strength * select(1.0, fresnel_exact(dot(surface.normal, surface.to_eye), mirror.index), FRESNEL);
}

fn brightest(color: vec3f) -> f32 {
    return max(color.r, max(color.g, color.b));
}

// How often the path goes on by the diffuse, the glossy and the mirror lobe. Any odds give the same mean. These are
// about each lobe's reflectance, with more for a faint gloss, since the sky's highlights are bright.
fn lobe_odds(surface: Surface, gain: vec3f, mirrored: f32) -> vec3f {
    var odds = vec3f(0.0, 0.0, mirrored);
    if DIFFUSE_RAYS {
        odds.x = brightest(gain * surface.albedo) * select(1.0, 1.0 - surface.metalness, SHADING == SHADING_PBR);
    }
    if SHADING == SHADING_PBR {
        odds.y = brightest(gain) * max(brightest(fresnel_schlick(f0_of(surface), dot(surface.normal, surface.to_eye))), 0.1);
    }
    return odds / max(odds.x + odds.y + odds.z, 1e-9);
}

const DIFFUSE_TAKES = select(0u, TAKES_AMBIENT, BOUNCES) | select(0u, TAKES_SKY_LIGHT, TAKES_SKY);

// The diffuse light that nothing shadows, and that so needs no ray. With no bounces, ambient light stands in for them.
fn unshadowed_light(diffuse: Lobe) -> vec3f {
    let takes = select(TAKES_AMBIENT | DIFFUSE_TAKES, TAKES_AMBIENT & ~DIFFUSE_TAKES, DIFFUSE_RAYS);
    if !TAKES_SKY {
        return diffuse.weight * tracing.ambient * f32(takes & TAKES_AMBIENT);
    }
    return diffuse.weight * escaped_light(diffuse.direction, takes);
}

struct Scattered {
    light: vec3f,
    // Its weight is this surface's share alone.
    path: Path,
}

// `facet` is the triangle's unit normal, on the side that the path comes from.
fn scatter(state: u32, point: Point, seen: Surface, facet: vec3f) -> Scattered {
    let lit = lit_color(point, seen);
    let color = finished_color(lit, seen);
    // A mapped normal can face away from the eye, where no lobe is defined.
    var surface = seen;
    surface.to_eye = normalize(seen.to_eye + seen.normal * max(2e-3 - dot(seen.normal, seen.to_eye), 0.0));
    let is_leaving = ((state & IS_IN_GLASS) != 0u) & (point.side < 0.0);
    let mirrored = mirrored_share(surface, is_leaving);
    // What more light adds to the colour: the slope of the texture's combination with it.
    let gain = (finished_color(lit + 1.0 / 64.0, seen) - color) * 64.0 * surface.occlusion * (1.0 - mirrored);

    let odds = lobe_odds(surface, gain, mirrored);
    let roll = dice(surface.pixel, FOR_LOBE);
    let is_diffuse = roll.x < odds.x;
    let is_mirror = roll.x >= odds.x + odds.y;
    let chance = select(select(odds.y, odds.z, is_mirror), odds.x, is_diffuse);
    let own_roll = rerolled(roll, select(select(odds.x, odds.x + odds.y, is_mirror), 0.0, is_diffuse), chance);

    var light = color * (1.0 - mirrored);
    var lobe = Lobe(facet, vec3f());
    let kept = state & ~(TAKES_AMBIENT | TAKES_SKY_LIGHT | TAKES_BACKDROP);
    var next_state = kept + ONE_BOUNCE + DIFFUSE_TAKES;
    if SHADING != SHADING_UNLIT {
        lobe = diffuse_lobe(surface, own_roll);
        light += gain * unshadowed_light(lobe);
    }
    if SHADING == SHADING_PBR {
        if !is_diffuse {
            lobe = glossy_lobe(surface, own_roll);
            next_state = kept | TAKES_AMBIENT | TAKES_SKY_LIGHT;
        }
    }
    lobe.weight *= gain * f32(!is_mirror) * open_share(point, lobe.direction, facet);
    if MIRRORS_SCENE {
        if is_mirror {
            lobe = specular_lobe(surface, own_roll, facet, is_leaving);
            lobe.weight *= mirrored;
            next_state = (kept | TAKES_BACKDROP) ^ select(0u, IS_IN_GLASS, dot(lobe.direction, facet) < 0.0);
        }
    }
    let origin = select(point_above(point, lobe.direction) + facet * tracing.lift, point.world - facet * tracing.lift, dot(lobe.direction, facet) < 0.0);
    return Scattered(light, Path(origin, lobe.direction, lobe.weight / max(chance, 1e-6), next_state));
}

// 0 for a ray that the surface itself is in the way of. An occlusion map already has the relief's part in that.
fn open_share(point: Point, direction: vec3f, facet: vec3f) -> f32 {
    var share = step(0.0, dot(direction, facet));
    if SELF_SHADOW {
        if !HAS_OCCLUSION_MAP {
            share *= self_shadow(point, direction);
        }
    }
    return share;
}

// The shading normal can send a ray to the wrong side of the triangle. It is then mirrored in the triangle's plane.
fn specular_lobe(surface: Surface, roll: vec2f, facet: vec3f, is_leaving: bool) -> Lobe {
    var lobe: Lobe;
    if MIRROR_DIRECTION == MIRROR_DIRECTION_REFRACTED {
        lobe = glass_lobe(surface, roll, is_leaving);
    } else {
        lobe = mirror_lobe(surface, roll);
    }
    let is_astray = dot(lobe.direction, facet) * dot(lobe.direction, surface.normal) < 0.0;
    return Lobe(select(lobe.direction, reflect(lobe.direction, facet), is_astray), lobe.weight);
}

// Russian roulette (Arvo and Kirk 1990): a dim path ends early at random, and counts for more if it goes on. This is
// the factor on its weight. Blocks of pixels share their dice, since a processor skips only whole blocks.
fn survival(weight: vec3f, pixel: vec2f) -> f32 {
    let chance = min(brightest(weight), 1.0);
    return select(0.0, 1.0 / chance, dice(floor(pixel / 4.0), FOR_SURVIVAL).x < chance);
}

// Takes a path one surface further. `depth` is how far it has come through the fog, which lights no diffuse surface.
fn follow(path: Path, point: Point, surface: Surface, facet: vec3f, depth: f32) -> StoredPath {
    let scattered = scatter(path.state, point, surface, facet);
    var next = scattered.path;
    let untraced = next.weight * escaped_light(next.direction, next.state) * tracing.is_last;
    var light = scattered.light + untraced;
    if FOG {
        let clear = select(1.0, exp(-world.fog_density * depth), path.state < ONE_BOUNCE);
        light = mix(world.fog_color, light, clear);
        next.weight *= clear;
    }
    let is_pointless = is_spent(next) & ((next.state & TAKES_SKY_LIGHT) == 0u) & (brightest(tracing.ambient) <= 0.0);
    next.weight *= path.weight * survival(path.weight, surface.pixel) * f32(!is_pointless);
    return store_path(path.weight * light, next);
}
