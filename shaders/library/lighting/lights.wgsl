// The lights, and the sum over them.

struct Light {
    // From the world to the depth map; for a cube of six maps, from one face's eye space.
    to_shadow: mat4x4f,
    // Homogeneous: a position with w = 1, or the direction to a directional light with w = 0.
    place: vec4f,
    color: vec3f,
    spot_exponent: f32,
    direction: vec3f,
    spot_cosine: f32,
    attenuation: vec3f,
    radius: f32,
    shadow_layer: i32,
    // The width of a depth map's texel in the world; for a light with a position, one unit from it.
    shadow_texel: f32,
    // What turns a stored depth into a distance: the near plane, or a directional light's whole range.
    shadow_depth: f32,
    // The distance to the far side of the scene.
    reach: f32,
    // For each cascade: its zoom on the whole map, its shift along x and y, and how far from its middle it may be read.
    cascades: mat4x4f,
}

struct World {
    lights: array<Light, $MAX_LIGHTS>,
    ambient: vec3f,
    sky_lighting: f32,
    fog_color: vec3f,
    fog_density: f32,
}

@group(0) @binding(25) var<uniform> world: World;

// Tests one bit of a mask. The kinds of light are fixed for a pipeline, as masks with one bit for each light.
fn is_among(mask: u32, light: u32) -> bool {
    return (mask & (1u << light)) != 0u;
}

// OpenGL's attenuation and spot factor: 1 / (c + l·d + q·d²) at distance d, times cos^e of the angle off its axis.
fn falloff(index: u32, position: vec3f, to_light: vec3f) -> f32 {
    let light = world.lights[index];
    var share = 1.0;
    if is_among(POSITIONAL_LIGHTS, index) {
        let distance = distance(light.place.xyz, position);
        share /= max(dot(light.attenuation, vec3f(1.0, distance, distance * distance)), 1e-9);
    }
    if is_among(SPOT_LIGHTS, index) {
        let cosine = dot(-to_light, light.direction);
        share *= select(0.0, pow(max(cosine, 1e-6), light.spot_exponent), cosine >= light.spot_cosine);
    }
    return share;
}

// One light's contribution: falloff · shadow · colour · the shading model.
fn light_from(index: u32, seen: Point, surface: Surface) -> vec3f {
    var point = seen;
    let place = world.lights[index].place.xyz;
    var to_light = select(place, unit_or_zero(place - surface.position), is_among(POSITIONAL_LIGHTS, index));
    var share = falloff(index, surface.position, to_light);
    if TRANSMITS {
        // Glass is lit from behind too, and that side takes the shadow.
        point.frame.normal *= select(1.0, -1.0, dot(world_normal(point.frame.normal, point.from_world), to_light) < 0.0);
    }
    if REFERENCE {
        let sample = sample_light(index, surface.position, surface.pixel);
        to_light = sample.direction;
        // A surface that faces away is in its own shadow, whatever its normal map says.
        let faces_away = dot(world_normal(point.frame.normal, point.from_world), to_light) < 0.0;
        share *= select(sample.weight, 0.0, faces_away & (SHADOWS != SHADOWS_NONE));
    }
    if !LAYERED {
        share *= step(1e-9, dot(surface.normal, to_light));
    }
    share *= shadow_$SHADOWS(index, point, surface, to_light);
    if SELF_SHADOW {
        if share > 0.0 {
            share *= self_shadow(point, to_light);
        }
    }
    var light = share * world.lights[index].color * direct_$SHADING(surface, to_light);
    if TINTS_CASCADES {
        light *= level_hue(f32(3 - cascade_at(index, point_above(point, to_light))) * 1.4);
    }
    note(TOPIC_LIGHT, vec4f(f32(index)), vec4f(light, 0.0));
    return light;
}

fn lit_color(point: Point, surface: Surface) -> vec3f {
    var sum = noted(TOPIC_EMISSION, surface.emission);
    if IRRADIANCE_VOLUME {
        read_irradiance_volume(point);
    }
    if INDIRECT_LIGHT {
        sum += noted(TOPIC_INDIRECT, indirect_$SHADING(surface));
    }
    if TRANSMITS {
        if !REFERENCE {
            sum += noted(TOPIC_TRANSMITTED, seen_through(surface));
        }
    }
    // Unrolled, so that each light's kind is a constant when the driver compiles it.
    if LIGHT_COUNT > 0u { sum += light_from(0u, point, surface); }
    if LIGHT_COUNT > 1u { sum += light_from(1u, point, surface); }
    if LIGHT_COUNT > 2u { sum += light_from(2u, point, surface); }
    if LIGHT_COUNT > 3u { sum += light_from(3u, point, surface); }
    if LIGHT_COUNT > 4u { sum += light_from(4u, point, surface); }
    if LIGHT_COUNT > 5u { sum += light_from(5u, point, surface); }
    if LIGHT_COUNT > 6u { sum += light_from(6u, point, surface); }
    if LIGHT_COUNT > 7u { sum += light_from(7u, point, surface); }
    return sum;
}

// Exponential fog: exp(−density·|z|) of the colour is kept. z is depth, not distance, so it shifts as the camera turns.
fn in_fog(color: vec3f, position: vec3f) -> vec3f {
    let depth = abs((camera.to_eye * vec4f(position, 1.0)).z);
    return mix(world.fog_color, color, exp(-world.fog_density * depth));
}
