// Rounding to eight bits can shorten a unit vector by this much, which is not variance.
const ROUNDED_LENGTH = 0.005;

// Specular antialiasing by Toksvig's method (2005). The mean of unit normals is shorter the more they differ, so a
// filtered normal N that is not made a unit vector again tells their variance: σ² = (1 − |N|) / |N|. The highlight is
// widened by that. It sees only the normal map, and not the curvature of the mesh.
fn with_normal_variance(plain: Surface, point: Point) -> Surface {
    let at = strongest_copy(MAP_NORMAL, point, point.at, textureDimensions(normal_map));
    let shortfall = 1.0 - length(read_normal(at));
    let mean_length = 1.0 - clamp(min(shortfall, 2.0 * (shortfall - ROUNDED_LENGTH)), 0.0, 0.99);
    // The map's strength scales its slopes, and so their variance by its square.
    let variance = material.normal_tilt.x * material.normal_tilt.x * (1.0 - mean_length) / mean_length;

    var surface = plain;
    // A lobe of exponent s has the variance 1/s, and variances add. The wider highlight is dimmer, to keep its energy.
    surface.shininess = plain.shininess / (1.0 + plain.shininess * variance);
    if SHADING != SHADING_PBR {
        surface.specular *= (1.0 + surface.shininess) / (1.0 + plain.shininess);
    }
    // GGX is about as wide as the exponent 2/α².
    let alpha = plain.roughness * plain.roughness;
    surface.roughness = sqrt(sqrt(min(alpha * alpha + 2.0 * variance, 1.0)));
    return surface;
}
