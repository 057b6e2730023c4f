// The probe: while one pixel is drawn, the shader logs what it does into a storage buffer. In the pipelines that
// draw the picture PROBE is false, and all of this is compiled out.

struct Note {
    first: vec4f,
    second: vec4f,
    topic: u32,
}

const PAGES = $PAGES;
const NOTES_A_PAGE = $NOTES_A_PAGE;

struct Notebook {
    pixel: vec2u,
    pages_taken: atomic<u32>,
    notes: array<Note>,
}

@group(0) @binding(39) var<storage, read_write> notebook: Notebook;

// Each fragment at the probed pixel takes one page of the buffer. PAGES means that this one has none.
var<private> page = PAGES;
var<private> note_count = 0u;
var<private> notes_texels = false;
var<private> notes_steps = false;

fn open_notebook(pixel: vec2f) {
    if PROBE {
        if all(vec2u(pixel) == notebook.pixel) {
            page = atomicAdd(&notebook.pages_taken, 1u);
        }
    }
}

fn note(topic: u32, first: vec4f, second: vec4f) {
    if PROBE {
        // A page's last 64 notes are reserved for the results, so that texels and steps cannot crowd them out.
        let room = NOTES_A_PAGE - select(64u, 0u, topic >= TOPIC_RAY);
        if page < PAGES && note_count < room {
            notebook.notes[page * NOTES_A_PAGE + note_count] = Note(first, second, topic);
            note_count++;
        }
    }
}

fn noted(topic: u32, color: vec3f) -> vec3f {
    note(topic, vec4f(), vec4f(color, 0.0));
    return color;
}

// What a false-colour view shows at this pixel, and a second number if it has one.
fn note_value(value: f32, second: f32) {
    note(TOPIC_VALUE, vec4f(value, second, 0.0, 0.0), vec4f());
}

// The texels of `finer` and of the next level are about to be mixed, with this share for the second.
fn note_level_blend(finer: Level, share: f32) {
    if PROBE {
        if notes_texels {
            note(TOPIC_BLEND, vec4f(f32(finer.number), share, 0.0, 0.0), vec4f());
        }
    }
}

fn note_step(along: f32) {
    if PROBE {
        if notes_steps {
            note(TOPIC_STEP, vec4f(along), vec4f());
        }
    }
}

// The footprint, and the 24×24 texels around it, from a level at which it is at most 16 texels long.
fn note_footprint(at: Lookup) {
    if PROBE {
        if page < PAGES {
            let size = vec2f(textureDimensions(color_map));
            let ellipse = footprint(at, size);
            let shape = vec4f(atan2(ellipse.axis.y, ellipse.axis.x), ellipse.major, ellipse.minor, shown_lod(at));
            note(TOPIC_FOOTPRINT, shape, vec4f(at.st * size, size));
            note(TOPIC_WRAP, vec4f(vec2f(outside_of(MAP_COLOR, vec4f()).wrap), 0.0, 0.0), vec4f());
            note_overview();
            let finest = select(floor(shown_lod(at)), 0.0, LEVELS == LEVELS_NONE);
            let level = level_of(color_map, max(finest, ceil(log2(ellipse.major / 16.0))), outside_of(MAP_COLOR, sampling.border));
            for (var index = 0; index < 24 * 24; index++) {
                let texel = floor(at.st * level.size) + vec2f(vec2i(index % 24, index / 24) - 12);
                note(TOPIC_BACKDROP, vec4f(texel, f32(level.number), 0.0), fetch(color_map, level, stored_texel(MAP_COLOR, texel, level.size)));
            }
        }
    }
}

// Of a colour map that is blended from copies, the footprint and the texels of the strongest.
fn note_strongest_copy(point: Point, at: Lookup) {
    if PROBE {
        let strongest = strongest_copy(MAP_COLOR, point, at, textureDimensions(color_map));
        note_footprint(strongest);
        notes_texels = true;
        read_through(color_map, color_sampler, as_stored(MAP_COLOR, strongest), outside_of(MAP_COLOR, sampling.border));
        notes_texels = false;
    }
}

// The height profile under a ray, and a reference hit from a march of 2048 steps.
fn note_ray(ray: Ray, hit: Hit) {
    if PROBE {
        if page < PAGES {
            note_march(ray);
            var true_hit = ray.length;
            for (var index = 2048; index >= 0; index--) {
                let along = ray.length * f32(index) / 2048.0;
                let point = ray.origin + along * ray.direction;
                let texel = textureSampleLevel(height_map, height_sampler, stored_place(MAP_HEIGHT, point.xy), ray.level);
                true_hit = select(true_hit, along, point.z <= texel.r);
                if index % 16 == 0 && hit.found {
                    note(TOPIC_PROFILE, vec4f(along, texel.rg, 0.0), vec4f());
                }
            }
            let speed = length(ray.direction.xy * vec2f(textureDimensions(height_map)));
            note(TOPIC_RAY, vec4f(ray.origin.z, ray.direction.z, ray.length, speed), vec4f(hit.along, true_hit, 0.0, 0.0));
        }
    }
}

// The receiver's and the blocker's distances from a light, as its shadow map has them.
fn note_depths(index: u32, receiver: Receiver, lit: f32) {
    if PROBE {
        let texel = clamp(receiver.at * shadows.resolution, vec2f(), vec2f(shadows.resolution - 1.0));
        let depths = vec2f(receiver.depth, textureLoad(depth_values, vec2i(texel), receiver.layer, 0).r);
        let distances = vec2f(light_distance(index, depths.x), light_distance(index, depths.y));
        note(TOPIC_SHADOW, vec4f(f32(index), distances, lit), depths.yyyy);
    }
}
