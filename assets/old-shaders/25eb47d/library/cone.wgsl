// Cone step mapping. Green in the height map is the slope of an empty cone that stands on each point, so
// the ray can go on to the cone's side without meeting anything:
//
//     step = clearance / (slope · speed across the texture + speed of descent)
//
// These steps shrink to nothing near the surface. So each reaches at least the next line between texel
// centres, where a bilinear surface has its ridges, and a secant finishes the search. What bulges between two
// such lines can be missed.
fn trace_cone(ray: Ray) -> Hit {
    let size = level_of(height_map, ray.level, Outside()).size;
    let run = ray.direction.xy * size;
    let speed = length(run);
    let per_texel = 1.0 / max(abs(run), vec2f(1e-9));
    // Counted the way that the ray goes, so that the next line is always at the next whole number.
    let start = (ray.origin.xy * size - 0.5) * sign(run) + 0.01;
    // Where texels are smaller than pixels, a step goes past its cone by up to 1½ times the pixel's length:
    // that saves many steps, but cuts pixel-sized corners and leaves the secant a wider bracket.
    let beyond = ray.pixel.major * min(ray.pixel.minor * ray.pixel.minor, 1.5) / max(speed, 1e-9);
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
        let safe = along + bracket.under_by / max(cone.g * speed - ray.direction.z, 1e-9);
        let to_lines = (1.01 - fract(start + along * abs(run))) * per_texel;
        along = min(max(safe + beyond, along + min(to_lines.x, to_lines.y)), ray.length);
    }
    if !is_closed(bracket) && along < ray.length {
        ran_out_of_steps = true;
        return Hit(along, ray.direction.z < 0.0);
    }
    return secant(bracket);
}
