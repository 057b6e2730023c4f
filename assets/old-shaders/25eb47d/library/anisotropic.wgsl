// Filters for stretched footprints: a finer level than the footprint's length asks for, and more texels of it.

// How many round samples it takes to cover the footprint, up to the anisotropy allowed.
fn stretch_covered(ellipse: Footprint) -> f32 {
    return clamp(ellipse.major / max(ellipse.minor, exp2(-sampling.lod_bias)), 1.0, sampling.anisotropy);
}

// N samples spread along the long axis, each at λ = log₂(length / N). Beyond N to 1 it blurs again.
fn sample_line(map: texture_2d<f32>, at: Lookup, outside: Outside) -> vec4f {
    let size = vec2f(textureDimensions(map));
    let ellipse = footprint(at, size);
    if adjusted(log2(ellipse.major)) <= 0.0 {
        return magnified(map, at.st, outside);
    }
    let stretch = stretch_covered(ellipse);
    let lod = adjusted(log2(ellipse.major / stretch));
    let count = ceil(stretch - 0.01);
    // Each sample is 1/stretch of the length wide, so their centres span the rest of it.
    let spacing = ellipse.axis / size * ellipse.major * (1.0 - 1.0 / stretch) / max(count - 1.0, 1.0);
    var sum = vec4f();
    for (var tap = 0.0; tap < count; tap += 1.0) {
        let st = at.st + spacing * (tap - (count - 1.0) / 2.0);
        sum += weighted(note_count, levels_$LEVELS(map, st, lod, outside), 1.0 / count);
    }
    return sum;
}

// Heckbert's elliptical weighted average: every texel whose centre is in the ellipse, weighted by a Gaussian
// of its distance r from the middle, where r = 1 on the rim. The cost grows with the ellipse's area.
fn sample_ewa(map: texture_2d<f32>, at: Lookup, outside: Outside) -> vec4f {
    let ellipse = footprint(at, vec2f(textureDimensions(map)));
    if adjusted(log2(ellipse.major)) <= 0.0 {
        return magnified(map, at.st, outside);
    }
    let lod = adjusted(log2(ellipse.major / stretch_covered(ellipse)));
    if LEVELS == LEVELS_NEAREST {
        return ellipse_average(map, level_of(map, ceil(lod - 0.5), outside), at);
    }
    return weighted(note_count, ellipse_average(map, level_of(map, floor(lod), outside), at), 1.0 - fract(lod))
        + weighted(note_count, ellipse_average(map, level_of(map, floor(lod) + 1.0, outside), at), fract(lod));
}

fn ellipse_average(map: texture_2d<f32>, level: Level, at: Lookup) -> vec4f {
    let ellipse = footprint(at, level.size * exp2(sampling.lod_bias));
    // A Gaussian of this radius is as wide as the pixel. The added 1 keeps the ellipse from slipping between
    // texels, and the cap bounds the work where the range of levels is limited.
    let lengths = 0.6 * min(vec2f(ellipse.major, ellipse.minor), vec2f(2.0 * sampling.anisotropy, 2.0));
    let squared_radii = lengths * lengths + 1.0;
    // r² = a·x² + 2b·xy + c·y²
    let along = ellipse.axis * ellipse.axis;
    let a = dot(along, 1.0 / squared_radii);
    let b = ellipse.axis.x * ellipse.axis.y * (1.0 / squared_radii.x - 1.0 / squared_radii.y);
    let c = dot(along.yx, 1.0 / squared_radii);

    let center = at.st * level.size - 0.5;
    let home = floor(center);
    let middle = center - home;
    let half_height = sqrt(dot(along.yx, squared_radii));
    var sum = vec4f();
    var weights = 0.0;
    let first_note = note_count;
    for (var row = ceil(middle.y - half_height); row <= middle.y + half_height; row += 1.0) {
        let y = row - middle.y;
        let half_width = sqrt(max(b * b * y * y - a * (c * y * y - 1.0), 0.0)) / a;
        let row_middle = middle.x - b * y / a;
        for (var column = ceil(row_middle - half_width); column <= row_middle + half_width; column += 1.0) {
            let x = column - middle.x;
            let weight = max(exp(-2.0 * (a * x * x + 2.0 * b * x * y + c * y * y)) - exp(-2.0), 0.0);
            sum += share_of(map, level, home + vec2f(column, row), weight);
            weights += weight;
        }
    }
    return weighted(first_note, sum, 1.0 / weights);
}
