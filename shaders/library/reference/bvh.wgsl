// Finding the nearest triangle on a ray, in a bounding volume hierarchy.

// Boxes and triangles in depth-first order, three texels each. Every box says where its contents end, so a search
// needs no stack.
@group(0) @binding(50) var bvh: texture_2d<u32>;

const NODES_PER_ROW = 2048u;

// The bits of a triangle's traits. A box has none.
const IS_TRIANGLE = 1u;
const CASTS_SHADOW = 2u;
const HIDES_BACK = 4u;
const IS_MIRRORED = 8u;

// Triangles are this much larger in barycentric coordinates, so that no ray slips between two.
const OVERLAP = 2e-6;

// A ray in the world, and what it may hit.
struct SceneRay {
    origin: vec3f,
    direction: vec3f,
    t_min: f32,
    t_max: f32,
    // A shadow ray passes through what casts no shadow, and any other through hidden backs.
    is_shadow: bool,
    // For a ray that starts just under a surface: its part, and the side that it is let out through.
    under_part: u32,
    leaves_by_front: bool,
}

struct TriangleHit {
    distance: f32,
    // Of the second and third corners.
    barycentrics: vec2f,
    triangle: u32,
    // NO_PART if nothing was hit.
    part: u32,
    is_front: bool,
    // Of the flat triangle, on the ray's side. It is not normalised.
    face_normal: vec3f,
}

// The slab test: within a box, a ray is between the two planes of every axis at once.
fn intersects_box(ray: SceneRay, inverse_direction: vec3f, t_max: f32, least: vec3f, most: vec3f) -> bool {
    let first = (least - ray.origin) * inverse_direction;
    let second = (most - ray.origin) * inverse_direction;
    let entry = min(first, second);
    let exit = max(first, second);
    return max(max(entry.x, entry.y), max(entry.z, ray.t_min)) <= min(min(exit.x, exit.y), min(exit.z, t_max));
}

// Solves origin + distance·direction = corner + edges·weights by Cramer's rule (Möller and Trumbore 1997).
fn intersect_triangle(ray: SceneRay, corner: vec3f, edges: mat2x3f, labels: vec3u) -> TriangleHit {
    let normal = cross(edges[0], edges[1]);
    let facing = -dot(ray.direction, normal);
    let swept = cross(ray.origin - corner, ray.direction);
    let solved = vec3f(dot(edges[1], swept), -dot(edges[0], swept), dot(ray.origin - corner, normal)) / facing;
    let is_inside = (facing != 0.0) & (min(solved.x, solved.y) >= -OVERLAP) & (solved.x + solved.y <= 1.0 + OVERLAP);

    let flags = labels.z;
    let is_front = (facing > 0.0) != ((flags & IS_MIRRORED) != 0u);
    let is_way_out = (labels.y == ray.under_part) & (is_front == ray.leaves_by_front);
    let is_solid = select(is_front | ((flags & HIDES_BACK) == 0u), (flags & CASTS_SHADOW) != 0u, ray.is_shadow);
    let part = select(NO_PART, labels.y, is_inside & is_solid & !is_way_out);
    return TriangleHit(solved.z, solved.xy, labels.x, part, is_front, normal * sign(facing));
}

fn read_node(index: u32) -> array<vec4u, 3> {
    let at = vec2u(index % NODES_PER_ROW * 3u, index / NODES_PER_ROW);
    return array(textureLoad(bvh, at, 0), textureLoad(bvh, at + vec2u(1u, 0u), 0), textureLoad(bvh, at + vec2u(2u, 0u), 0));
}

// The nearest crossing; or with `any_will_do`, the first that is found.
fn intersect_bvh(ray: SceneRay, any_hit: bool) -> TriangleHit {
    let inverse_direction = 1.0 / select(ray.direction, vec3f(1e-20), abs(ray.direction) < vec3f(1e-20));
    var found = TriangleHit(ray.t_max, vec2f(), 0u, NO_PART, false, vec3f());
    let end = read_node(0u)[0].w;
    var index = 0u;
    loop {
        let node = read_node(index);
        let first = bitcast<vec3f>(node[0].xyz);
        let rest = mat2x3f(bitcast<vec3f>(node[1].xyz), bitcast<vec3f>(node[2].xyz));
        index++;
        if (node[2].w & IS_TRIANGLE) != 0u {
            let hit = intersect_triangle(ray, first, rest, vec3u(node[0].w, node[1].w, node[2].w));
            if (hit.part != NO_PART) & (hit.distance > ray.t_min) & (hit.distance < found.distance) {
                found = hit;
                index = select(index, end, any_hit);
            }
        } else if !intersects_box(ray, inverse_direction, found.distance, first, rest[0]) {
            index = node[0].w;
        }
        continuing {
            break if index >= end;
        }
    }
    return found;
}
