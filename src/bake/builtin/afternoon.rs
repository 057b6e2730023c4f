//! A fair afternoon, with nothing in it but soft clouds, so that it stands being magnified.

use glam::{Vec2, Vec3, Vec3Swizzles, vec3};

use super::paint::{clouds, palette, rgb, step};

/// The courtyard's sun shines from here.
const SUN: Vec3 = vec3(-0.669, 0.6, 0.439);

pub fn afternoon(direction: Vec3) -> Vec3 {
    let haze = rgb(0xDCE2E6);
    if direction.y < 0.0 {
        // As bright as sunlit paving, which it lights undersides for.
        return haze.lerp(rgb(0xA8937A), step(0.0, -0.12, direction.y));
    }
    let from_sun = direction.distance(SUN);
    let blue = palette(&[0xB4D0EA, 0x74A8E2, 0x4C86D2, 0x3F72BE], direction.y.sqrt() * 1.3 - 0.3);
    let glow = rgb(0xFFE0B0) * (0.012 / (0.006 + from_sun * from_sun));
    let clear = blue.lerp(haze, (-14.0 * direction.y).exp()) + glow;

    // Clouds lie in a layer overhead, and are lit where it thins towards the sun.
    let on_layer = direction.xz() / (direction.y + 0.25) / 5.0;
    let shape = |place: Vec2| clouds(place, [8, 8], 2, 0.5, 94);
    let density = shape(on_layer) + 0.25 * clouds(on_layer, [32, 32], 3, 0.55, 95) - 0.06;
    let lit = step(-0.3, 0.2, density - shape(on_layer + 0.02 * SUN.xz()) + 0.25 - 0.45 * density);
    let cloud = rgb(0xA9B4C8).lerp(rgb(0xFFF6EA) * 1.25, lit) + 0.5 * glow;
    let cover = step(0.0, 0.38, density) * step(0.0, 0.15, direction.y) * step(0.05, 0.3, from_sun);
    clear.lerp(cloud, 0.95 * cover) + rgb(0xFFF0D8) * 40.0 * (-from_sun * from_sun / 4e-4).exp()
}
