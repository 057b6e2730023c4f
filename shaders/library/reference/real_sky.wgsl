// The unfiltered sky, and importance sampling of its bright parts.

@group(0) @binding(57) var sky_cube: texture_cube<f32>;
@group(0) @binding(58) var sky_image: texture_2d<f32>;
@group(0) @binding(59) var sky_sampler: sampler;
// A piecewise-constant distribution over cells of equal area. First comes each cell's number of entries, and then the
// entries: a tabulated inverse CDF, in which a brighter cell's index appears more often.
@group(0) @binding(60) var<storage, read> sky_distribution: array<u32>;

const SKY_GRID = $SKY_GRID;
const SKY_CELLS = SKY_GRID.x * SKY_GRID.y;
const SKY_ENTRIES = $SKY_ENTRIES;

// Level 0 of a cube map.
fn sky_in_cube(direction: vec3f) -> vec3f {
    return textureSampleLevel(sky_cube, sky_sampler, cube_direction(direction), 0.0).rgb;
}

// Level 0 of a latitude–longitude map.
fn sky_in_latlong(direction: vec3f) -> vec3f {
    return textureSampleLevel(sky_image, sky_sampler, place_latlong(direction).st, 0.0).rgb;
}

// Level 0 of a sphere map.
fn sky_in_sphere(direction: vec3f) -> vec3f {
    return textureSampleLevel(sky_image, sky_sampler, place_sphere(direction).st, 0.0).rgb;
}

// Level 0 of a HEALPix map.
fn sky_in_healpix(direction: vec3f) -> vec3f {
    return textureSampleLevel(sky_image, sky_sampler, healpix_st(direction, vec2f(textureDimensions(sky_image)), 0.5), 0.0).rgb;
}

// The radiance along a ray that hits nothing.
fn escaped_light(direction: vec3f, state: u32) -> vec3f {
    let takes = vec3f((vec3u(TAKES_AMBIENT, TAKES_SKY_LIGHT, TAKES_BACKDROP) & vec3u(state)) != vec3u());
    if HAS_SKY {
        return takes.x * tracing.ambient + (takes.y * world.sky_lighting + takes.z) * sky_in_$SKY_LAYOUT(direction);
    }
    return takes.x * tracing.ambient + takes.z * output.background;
}

// Samples a cell by the table, and a direction uniformly within it. Equal steps of y and of longitude enclose equal
// areas (Archimedes).
fn sample_sky(u: vec2f) -> vec3f {
    let place = u.x * f32(SKY_ENTRIES);
    let cell = sky_distribution[SKY_CELLS + min(u32(place), SKY_ENTRIES - 1u)];
    let at = (vec2f(vec2u(cell % SKY_GRID.x, cell / SKY_GRID.x)) + vec2f(fract(place), u.y) * 0.998 + 0.001) / vec2f(SKY_GRID);
    return spherical_direction(2.0 * at.y - 1.0, at.x).xzy;
}

// The pdf of `sample_sky`, per solid angle.
fn sky_pdf(direction: vec3f) -> f32 {
    let at = vec2f(fract(atan2(direction.z, direction.x + 1e-20) / (2.0 * PI)), saturate(direction.y / 2.0 + 0.5));
    let cell = min(vec2u(at * vec2f(SKY_GRID)), SKY_GRID - 1u);
    return f32(sky_distribution[cell.y * SKY_GRID.x + cell.x]) * f32(SKY_CELLS) / (4.0 * PI * f32(SKY_ENTRIES));
}
