// Finding the nearest triangle on a ray, in a bounding volume hierarchy.

// Boxes and triangles in depth-first order, three texels each. Every box says where its contents end, so a search
// needs no stack.
@group(0) @binding(50) var tree: texture_2d<u32>;

const RECORDS_A_ROW = 2048u;

// The bits of a triangle's traits. A box has none.
const IS_TRIANGLE = 1u;
const CASTS_SHADOW = 2u;
const HIDES_BACK = 4u;
const IS_MIRRORED = 8u;

// Triangles are this much larger in barycentric coordinates, so that no ray slips between two.
const OVERLAP = 2e-6;

// A ray in the world, and what it may hit.
struct Search {
    origin: vec3f,
    direction: vec3f,
    nearest: f32,
    farthest: f32,
    // A shadow ray passes through what casts no shadow, and any other through hidden backs.
    is_shadow: bool,
    // For a ray that starts just under a surface: its part, and the side that it is let out through.
    under_part: u32,
    leaves_by_front: bool,
}

struct Crossing {
    distance: f32,
    // Of the second and third corners.
    weights: vec2f,
    triangle: u32,
    // NO_PART if nothing was hit.
    part: u32,
    is_front: bool,
    // Of the flat triangle, on the ray's side. It is not normalised.
    facet: vec3f,
}

// The slab test: within a box, a ray is between the two planes of every axis at once.
fn meets_box(search: Search, per_direction: vec3f, farthest: f32, least: vec3f, most: vec3f) -> bool {
    let first = (least - search.origin) * per_direction;
    let second = (most - search.origin) * per_direction;
    let entry = min(first, second);
    let exit = max(first, second);
    return max(max(entry.x, entry.y), max(entry.z, search.nearest)) <= min(min(exit.x, exit.y), min(exit.z, farthest));
}

// Solves origin + distance·direction = corner + edges·weights by Cramer's rule (Möller and Trumbore 1997).
fn cross_triangle(search: Search, corner: vec3f, edges: mat2x3f, labels: vec3u) -> Crossing {
    let normal = cross(edges[0], edges[1]);
    let facing = -dot(search.direction, normal);
    let swept = cross(search.origin - corner, search.direction);
    let solved = vec3f(dot(edges[1], swept), -dot(edges[0], swept), dot(search.origin - corner, normal)) / facing;
    let is_inside = (facing != 0.0) & (min(solved.x, solved.y) >= -OVERLAP) & (solved.x + solved.y <= 1.0 + OVERLAP);

    let traits = labels.z;
    let is_front = (facing > 0.0) != ((traits & IS_MIRRORED) != 0u);
    let is_way_out = (labels.y == search.under_part) & (is_front == search.leaves_by_front);
    let is_solid = select(is_front | ((traits & HIDES_BACK) == 0u), (traits & CASTS_SHADOW) != 0u, search.is_shadow);
    let part = select(NO_PART, labels.y, is_inside & is_solid & !is_way_out);
    return Crossing(solved.z, solved.xy, labels.x, part, is_front, normal * sign(facing));
}

fn read_record(index: u32) -> array<vec4u, 3> {
    let at = vec2u(index % RECORDS_A_ROW * 3u, index / RECORDS_A_ROW);
    return array(textureLoad(tree, at, 0), textureLoad(tree, at + vec2u(1u, 0u), 0), textureLoad(tree, at + vec2u(2u, 0u), 0));
}

// The nearest crossing; or with `any_will_do`, the first that is found.
fn search_tree(search: Search, any_will_do: bool) -> Crossing {
    let per_direction = 1.0 / select(search.direction, vec3f(1e-20), abs(search.direction) < vec3f(1e-20));
    var found = Crossing(search.farthest, vec2f(), 0u, NO_PART, false, vec3f());
    let end = read_record(0u)[0].w;
    var index = 0u;
    loop {
        let record = read_record(index);
        let first = bitcast<vec3f>(record[0].xyz);
        let rest = mat2x3f(bitcast<vec3f>(record[1].xyz), bitcast<vec3f>(record[2].xyz));
        index++;
        if (record[2].w & IS_TRIANGLE) != 0u {
            let crossing = cross_triangle(search, first, rest, vec3u(record[0].w, record[1].w, record[2].w));
            if (crossing.part != NO_PART) & (crossing.distance > search.nearest) & (crossing.distance < found.distance) {
                found = crossing;
                index = select(index, end, any_will_do);
            }
        } else if !meets_box(search, per_direction, found.distance, first, rest[0]) {
            index = record[0].w;
        }
        continuing {
            break if index >= end;
        }
    }
    return found;
}
