// More of the probe's notes: the numbers that the lessons draw and put into their formulas. `render/mechanism.rs`
// reads them. They come from the functions that drew the pixel.

var<private> has_noted_shadow_map = false;
// In texels of the shadow map.
var<private> widest_shadow_test = 0.0;

fn note_vectors(topic: u32, first: vec3f, second: vec3f) {
    note(topic, vec4f(first, 0.0), vec4f(second, 0.0));
}

fn note_mechanisms(fragment: Fragment, point: Point, surface: Surface) {
    let to_world = rotation_of(object.to_world);
    let depth = -(camera.to_eye * vec4f(fragment.world, 1.0)).z;
    note(TOPIC_PLACE, vec4f(fragment.position, depth), vec4f(fragment.world, 0.0));
    note_vectors(TOPIC_AXES, unit_or_zero(to_world * point.frame.tangent), unit_or_zero(to_world * point.frame.bitangent));
    note_vectors(TOPIC_NORMALS, world_normal(point.frame.normal, point.from_world), surface.normal);
    note_vectors(TOPIC_SIGHT, surface.to_eye, towards(world.lights[0].place, point.world));
    if MAPPING != MAPPING_MESH {
        note_mapping(Site(fragment.position, fragment.normal, fragment.mesh_st.xy));
    }
    // These are switches since a branch on `a || b` is not removed, and its textures would have to be bound.
    switch PATTERN {
        case PATTERN_NOISE, PATTERN_FRACTAL, PATTERN_TURBULENCE: {
            let flat = vec3f(point.at.st.x, select(0.0, point.at.st.y, DIMENSIONS == 2u), 0.0);
            note_noise(select(flat, point.position, DIMENSIONS == 3u) * procedural.frequency);
        }
        default: {}
    }
    switch NORMALS {
        case NORMALS_TANGENT_MAP, NORMALS_OBJECT_MAP: {
            note_vectors(TOPIC_NORMAL_TEXEL, read_normal(point.at) / 2.0 + 0.5, vec3f());
        }
        case NORMALS_HEIGHTS: {
            note_slopes(point.at);
            note_relief_depth(point);
        }
        default: {}
    }
    if TRACER != TRACER_NONE {
        note_relief_depth(point);
    }
    if REFLECTS {
        let direction = towards_wall(direction_$MIRROR_DIRECTION(surface.to_eye, surface.normal), surface.position);
        let read = in_map_space(direction);
        note_vectors(TOPIC_MIRROR, direction, read);
        note(TOPIC_MAP_PLACE, vec4f(place_$LAYOUT(read).st, f32(cube_face(read)), 0.0), vec4f());
    }
}

fn note_relief_depth(point: Point) {
    note(TOPIC_RELIEF_DEPTH, vec4f(relief.depth * length(point.frame.s_gradient)), vec4f());
}

// The whole colour map, in 16×16 samples.
fn note_overview() {
    let level = level_of(color_map, max(log2(f32(textureDimensions(color_map).x) / 16.0), 0.0), outside_of(MAP_COLOR, sampling.border));
    for (var index = 0; index < 16 * 16; index++) {
        let texel = floor((vec2f(vec2i(index % 16, index / 16)) + 0.5) / 16.0 * level.size);
        note(TOPIC_OVERVIEW, vec4f(), fetch(color_map, level, stored_texel(MAP_COLOR, texel, level.size)));
    }
}

// The centre of one of an anisotropic filter's probes.
fn note_tap(st: vec2f) {
    if PROBE {
        if notes_texels {
            note(TOPIC_TAP, st.xyxy, vec4f());
        }
    }
}

fn note_mapping(site: Site) {
    var from_world = mapping.to_space * object.from_world;
    var mapped = in_mapping_space(site);
    if MAPPING == MAPPING_OBJECT_LINEAR {
        from_world = object.from_world;
        mapped = vec4f(site.position, 1.0);
    }
    if MAPPING == MAPPING_TWO_PART {
        let shrink = 1.0 / mapping.radius;
        from_world = mat4x4f(shrink, 0.0, 0.0, 0.0, 0.0, shrink, 0.0, 0.0, 0.0, 0.0, shrink, 0.0, 0.0, 0.0, 0.0, 1.0) * from_world;
        mapped = vec4f(mapped.xyz * shrink, 1.0);
        note_vectors(TOPIC_REACH, unit_or_zero(reach_$REACH(mapped.xyz, normalize(rotation_of(mapping.to_space) * site.normal))), vec3f());
    }
    note(TOPIC_MAPPED, mapped, coordinates_$MAPPING(site).xyxy);
    note(TOPIC_PLANES, mapping.plane_s, mapping.plane_t);
    note(TOPIC_MAPPING_COLUMNS, from_world[0], from_world[1]);
    note(TOPIC_MAPPING_COLUMNS, from_world[2], from_world[3]);
}

// The 4×4 gradients round a point, and each octave along x, for one cell to either side.
fn note_noise(point: vec3f) {
    note(TOPIC_NOISE, vec4f(point, noise(point)), vec4f(octave_sum(point, PATTERN == PATTERN_TURBULENCE), f32(DIMENSIONS), 0.0, 0.0));
    if page < PAGES {
        for (var index = 0; index < 16; index++) {
            note_vectors(TOPIC_GRADIENT, gradient(vec3i(floor(point)) + vec3i(index % 4 - 1, index / 4 - 1, 0)), vec3f());
        }
        let octaves = select(min(procedural.octaves, 8u), 1u, PATTERN == PATTERN_NOISE);
        var weight = 1.0;
        var frequency = 1.0;
        for (var octave = 0u; octave < octaves; octave++) {
            for (var index = -64; index <= 64; index++) {
                let value = noise((point + vec3f(f32(index) / 64.0, 0.0, 0.0)) * frequency);
                note(TOPIC_OCTAVE, vec4f(f32(octave), weight, frequency, select(value, abs(value), PATTERN == PATTERN_TURBULENCE)), vec4f());
            }
            weight *= procedural.gain;
            frequency *= procedural.lacunarity;
        }
    }
}

// The slopes, and 17 heights along s and along t, at the spacing of their differences.
fn note_slopes(at: Lookup) {
    let size = vec2f(textureDimensions(height_map));
    let level = select(bias_and_clamp(level_of_detail(at, size)), 0.0, LEVELS == LEVELS_NONE);
    let spacing = exp2(level) / size;
    note(TOPIC_SLOPES, vec4f(height_slopes(at), spacing), vec4f());
    if page < PAGES {
        for (var index = -8; index <= 8; index++) {
            let offset = f32(index) * spacing;
            let along_s = read_height(at.st + vec2f(offset.x, 0.0), level).r;
            note(TOPIC_SECTION, vec4f(along_s, read_height(at.st + vec2f(0.0, offset.y), level).r, 0.0, 0.0), vec4f());
        }
    }
}

// Adds the height map's texel to each step that has been noted.
fn note_march(ray: Ray) {
    for (var index = page * NOTES_A_PAGE; index < page * NOTES_A_PAGE + note_count; index++) {
        if notebook.notes[index].topic == TOPIC_STEP {
            let point = ray.origin + notebook.notes[index].first.x * ray.direction;
            notebook.notes[index].second = textureSampleLevel(height_map, height_sampler, stored_place(MAP_HEIGHT, point.xy), ray.level);
        }
    }
    let speed = length(ray.direction.xy * level_of(height_map, ray.level, Outside()).size);
    note(TOPIC_ENTRY, vec4f(ray.origin.xy, ray.direction.xy), vec4f(speed));
}

// A stored depth as a distance from the light, or for a directional one from the front of its map.
fn light_distance(index: u32, depth: f32) -> f32 {
    let scale = world.lights[index].shadow_depth;
    return select((1.0 - depth) * scale, scale / max(depth, 1e-20), is_among(POSITIONAL_LIGHTS, index));
}

fn noted_shadow_test(offset: vec2f, lit: f32) -> f32 {
    if PROBE {
        if !has_noted_shadow_map {
            widest_shadow_test = max(widest_shadow_test, length(offset) * shadows.resolution);
            note(TOPIC_SHADOW_TEST, vec4f(offset * shadows.resolution, lit, 0.0), vec4f());
        }
    }
    return lit;
}

fn note_penumbra(index: u32, receiver: Receiver, gap: f32, radius: f32) {
    if PROBE {
        if !has_noted_shadow_map {
            let distance = light_distance(index, receiver.depth) - light_distance(index, receiver.depth + gap);
            note(TOPIC_PENUMBRA, vec4f(distance, radius * shadows.resolution, 0.0, 0.0), vec4f());
        }
    }
}

// For the first light that has a map: the point without its bias, and 17×17 texels that cover all the tests.
fn note_shadow_map(index: u32, receiver: Receiver, face: i32, position: vec3f, texel_width: f32) {
    if PROBE {
        if page < PAGES && !has_noted_shadow_map {
            has_noted_shadow_map = true;
            let own = shadow_coordinates(index, face, position);
            let stride = max(ceil(widest_shadow_test / 8.0), 1.0);
            let scales = vec4f(light_distance(index, own.z), texel_width, shadows.resolution, stride);
            note(TOPIC_SHADOW_POINT, vec4f(receiver.at, own.xy) * shadows.resolution, scales);
            for (var cell = 0; cell < 17 * 17; cell++) {
                let texel = floor(receiver.at * shadows.resolution) + stride * vec2f(vec2i(cell % 17, cell / 17) - 8);
                let stored = textureLoad(depth_values, vec2i(clamp(texel, vec2f(), vec2f(shadows.resolution - 1.0))), receiver.layer, 0).r;
                let plane = own.z + dot(receiver.slope, (texel + 0.5) / shadows.resolution - own.xy);
                note(TOPIC_SHADOW_TEXEL, vec4f(texel, light_distance(index, stored), light_distance(index, plane)), vec4f(stored));
            }
        }
    }
}
