// The height field, and rays through it. Height 1 lies on the mesh and height 0 lies `depth` under it.

struct Relief {
    depth: f32,
    steps: f32,
    refinements: u32,
    cone_steps: u32,
    cone_overshoot: f32,
}

@group(0) @binding(8) var<uniform> relief: Relief;
@group(0) @binding(9) var height_map: texture_2d<f32>;
@group(0) @binding(10) var height_sampler: sampler;

// For the views of cost and failure.
var<private> height_reads = 0.0;
var<private> ran_out_of_steps = false;

// A segment in (s, t, height), from `origin` to `origin + length · direction`.
struct Ray {
    origin: vec3f,
    direction: vec3f,
    length: f32,
    // The cosine between the ray and the normal.
    steepness: f32,
    // The mip level of the heights. It is chosen once: inside a loop there are no derivatives.
    level: f32,
    // In texels of that level.
    pixel: Footprint,
}

// How far along a ray it meets the surface, if it does.
struct Hit {
    along: f32,
    found: bool,
}

// A ray's way across the texture grows as 1/cos θ without bound, so the cosine is held to this: about 88°.
const LEAST_STEEPNESS = 0.03;

// The mip level for the geometric mean of the footprint's two axes. The major axis alone would flatten the relief
// at grazing angles, just where it shows most. The exact tracer always reads level 0.
fn height_level(ellipse: Footprint) -> f32 {
    if LEVELS == LEVELS_NONE || TRACER == TRACER_EXACT {
        return 0.0;
    }
    return clamp(floor(bias_and_clamp(0.5 * log2(ellipse.major * ellipse.minor))), 0.0, last_level(height_map));
}

fn ray_at(at: Lookup, origin: vec3f, direction: vec3f, length: f32, steepness: f32) -> Ray {
    let ellipse = footprint(at, vec2f(textureDimensions(height_map)));
    let level = height_level(ellipse);
    return Ray(origin, direction, length, steepness, level, Footprint(ellipse.axis, ellipse.major / exp2(level), ellipse.minor / exp2(level)));
}

// The parallax offset: how far s and t change while a ray along this unit direction, in object space, crosses the
// whole depth. Its length on the surface is depth · tan θ.
fn drift(frame: TangentFrame, direction: vec3f, steepness: f32) -> vec2f {
    return vec2f(dot(frame.s_gradient, direction), dot(frame.t_gradient, direction)) * relief.depth / steepness;
}

fn read_height(st: vec2f, level: f32) -> vec4f {
    height_reads += 1.0;
    return textureSampleLevel(height_map, height_sampler, stored_place(MAP_HEIGHT, st), level);
}

// How far the ray is above the surface, this far along.
fn clearance(ray: Ray, along: f32) -> f32 {
    let point = ray.origin + along * ray.direction;
    note_step(along);
    return point.z - read_height(point.xy, ray.level).r;
}

// No parallax: the hit is the point on the mesh.
fn trace_none(ray: Ray) -> Hit {
    return Hit(0.0, true);
}

// Follows a view ray with the chosen technique.
fn trace(ray: Ray) -> Hit {
    notes_steps = true;
    let hit = trace_$TRACER(ray);
    notes_steps = false;
    note_ray(ray, hit);
    return hit;
}
