// Each pixel's path and newest vertex, packed into textures between the reference's passes.

@group(0) @binding(53) var path_rays: texture_2d<u32>;
@group(0) @binding(54) var path_payloads: texture_2d<u32>;
@group(0) @binding(55) var hit_positions: texture_2d<u32>;
@group(0) @binding(56) var hit_triangles: texture_2d<u32>;

// A hit's part is 0 if there is nothing to shade, and NO_PART if the ray missed. Real parts count from 2.
const NO_PART = $NO_PART;
const MOST_PARTS = $MOST_PARTS;

// The bits of a path's state. The first three say which light it gathers if its ray misses.
const TAKES_AMBIENT = 1u;
const TAKES_SKY_LIGHT = 2u;
const TAKES_BACKDROP = 4u;
const IS_IN_GLASS = 8u;
// The higher bits count its diffuse bounces.
const ONE_BOUNCE = 16u;

// A path from the eye, as its newest ray.
struct Path {
    origin: vec3f,
    direction: vec3f,
    // The throughput: the fraction of this ray's radiance that reaches the eye. It is 0 once the path has ended.
    weight: vec3f,
    state: u32,
}

// Past the last bounce, a diffuse ray only tests whether the sky is visible.
fn is_out_of_bounces(path: Path) -> bool {
    return path.state / ONE_BOUNCE > tracing.bounces;
}

// The octahedral mapping (Meyer and others 2010): the upper half of the sphere is a diamond, and the lower half is
// folded out into the square's corners. Folding twice gives the point back.
fn folded(point: vec2f) -> vec2f {
    return (1.0 - abs(point.yx)) * select(vec2f(-1.0), vec2f(1.0), point >= vec2f());
}

fn pack_direction(direction: vec3f) -> u32 {
    let point = direction.xy / max(dot(abs(direction), vec3f(1.0)), 1e-30);
    return pack2x16snorm(select(point, folded(point), direction.z < 0.0));
}

fn unpack_direction(packed: u32) -> vec3f {
    let point = unpack2x16snorm(packed);
    let height = 1.0 - abs(point.x) - abs(point.y);
    return normalize(vec3f(select(point, folded(point), height < 0.0), height));
}

// Throughput is stored as a 16-bit square root, up to this. That keeps precision for the tiny values of rays to the
// sun.
const LARGEST_ROOT = 8.0;

struct StoredPath {
    // What this round adds to the pixel.
    @location(0) light: vec4f,
    @location(1) ray: vec4u,
    @location(2) payload: vec2u,
}

fn store_path(light: vec3f, path: Path) -> StoredPath {
    let roots = sqrt(max(path.weight, vec3f())) / LARGEST_ROOT;
    let payload = vec2u(pack2x16unorm(roots.rg), pack2x16unorm(vec2f(roots.b, 0.0)) | (path.state << 16u));
    // A NaN fails every comparison, whereas `min` would make it the brightest light.
    let clamped = select(vec3f(), min(light, vec3f(BRIGHTEST)), light > vec3f());
    return StoredPath(vec4f(clamped, 1.0), vec4u(bitcast<vec3u>(path.origin), pack_direction(path.direction)), payload);
}

// Just under the largest half float.
const BRIGHTEST = 65000.0;

fn load_path(pixel: vec2f) -> Path {
    let ray = textureLoad(path_rays, vec2u(pixel), 0);
    let payload = textureLoad(path_payloads, vec2u(pixel), 0);
    let roots = vec3f(unpack2x16unorm(payload.x), unpack2x16unorm(payload.y).x) * LARGEST_ROOT;
    return Path(bitcast<vec3f>(ray.xyz), unpack_direction(ray.w), roots * roots, payload.y >> 16u);
}

struct StoredPathVertex {
    @location(0) place: vec4u,
    @location(1) triangle: vec4u,
}

const FRONT_BIT = 0x80000000u;

fn store_path_vertex(vertex: PathVertex) -> StoredPathVertex {
    let hit = vertex.hit;
    let triangle = hit.triangle | select(0u, FRONT_BIT, hit.is_front);
    return StoredPathVertex(
        vec4u(bitcast<vec3u>(vertex.position), hit.part + select(0u, MOST_PARTS, vertex.is_in_relief)),
        vec4u(bitcast<vec2u>(hit.barycentrics), triangle, pack_direction(hit.face_normal)),
    );
}

// The distance is not stored, and the part is taken to be the one that is being drawn.
fn load_hit(pixel: vec2f) -> TriangleHit {
    let stored = textureLoad(hit_triangles, vec2u(pixel), 0);
    return TriangleHit(0.0, bitcast<vec2f>(stored.xy), stored.z & ~FRONT_BIT, tracing.part, stored.z >= FRONT_BIT, unpack_direction(stored.w));
}

fn load_path_vertex(pixel: vec2f) -> PathVertex {
    let place = textureLoad(hit_positions, vec2u(pixel), 0);
    var hit = load_hit(pixel);
    hit.part = place.w % MOST_PARTS;
    return PathVertex(hit, bitcast<vec3f>(place.xyz), place.w >= MOST_PARTS);
}
