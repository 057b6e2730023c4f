// From a ray's hit on a triangle to its shading point, by the same code as for a rasterised pixel.

// The part's vertex and index buffers, as 32-bit words.
@group(0) @binding(51) var<storage, read> vertex_words: array<u32>;
@group(0) @binding(52) var<storage, read> corner_indices: array<u32>;

const VERTEX_WORDS = $VERTEX_WORDS;

// A hit has no screen-space derivatives. These are the differences over two short steps along its triangle instead.
var<private> position_steps: mat2x3f;
var<private> normal_steps: mat2x3f;

// The length of those steps, as a fraction of the mesh's size.
const STEP_SHARE = 1e-3;

// A value's screen-space derivatives, or at a ray's hit the differences that stand in for them.
fn steps_of(value: vec3f, at_hit: mat2x3f) -> mat2x3f {
    if AT_HITS {
        return at_hit;
    }
    return mat2x3f(dpdx(value), dpdy(value));
}

fn vector_at(word: u32) -> vec3f {
    return bitcast<vec3f>(vec3u(vertex_words[word], vertex_words[word + 1u], vertex_words[word + 2u]));
}

fn corner_fragment(corner: u32) -> Fragment {
    let index = corner_indices[corner];
    let at = index * VERTEX_WORDS;
    let normal = vector_at(at + $NORMAL_WORD);
    let tangent = vec4f(vector_at(at + $TANGENT_WORD), bitcast<f32>(vertex_words[at + $HANDEDNESS_WORD]));
    let along_s = vector_at(at + $ALONG_S_WORD);
    let along_t = vector_at(at + $ALONG_T_WORD);
    // Both UV sets.
    let st = vec4f(vector_at(at + $ST_WORD), bitcast<f32>(vertex_words[at + $ST_WORD + 3u]));
    let color = unpack4x8unorm(vertex_words[at + $COLOR_WORD]);
    return to_fragment(Vertex(index, vector_at(at), normal, tangent, along_s, along_t, st, color));
}

// Interpolates the vertex stage's outputs at the hit, as the rasteriser does for a pixel.
fn fragment_at(hit: TriangleHit, direction: vec3f) -> Fragment {
    // A masked pixel that runs in its neighbours' SIMD group may hold a triangle index of another part.
    let first = min(3u * hit.triangle, arrayLength(&corner_indices) - 3u);
    let a = corner_fragment(first);
    let b = corner_fragment(first + 1u);
    let c = corner_fragment(first + 2u);
    let weights = vec3f(1.0 - hit.barycentrics.x - hit.barycentrics.y, hit.barycentrics);
    var fragment = a;
    fragment.position = mat3x3f(a.position, b.position, c.position) * weights;
    fragment.normal = mat3x3f(a.normal, b.normal, c.normal) * weights;
    fragment.tangent = mat3x4f(a.tangent, b.tangent, c.tangent) * weights;
    fragment.along_s = mat3x3f(a.along_s, b.along_s, c.along_s) * weights;
    fragment.along_t = mat3x3f(a.along_t, b.along_t, c.along_t) * weights;
    fragment.mesh_st = mat3x4f(a.mesh_st, b.mesh_st, c.mesh_st) * weights;
    fragment.coordinates = mat3x3f(a.coordinates, b.coordinates, c.coordinates) * weights;
    fragment.color = mat3x4f(a.color, b.color, c.color) * weights;
    fragment.world = mat3x3f(a.world, b.world, c.world) * weights;
    fragment.world_sight = direction;

    let edges = mat2x3f(b.position - a.position, c.position - a.position);
    let shares = STEP_SHARE * length(object.bounds_size) / vec2f(length(edges[0]), length(edges[1]));
    position_steps = mat2x3f(edges[0] * shares.x, edges[1] * shares.y);
    normal_steps = mat2x3f((b.normal - a.normal) * shares.x, (c.normal - a.normal) * shares.y);
    return fragment;
}

// The alpha test: whether a ray passes through the point. A blended surface stops it with probability `opacity`.
fn lets_through(point: Point, opacity: f32, fragment: Fragment, pixel: vec2f) -> bool {
    if ALPHA == ALPHA_BLEND {
        let layer = pcg_hash(pcg_hash(tracing.part) + tracing.light) + u32(fragment.world_z_and_triangle.w);
        return point.is_missed | (opacity <= get_1d(pixel, DIMENSION_OPACITY + layer % 0x1000000u));
    }
    return is_dropped(point, opacity);
}

fn is_passed(point: Point, fragment: Fragment, pixel: vec2f) -> bool {
    if CLEAR_IS_HOLE {
        if is_clear(point) {
            return true;
        }
    }
    var opacity = 1.0;
    if ALPHA != ALPHA_OPAQUE {
        opacity = read_opacity(point, read_color(point, world_normal(point.frame.normal, point.from_world)));
    }
    return lets_through(point, opacity, fragment, pixel);
}

// The point at which a ray ends. In relief, `position` lies under the triangle that was hit.
struct PathVertex {
    hit: TriangleHit,
    position: vec3f,
    is_in_relief: bool,
}

// A bound on the work: after this many holes in one part, a ray ignores the rest of that part.
const MOST_HOLES = 64;

// Intersects a part with holes or relief: takes its hits in order until the material accepts one.
fn intersect_shaped(whole: SceneRay, pixel: vec2f) -> PathVertex {
    var ray = whole;
    var is_in_shell = false;
    for (var holes = 0; holes < MOST_HOLES; holes++) {
        var hit = intersect_bvh(ray, false);
        if hit.part == NO_PART {
            break;
        }
        let fragment = fragment_at(hit, ray.direction);
        let point = find_point(fragment, hit.is_front);
        var passes = is_passed(point, fragment, pixel);
        if SILHOUETTES {
            // Relief is traced from front faces. A back face is solid, unless the ray is leaving a shell that it
            // entered.
            passes = select(is_in_shell, passes, hit.is_front);
            is_in_shell = hit.is_front;
        }
        if !passes {
            if TRUE_DEPTH {
                hit.distance = dot(point.world - ray.origin, ray.direction);
            }
            return PathVertex(hit, point.world, TRACER != TRACER_NONE);
        }
        ray.t_min = hit.distance + tracing.ray_offset;
    }
    return PathVertex(TriangleHit(whole.t_max, vec2f(), 0u, NO_PART, false, vec3f()), vec3f(), false);
}
