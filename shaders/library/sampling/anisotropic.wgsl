// Anisotropic filters, for stretched footprints: they read a finer mip level than an isotropic filter would, and
// more texels of it.

// The footprint's length over its width, up to the anisotropy allowed. A width under one texel counts as one.
fn anisotropy_ratio(ellipse: Footprint) -> f32 {
    return clamp(ellipse.major / max(ellipse.minor, exp2(-sampling.lod_bias)), 1.0, sampling.anisotropy);
}

// Anisotropic filtering in the manner of hardware: the mean of N isotropic taps along the footprint's major axis,
// each at λ = log₂(length / N). A footprint more stretched than the greatest N is blurred again.
fn sample_line(map: texture_2d<f32>, at: Lookup, outside: Outside) -> vec4f {
    let size = vec2f(textureDimensions(map));
    let ellipse = footprint(at, size);
    if bias_and_clamp(log2(ellipse.major)) <= 0.0 {
        return magnified(map, at.st, outside);
    }
    let ratio = anisotropy_ratio(ellipse);
    let lod = bias_and_clamp(log2(ellipse.major / ratio));
    // The 0.01 keeps rounding from giving a round footprint a second tap.
    let count = ceil(ratio - 0.01);
    // Each tap covers 1/ratio of the length, so their centres span the rest of it.
    let spacing = ellipse.axis / size * ellipse.major * (1.0 - 1.0 / ratio) / max(count - 1.0, 1.0);
    let weight = 1.0 / count;
    var sum = vec4f();
    for (var rounds = just_once(count); rounds > 0u; rounds--) {
        for (var tap = 0.0; tap < count; tap += 1.0) {
            let st = at.st + spacing * (tap - (count - 1.0) / 2.0);
            note_tap(st);
            sum += levels_$LEVELS(map, st, lod, outside) * weight;
        }
    }
    return sum;
}

// The elliptical weighted average (EWA, Greene and Heckbert 1986): a Gaussian-weighted mean of every texel in the
// footprint's ellipse. The mip level is chosen by the minor axis, which bounds the cost.
fn sample_ewa(map: texture_2d<f32>, at: Lookup, outside: Outside) -> vec4f {
    let ellipse = footprint(at, vec2f(textureDimensions(map)));
    if bias_and_clamp(log2(ellipse.major)) <= 0.0 {
        return magnified(map, at.st, outside);
    }
    let lod = bias_and_clamp(log2(ellipse.major / anisotropy_ratio(ellipse)));
    if LEVELS == LEVELS_NEAREST {
        return ellipse_average(map, level_of(map, ceil(lod - 0.5), outside), at);
    }
    let finer = level_of(map, floor(lod), outside);
    let coarser = level_of(map, floor(lod) + 1.0, outside);
    note_level_blend(finer, fract(lod));
    return mix(ellipse_average(map, finer, at), ellipse_average(map, coarser, at), fract(lod));
}

// In pixels. Along an axis, the weights below have a standard deviation of 0.369 radii. This radius makes that
// 1/√12 pixels, which is the pixel's own square's. Any narrower, and the filter aliases.
const EWA_RADIUS = 0.783;

// The Gaussian exp(−2r²), lowered so that it reaches 0 on the ellipse's rim, where r = 1.
fn ewa_weight(r_squared: f32) -> f32 {
    return max(exp(-2.0 * r_squared) - exp(-2.0), 0.0);
}

// EWA within one mip level: Σ weight · texel / Σ weight, over the texels whose offset (x, y) from the centre has
//
//     r² = a·x² + 2b·xy + c·y² ≤ 1
fn ellipse_average(map: texture_2d<f32>, level: Level, at: Lookup) -> vec4f {
    let ellipse = footprint(at, level.size * exp2(sampling.lod_bias));
    // The cap bounds the work where `lod_range` forces too fine a level.
    let lengths = EWA_RADIUS * min(vec2f(ellipse.major, ellipse.minor), vec2f(2.0 * sampling.anisotropy, 2.0));
    // Adding 1 is the reconstruction filter (Heckbert 1989): the ellipse cannot fall between texel centres.
    let squared_radii = lengths * lengths + 1.0;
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
    for (var row = ceil(middle.y - half_height); row <= middle.y + half_height; row += 1.0) {
        let y = row - middle.y;
        // The row enters and leaves the ellipse at the two roots of r² = 1.
        let half_width = sqrt(max(b * b * y * y - a * (c * y * y - 1.0), 0.0)) / a;
        let row_middle = middle.x - b * y / a;
        for (var column = ceil(row_middle - half_width); column <= row_middle + half_width; column += 1.0) {
            let x = column - middle.x;
            let weight = ewa_weight(a * x * x + 2.0 * b * x * y + c * y * y);
            sum += weighted_texel(map, level, home + vec2f(column, row), weight);
            weights += weight;
        }
    }
    return sum * (1.0 / weights);
}
