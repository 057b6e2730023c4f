// Workarounds for drivers. They change no picture.

// Simply `count`. Where a loop's bound is a uniform, Mesa 22.3's software Vulkan may compile the shader anew at
// every draw and never free it. So the bound is made to depend on any finite value that differs between pixels.
fn loop_count(count: u32, per_pixel: f32) -> u32 {
    return select(count, 1u, per_pixel > 3e38);
}

// Simply 1, as the count of a loop round another. LLVM 15, which that driver compiles with, takes minutes over twenty
// plain loops in a row, and a second over as many nested ones.
fn just_once(per_pixel: f32) -> u32 {
    return select(1u, 2u, per_pixel > 3e38);
}

// Simply `textureLoad`. On OpenGL a load is checked against its level's size, and Mesa's software driver gives a run of
// pixels the size for the first one's level. The others load again while that one asks for level 0, the largest.
fn load_at_level(map: texture_2d<f32>, texel: vec2i, level: i32) -> vec4f {
    let stored = textureLoad(map, texel, level);
    if SOFTWARE_OPENGL {
        let has_own_size = all(textureDimensions(map, level) == max(textureDimensions(map) >> vec2u(u32(level)), vec2u(1u)));
        return select(textureLoad(map, texel, select(level, 0, has_own_size)), stored, has_own_size);
    }
    return stored;
}
