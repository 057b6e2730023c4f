// The ground's shadow. There is no floor: the sky is darkened where the eye's ray meets the plane under the objects.

struct Ground {
    corner: vec3f,
    darkness: f32,
    size: vec2f,
}

@group(0) @binding(97) var<uniform> ground: Ground;
@group(0) @binding(98) var ground_texture: texture_2d<f32>;

// The share of the sky that is left along a ray from the eye. From below, the ground hides nothing.
fn ground_light(direction: vec3f) -> f32 {
    if GROUND_SHADOW {
        let from_corner = camera.place.xyz - ground.corner;
        let st = (from_corner.xz + direction.xz * from_corner.y / max(-direction.y, 1e-6)) / ground.size;
        let blocked = textureSampleLevel(ground_texture, smooth_sampler, saturate(st), 0.0).r;
        return 1.0 - select(0.0, ground.darkness * blocked, (from_corner.y > 0.0) & (direction.y < 0.0));
    }
    return 1.0;
}
