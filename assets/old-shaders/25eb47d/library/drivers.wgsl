// What is there for a driver's sake and changes no picture.

// Simply `count`. Where a loop's bound is a uniform, Mesa 22.3's software Vulkan may compile the shader anew at
// every draw and never free it. So the bound is made to depend on any finite value that differs between pixels.
fn loop_count(count: u32, per_pixel: f32) -> u32 {
    return select(count, 1u, per_pixel > 3e38);
}
