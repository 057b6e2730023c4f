// Cone stepping: a march whose step lengths come from a baked cone map.

// In texels: a sample this near a line of texel centres counts as past it, so rounding cannot stall the march.
const TEXEL_LINE_TOLERANCE = 0.01;

// Cone step mapping (Dummer 2006). Green in the height map is the slope of an empty cone that stands, tip down,
// on each point, so the ray can go on to the cone's side without meeting anything. Those steps shrink to nothing
// near the surface, so each reaches at least the next line of texel centres, and a secant finishes the search.
fn trace_cone(ray: Ray) -> Hit {
    let size = level_of(height_map, ray.level, Outside()).size;
    // In texels per unit of `along`.
    let velocity = ray.direction.xy * size;
    let speed = length(velocity);
    let per_texel = 1.0 / max(abs(velocity), vec2f(1e-9));
    // Mirrored so that the ray runs towards +x and +y, with texel centres at whole numbers.
    let start = (ray.origin.xy * size - 0.5) * sign(velocity) + TEXEL_LINE_TOLERANCE;
    let overshoot = select(0.0, cone_overshoot(ray.pixel) / max(speed, 1e-9), OVERSHOOTS);
    let most_steps = loop_count(relief.cone_steps, ray.origin.x);

    var bracket = Bracket(0.0, 1.0, 0.0, 1.0);
    var along = 0.0;
    for (var steps = 1u; ; steps++) {
        let point = ray.origin + along * ray.direction;
        let cone = read_height(point.xy, ray.level);
        note_step(along);
        bracket = Bracket(bracket.under, bracket.under_by, along, point.z - cone.r);
        if is_closed(bracket) | (along >= ray.length) | (steps >= most_steps) {
            break;
        }
        let cone_side = along + step_to_cone(bracket.under_by, cone.g, speed, ray.direction.z);
        let texel_line = along + step_to_texel_line(start + along * abs(velocity), per_texel);
        along = min(max(cone_side + overshoot, texel_line), ray.length);
    }
    // Out of steps: a falling ray is taken to hit where it stopped, and a rising one to escape.
    if !is_closed(bracket) && along < ray.length {
        ran_out_of_steps = true;
        return Hit(along, ray.direction.z < 0.0);
    }
    return secant(bracket);
}

// The cone's side climbs at slope · speed and the ray at `rise`, which is negative on the way down. They meet after
//
//     step = clearance / (slope · speed − rise)
//
// A ray that climbs faster than the side never leaves the cone, and gets a huge step.
fn step_to_cone(above_by: f32, slope: f32, speed: f32, rise: f32) -> f32 {
    return above_by / max(slope * speed - rise, 1e-9);
}

// The step to the next row or column of texel centres, where a bilinear surface has its creases. A bulge between
// two such lines can be missed. `position` has the tolerance added already.
fn step_to_texel_line(position: vec2f, per_texel: vec2f) -> f32 {
    let to_lines = (1.0 + TEXEL_LINE_TOLERANCE - fract(position)) * per_texel;
    return min(to_lines.x, to_lines.y);
}

// How many texels a step goes past its cone: up to `cone_overshoot` lengths of the pixel's footprint, fading out
// where texels are larger than pixels. It saves many steps, but gives up the cone's guarantee: the ray cuts
// pixel-sized corners, and the secant gets a wider bracket. It is a heuristic, not Dummer's.
fn cone_overshoot(pixel: Footprint) -> f32 {
    return pixel.major * min(pixel.minor * pixel.minor, relief.cone_overshoot);
}
