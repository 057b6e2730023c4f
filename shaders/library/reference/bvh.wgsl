// Intersecting a ray with a bounding volume hierarchy (BVH) of triangles.

// The nodes, boxes and triangles alike, in depth-first order and three texels each. A box holds the index after its
// subtree, so traversal needs no stack.
@group(0) @binding(50) var bvh: texture_2d<u32>;

const NODES_PER_ROW = $NODES_PER_ROW;

// A triangle's flags. A box has none.
const IS_TRIANGLE = $IS_TRIANGLE;
const CASTS_SHADOW = $CASTS_SHADOW;
const HIDES_BACK = $HIDES_BACK;
const IS_MIRRORED = $IS_MIRRORED;

// Triangles are this much larger in barycentric coordinates, so that no ray slips between two.
const OVERLAP = 2e-6;

// A ray in world space, and which triangles it may hit.
struct SceneRay {
    origin: vec3f,
    direction: vec3f,
    t_min: f32,
    t_max: f32,
    // A shadow ray ignores triangles that cast no shadow. Any other ray ignores culled back faces.
    is_shadow: bool,
    // A ray that starts just under a surface ignores that part's front or back faces, so that it can get out.
    under_part: u32,
    leaves_by_front: bool,
}

struct TriangleHit {
    distance: f32,
    // The weights of the second and third corners.
    barycentrics: vec2f,
    triangle: u32,
    // NO_PART if nothing was hit.
    part: u32,
    is_front: bool,
    // The geometric normal, on the ray's side. It is not normalised.
    face_normal: vec3f,
}

// The slab test: a ray meets a box if its intervals between the three pairs of planes overlap.
fn intersects_box(ray: SceneRay, inverse_direction: vec3f, t_max: f32, least: vec3f, most: vec3f) -> bool {
    let first = (least - ray.origin) * inverse_direction;
    let second = (most - ray.origin) * inverse_direction;
    let entry = min(first, second);
    let exit = max(first, second);
    return max(max(entry.x, entry.y), max(entry.z, ray.t_min)) <= min(min(exit.x, exit.y), min(exit.z, t_max));
}

// Solves origin + distance·direction = corner + edges·barycentrics by Cramer's rule (Möller and Trumbore 1997).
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

// The closest hit; or with `any_hit`, the first that is found.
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
