// The layouts of an environment map: from a direction to a texel.

@group(0) @binding(33) var surroundings_cube: texture_cube<f32>;
@group(0) @binding(34) var surroundings_image: texture_2d<f32>;
@group(0) @binding(35) var surroundings_sampler: sampler;

// A cube map's own axes are left-handed, so z is negated; otherwise the world would be mirrored.
fn cube_direction(direction: vec3f) -> vec3f {
    return direction * vec3f(1.0, 1.0, -1.0);
}

// The faces are in the order +X, −X, +Y, −Y, −Z, +Z of the world. The longest component picks one.
fn cube_face(direction: vec3f) -> i32 {
    let size = abs(direction);
    if size.x >= max(size.y, size.z) {
        return select(1, 0, direction.x > 0.0);
    }
    return select(select(5, 4, direction.z < 0.0), select(3, 2, direction.y > 0.0), size.y >= size.z);
}

// A direction in the eye space of a camera that looks at one of the cube's faces.
fn in_face(face: i32, direction: vec3f) -> vec3f {
    let side = select(-1.0, 1.0, (face & 1) == 0);
    if face < 2 {
        return vec3f(side * direction.z, direction.y, -side * direction.x);
    }
    return select(direction * vec3f(side, 1.0, side), vec3f(direction.x, side * direction.z, -side * direction.y), face < 4);
}

// Coordinates in a layout's image (or face, or cell), and the texels per solid angle there, relative to the mean.
struct MapPlace {
    st: vec2f,
    density: f32,
}

// Cube map (Greene 1986): the longest component picks the face, and the other two are divided by it. The density
// goes with 1/cos³ of the angle from the face's middle, so a corner has 3√3 = 5.2 times as much.
fn place_cube(direction: vec3f) -> MapPlace {
    let seen = in_face(cube_face(direction), direction);
    return MapPlace(seen.xy / -seen.z / 2.0 + 0.5, PI / 6.0 / -(seen.z * seen.z * seen.z));
}

// Latitude–longitude, or equirectangular, map: s is the longitude and t the latitude. A row of texels is as long
// at a pole as at the equator, so the density goes with 1/cos of the latitude.
fn place_latlong(direction: vec3f) -> MapPlace {
    let level = length(direction.xz) + 1e-9;
    return MapPlace(vec2f(atan2(direction.x, 1e-20 - direction.z) / 2.0, atan2(direction.y, level)) / PI + 0.5, 2.0 / (PI * level));
}

// Sphere map: a picture of a mirror ball, which shows a direction where its normal is half-way between that and the
// eye. It is equal-area, but the whole rim is the one direction straight behind, so shapes there stretch without bound.
fn place_sphere(direction: vec3f) -> MapPlace {
    return MapPlace(unit_or_zero(direction + vec3f(0.0, 0.0, 1.0)).xy / 2.0 + 0.5, PI / 4.0);
}

// HEALPix (Górski and others 2005): twelve cells of equal area, four around each pole and four around the equator.
// The polar caps begin at |y| = ⅔. Returns the coordinates within a cell, and the cell's number.
fn healpix_cell(direction: vec3f) -> vec3f {
    let quarter_turns = clamp(place_latlong(direction).st.x * 4.0, 0.0, 3.999999);
    if abs(direction.y) <= 2.0 / 3.0 {
        let falling = quarter_turns + 0.5 - 0.75 * direction.y;
        let rising = quarter_turns + 0.5 + 0.75 * direction.y;
        let row = 1.0 + sign(floor(falling) - floor(rising));
        return vec3f(fract(rising), 1.0 - fract(falling), 4.0 * row + floor(min(falling, rising)) % 4.0);
    }
    let from_pole = sqrt(max(3.0 * (1.0 - abs(direction.y)), 0.0));
    let east_west = vec2f(fract(quarter_turns), 1.0 - fract(quarter_turns)) * from_pole;
    return select(vec3f(east_west, 8.0 + floor(quarter_turns)), vec3f(1.0 - east_west.yx, floor(quarter_turns)), direction.y > 0.0);
}

// HEALPix is equal-area, so the density is the same everywhere.
fn place_healpix(direction: vec3f) -> MapPlace {
    return MapPlace(healpix_cell(direction).xy, 1.0);
}

// The share of a pixel's footprint that selects the mip level.
var<private> footprint_share = 1.0;

fn surroundings_in_cube(direction: vec3f) -> vec3f {
    return textureSampleBias(surroundings_cube, surroundings_sampler, cube_direction(direction), log2(footprint_share)).rgb;
}

fn surroundings_in_latlong(direction: vec3f) -> vec3f {
    let at = lookup_at(place_latlong(direction).st);
    // s jumps by 1 at the seam, so whole turns are taken out of the derivatives. Near a pole s changes fast over
    // texels that hardly differ, so it is scaled by cos(latitude); otherwise it would select too coarse a mip level.
    let shrink = vec2f(length(direction.xz), 1.0) * footprint_share;
    let dx = (at.dx - round(at.dx)) * shrink;
    let dy = (at.dy - round(at.dy)) * shrink;
    return textureSampleGrad(surroundings_image, surroundings_sampler, at.st, dx, dy).rgb;
}

fn read_sphere_map(st: vec2f) -> vec3f {
    return textureSampleBias(surroundings_image, surroundings_sampler, st, log2(footprint_share)).rgb;
}

fn surroundings_in_sphere(direction: vec3f) -> vec3f {
    return read_sphere_map(place_sphere(direction).st);
}

// The cells lie in two rows of six, and a cell's outer texel centres lie on its edges. The margin is in texels.
fn healpix_st(direction: vec3f, size: vec2f, margin: f32) -> vec2f {
    let side = size.y / 2.0;
    let cell = healpix_cell(direction);
    let within = clamp(0.5 + cell.xy * (side - 1.0), vec2f(margin), vec2f(side - margin));
    let corner = vec2f(cell.z - 6.0 * step(5.5, cell.z), step(5.5, cell.z)) * side;
    return (corner + within) / size;
}

fn surroundings_in_healpix(direction: vec3f) -> vec3f {
    let size = vec2f(textureDimensions(surroundings_image));
    let side = size.y / 2.0;
    // A cell is about one radian wide.
    let texels = footprint_share * side * max(length(dpdx(direction)), length(dpdy(direction)));
    // The mip chain goes on for as long as a cell's side is even.
    let last = select(f32(firstTrailingBit(u32(side))), 0.0, LEVELS == LEVELS_NONE);
    let lod = clamp(log2(texels), 0.0, last);
    // Half a texel of the coarser level, so that filtering does not reach into the next cell.
    let margin = exp2(ceil(lod)) / 2.0;
    return textureSampleLevel(surroundings_image, surroundings_sampler, healpix_st(direction, size, margin), lod).rgb;
}

const PREFILTER_EXPONENT = $PREFILTER_EXPONENT;
const LAST_FACE_SIZE = $LAST_FACE_SIZE;

// Level n of a prefiltered cube map is blurred for the roughness (n / last)^PREFILTER_EXPONENT. The last is also the
// diffuse irradiance. Taking 0.1 from its size keeps log₂ from rounding to just under a whole number.
fn read_prefiltered(map: texture_cube<f32>, direction: vec3f, roughness: f32) -> vec3f {
    let last = max(floor(log2(f32(textureDimensions(map).x) / (LAST_FACE_SIZE - 0.1))), 0.0);
    let level = last * pow(max(roughness, 1e-6), 1.0 / PREFILTER_EXPONENT);
    return textureSampleLevel(map, smooth_sampler, cube_direction(direction), level).rgb;
}
