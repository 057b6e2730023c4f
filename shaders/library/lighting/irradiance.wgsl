// An irradiance volume (Greger and others 1998): a 3D texture of the light that comes from no lamp directly. Each node is an
// ambient cube (McTaggart 2004), with a value for each of six directions, whose grids are stacked along y. It is read by
// position, so it needs no UVs, but it has no detail finer than a cell, and light leaks through a wall that is thinner.

struct IrradianceGrid {
    // From the world to one direction's grid, from 0 to 1.
    scale: vec3f,
    brightest: f32,
    offset: vec3f,
    // Half a texel, which keeps the filter out of the next direction's grid.
    @align(16) least: vec3f,
}

@group(0) @binding(95) var<uniform> irradiance_grid: IrradianceGrid;
@group(0) @binding(96) var irradiance_texture: texture_3d<f32>;

// The bounced light at the point, and in w the share of the ambient and sky light that reaches it.
var<private> baked_light: vec4f;

fn read_cube_side(within: vec3f, side: f32) -> vec4f {
    return textureSampleLevel(irradiance_texture, smooth_sampler, vec3f(within.x, (within.y + side) / 6.0, within.z), 0.0);
}

// The three sides that the mesh's normal leans towards, weighted by its squared components. Texels hold square roots.
fn read_irradiance_volume(point: Point) {
    let normal = world_normal(point.frame.normal, point.from_world);
    let within = clamp(point.world * irradiance_grid.scale + irradiance_grid.offset, irradiance_grid.least, 1.0 - irradiance_grid.least);
    let sides = vec3f(0.0, 2.0, 4.0) + step(normal, vec3f());
    let root = mat3x4f(read_cube_side(within, sides.x), read_cube_side(within, sides.y), read_cube_side(within, sides.z)) * (normal * normal);
    baked_light = root * root * vec4f(vec3f(irradiance_grid.brightest), 1.0);
    note(TOPIC_IRRADIANCE, baked_light, vec4f());
}

// What is left here of light that would arrive in the open, plus what has bounced. Reflections get the same, though
// the volume knows only the diffuse light.
fn shadowed_and_bounced(in_the_open: vec3f) -> vec3f {
    return in_the_open * baked_light.w + baked_light.rgb;
}
