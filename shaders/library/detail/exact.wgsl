// Exact tracing of the bilinear height field, with a maximum mipmap to skip empty space.

@group(0) @binding(11) var max_pyramid: texture_2d<f32>;

// Only a guard against a frame that never ends.
const MOST_EXACT_STEPS = 4096u;

// Maximum mipmaps (Tevs, Ihrke and Seidel 2008). Each texel of the pyramid is the highest point of its square, so a
// ray above that can skip the square; otherwise it goes down a level. Where even a single texel cannot be skipped,
// the ray is intersected with the bilinear patch itself. It reads only level 0, so distant relief aliases.
fn trace_exact(ray: Ray) -> Hit {
    let size = vec2f(textureDimensions(height_map));
    let top = i32(last_level(max_pyramid));
    // In texels. A repeating map is shifted towards 0, where floats are precise, by an even number of tiles so that
    // mirroring is kept.
    let periodic = vec2<bool>(WRAP_S <= WRAP_S_MIRROR, WRAP_T <= WRAP_T_MIRROR);
    let start = (ray.origin.xy - select(vec2f(), 2.0 * round(ray.origin.xy / 2.0), periodic)) * size;
    let run = ray.direction.xy * size;
    // Carries a point on the edge of a square over into the next one: some 16 rounding steps of a float near `size`.
    let nudge = sign(run) * max(size.x, size.y) * 2e-6;

    var along = 0.0;
    // Starts with squares about a quarter as long as the ray. That affects only the cost.
    var level = clamp(i32(log2(length(run) * ray.length + 1.0)) - 2, 0, top);
    for (var steps = 0u; steps < MOST_EXACT_STEPS; steps++) {
        let point = start + along * run;
        let height = ray.origin.z + along * ray.direction.z;
        let across = span(WRAP_S, point.x, nudge.x, run.x, size.x, level);
        let up = span(WRAP_T, point.y, nudge.y, run.y, size.y, level);
        let to_edge = min(min(across.to_edge, up.to_edge), ray.length - along);
        let above_by = height - max_height_in(vec2i(across.index, up.index), level);
        height_reads += 1.0;
        note_step(along);

        if min(above_by, above_by + to_edge * ray.direction.z) > 0.0 {
            along += to_edge;
            // Goes up a level only on leaving the parent square, since only a new parent is worth testing.
            level = min(level + i32(select(up.leaves_parent, across.leaves_parent, across.to_edge < up.to_edge)), top);
        } else if level > 0 {
            along += max(above_by, 0.0) / max(-ray.direction.z, 1e-9);
            level--;
        } else {
            let remaining = ray.length - along;
            let hit = intersect_patch(vec3f(point, height), nudge, vec3f(run, ray.direction.z), remaining, size);
            along += hit.along;
            if hit.found {
                return Hit(along, true);
            }
        }
        // Written so that a ray that is not a number ends too.
        if !(along < ray.length - 1e-7) {
            return Hit(ray.length, ray.origin.z + ray.length * ray.direction.z <= 1e-6);
        }
    }
    ran_out_of_steps = true;
    return Hit(along, true);
}

// The whole pyramid is packed into one texture, with level 0 in red and the others along the diagonal of green.
// In an 8×8 texture, level 1 (4×4) starts at (0, 0), level 2 (2×2) at (4, 4) and level 3 at (6, 6).
fn max_height_in(square: vec2i, level: i32) -> f32 {
    let size = vec2i(textureDimensions(max_pyramid));
    let corner = size - max(size >> vec2u(u32(max(level - 1, 0))), vec2i(1));
    let stored = textureLoad(max_pyramid, corner + square, 0);
    return select(stored.g, stored.r, level == 0);
}

// The square that the ray is in, along one axis.
struct Span {
    index: i32,
    to_edge: f32,
    leaves_parent: bool,
}

// Finds that square under the wrap mode, and how far along the ray its edge is. 1e9 stands for never.
fn span(mode: u32, point: f32, nudge: f32, run: f32, size: f32, level: i32) -> Span {
    let side = f32(1u << u32(level));
    let tile = floor((point + nudge) / size);
    let is_mirrored = mode == WRAP_S_MIRROR && fract(tile / 2.0) > 0.25;
    let way = select(1.0, -1.0, is_mirrored);
    let local = (point - tile * size) * way + select(0.0, size, is_mirrored);
    var index = floor(clamp(local + nudge * way, 0.0, size - 0.5) / side);
    let goes_up = run * way > 0.0;
    var distance = select(local - index * side, min((index + 1.0) * side, size) - local, goes_up);
    if mode > WRAP_S_MIRROR && tile != 0.0 {
        // Outside a clamped map the edge texel goes on until the ray comes back in, if it ever does.
        index = select(0.0, floor((size - 0.5) / side), tile > 0.0);
        distance = select(1e9, max(-point, point - size), tile * run < 0.0);
    }
    return Span(i32(index), select(distance / abs(run), 1e9, abs(run) < 1e-9), ((i32(index) & 1) == 1) == goes_up);
}

// Between four texel centres the height is h₀₀ + slopes·(x, y) + twist·xy, so along a ray the clearance is a
// quadratic. Returns its first root, or else how far it is to the edge of the patch.
fn intersect_patch(point: vec3f, nudge: vec2f, run: vec3f, remaining: f32, size: vec2f) -> Hit {
    let cell = floor(point.xy + nudge - 0.5);
    let within = point.xy - 0.5 - cell;
    let to_edges = select(select(within, 1.0 - within, run.xy > vec2f()) / abs(run.xy), vec2f(1e9), abs(run.xy) < vec2f(1e-9));
    let reach = min(min(to_edges.x, to_edges.y), remaining);

    // A gather returns the corners in the order (0, 1), (1, 1), (1, 0), (0, 0).
    let gathered = textureGather(0, height_map, height_sampler, stored_place(MAP_HEIGHT, (cell + 1.0) / size));
    let corners = select(gathered, gathered.wzyx, is_among(TOP_DOWN_MAPS, MAP_HEIGHT));
    height_reads += 1.0;
    let slopes = corners.zx - corners.w;
    let twist = corners.y - corners.x - corners.z + corners.w;

    let above_by = point.z - (corners.w + dot(slopes, within) + twist * within.x * within.y);
    let closing = dot(slopes + twist * within.yx, run.xy) - run.z;
    let discriminant = closing * closing + 4.0 * twist * run.x * run.y * above_by;
    // The root is written as 2c / (−b + √(b² − 4ac)), which stays precise where the patch is nearly flat.
    let divisor = closing + sqrt(max(discriminant, 0.0));
    if above_by <= 0.0 {
        return Hit(0.0, true);
    }
    if discriminant >= 0.0 && 2.0 * above_by <= reach * divisor {
        return Hit(2.0 * above_by / divisor, true);
    }
    return Hit(reach, false);
}
