// A map need not be read at the point's own coordinates. It can be a blend of up to three copies, each laid on the
// surface in its own way. Each copy brings its own derivatives, so the mip level is right even where the copies change.

struct Copy {
    at: Lookup,
    weight: f32,
    // ∇s and ∇t of this copy in object space, which say where its slopes point.
    gradients: mat2x3f,
}

// A single copy, at the point's own coordinates.
fn copy_one(index: u32, point: Point, at: Lookup, size: vec2f) -> Copy {
    return Copy(at, 1.0, mat2x3f(point.frame.s_gradient, point.frame.t_gradient));
}

// From texture coordinates to a lattice of equilateral triangles, 2√3 of them to a repeat.
const TO_HEX_LATTICE = mat2x2f(3.4641016, 0.0, -2.0, 4.0);

// Each vertex of the lattice is the centre of a hexagon, which shows the map with a random offset and rotation. A point
// blends the three at its triangle's vertices, by its barycentric weights raised to `power`.
fn hexagon(index: u32, point: Point, at: Lookup, power: f32) -> Copy {
    let place = TO_HEX_LATTICE * at.st;
    let within = fract(place);
    // Each square of the lattice is two triangles, and the upper one is the lower one turned round.
    let is_upper = within.x + within.y > 1.0;
    let across = select(within, 1.0 - within, is_upper);
    let step = vec2f(f32(index == 1u), f32(index == 2u));
    let random = gradient(vec3i(vec2i(floor(place) + select(step, 1.0 - step, is_upper)), 0));

    let weights = pow(max(vec3f(1.0 - across.x - across.y, across), vec3f(1e-5)), vec3f(power));
    let angle = random.z * mapping.hex_rotation;
    let turn = mat2x2f(cos(angle), sin(angle), -sin(angle), cos(angle));
    let gradients = mat2x3f(point.frame.s_gradient, point.frame.t_gradient) * transpose(turn);
    return Copy(Lookup(turn * at.st + random.xy, turn * at.dx, turn * at.dy), weights[index] / dot(weights, vec3f(1.0)), gradients);
}

// A blend of unrelated copies keeps Σ weight² of their variance. With linear weights that is ½ on average, and ⅓ in the
// middle of a triangle, so the contrast washes out.
fn copy_hex_blended(index: u32, point: Point, at: Lookup, size: vec2f) -> Copy {
    return hexagon(index, point, at, 1.0);
}

// Hex tiling (Mikkelsen, "Practical Real-Time Hex-Tiling", 2022). With the 7th power one copy dominates nearly
// everywhere, and about 0.88 of the variance is kept. It suits irregular textures; the rows of a brick wall would not meet.
//
// The lattice and the exponent are Mikkelsen's. His demo also scales each weight by the copy's luminance, or for a normal
// map by its slope, so that borders follow the texture's features, and has an optional contrast curve. Here the weights
// depend on position alone, so all of a material's maps blend alike. The offset and the angle come from an integer hash,
// and a copy turns about the origin of the coordinates, not about its hexagon's centre.
fn copy_hex(index: u32, point: Point, at: Lookup, size: vec2f) -> Copy {
    return hexagon(index, point, at, 7.0);
}

// Triplanar mapping: a planar projection along each axis, weighted by |n·axis|^sharpness. It needs no coordinates and
// has no seams, but where two projections weigh the same, both show through each other.
fn copy_triplanar(index: u32, point: Point, at: Lookup, size: vec2f) -> Copy {
    let to_axes = rotation_of(mapping.to_space);
    let normal = to_axes * point.frame.normal * point.side;
    let weights = pow(abs(normal) + 1e-3, vec3f(mapping.blend_sharpness));

    // The directions of s and t, upright and unmirrored from outside, as in `on_box`.
    let facing = select(-1.0, 1.0, normal[index] >= 0.0);
    let along_s = select(vec3f(select(facing, 1.0, index == 1u), 0.0, 0.0), vec3f(0.0, 0.0, -facing), index == 0u);
    let along_t = select(vec3f(0.0, 1.0, 0.0), vec3f(0.0, 0.0, -facing), index == 1u);
    let plane = mat2x3f(along_s, along_t) * 0.5;
    let st = coordinate_transform() * ((mapping.to_space * vec4f(point.position, 1.0)).xyz * plane + 0.5) + mapping.offset;
    let gradients = transpose(to_axes) * plane * transpose(coordinate_transform());
    let steps = steps_of(point.position, mat2x3f());
    return Copy(Lookup(st, steps[0] * gradients, steps[1] * gradients), weights[index] / dot(weights, vec3f(1.0)), gradients);
}

// As a share of a tile's side.
const WIDEST_GUTTER = $WIDEST_GUTTER;

// One tile of a sheet, repeated. The sampler can only wrap the whole sheet, so a filter at the tile's edge reads its
// neighbour: the tiles bleed. Bilinear filtering reaches half a texel, so mip level n needs a gutter of 2^(n − 1) texels.
fn copy_sheet(index: u32, point: Point, at: Lookup, size: vec2f) -> Copy {
    let inset = min(mapping.gutter * mapping.sheet_tiles / size, vec2f(WIDEST_GUTTER));
    let scale = (1.0 - 2.0 * inset) / mapping.sheet_tiles;
    let st = (mapping.sheet_tile + inset) / mapping.sheet_tiles + fract(at.st) * scale;
    return Copy(Lookup(st, at.dx * scale, at.dy * scale), 1.0, copy_one(index, point, at, size).gradients);
}

const HAS_THREE_COPIES = COPIES != COPIES_ONE && COPIES != COPIES_SHEET;

// One copy of a map. `map` is one of the MAP_ constants; the detail maps repeat more often.
fn copy_of(index: u32, map: u32, point: Point, at: Lookup, size: vec2u) -> Copy {
    var copy = copy_$COPIES(index, point, at, vec2f(size));
    if HAS_DETAIL_COLOR_MAP || HAS_DETAIL_NORMAL_MAP {
        let scale = select(1.0, material.detail_scale, (map == MAP_DETAIL_COLOR) | (map == MAP_DETAIL_NORMAL));
        copy.at = Lookup(copy.at.st * scale, copy.at.dx * scale, copy.at.dy * scale);
    }
    return copy;
}

fn read_copy(map: u32, texture: texture_2d<f32>, hardware: sampler, copy: Copy, border: vec4f) -> vec4f {
    return copy.weight * read_through(texture, hardware, as_stored(map, copy.at), outside_of(map, border));
}

// The weighted sum of a map's copies. It is unrolled, so that each index is a constant.
fn read_copies(map: u32, texture: texture_2d<f32>, hardware: sampler, point: Point, at: Lookup, border: vec4f) -> vec4f {
    let size = textureDimensions(texture);
    var sum = read_copy(map, texture, hardware, copy_of(0u, map, point, at, size), border);
    if HAS_THREE_COPIES {
        sum += read_copy(map, texture, hardware, copy_of(1u, map, point, at, size), border);
        sum += read_copy(map, texture, hardware, copy_of(2u, map, point, at, size), border);
    }
    return sum;
}

fn stronger(one: Copy, other: Copy) -> Copy {
    if other.weight > one.weight {
        return other;
    }
    return one;
}

// Where the copy with the most weight reads, which is the one that the probe and the pane show.
fn strongest_copy(map: u32, point: Point, at: Lookup, size: vec2u) -> Lookup {
    var best = copy_of(0u, map, point, at, size);
    if HAS_THREE_COPIES {
        best = stronger(stronger(best, copy_of(1u, map, point, at, size)), copy_of(2u, map, point, at, size));
    }
    return best.at;
}
