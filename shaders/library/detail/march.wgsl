// From one guess to a search: the ladder of techniques that step along the view ray.

// Parallax mapping (Kaneko and others 2001) assumes that the surface stays as high as it is under the pixel, and
// goes straight to that height. Nothing can hide anything. The shift grows with 1/cos θ and tears the texture at
// grazing angles; offset limiting (Welsh 2004) leaves that factor out, and so flattens the relief there instead.
fn trace_parallax(ray: Ray) -> Hit {
    return Hit(clearance(ray, 0.0) * select(1.0, ray.steepness, OFFSET_LIMITING), true);
}

// The last sample above the surface and the first one under it, each with its clearance.
struct Bracket {
    above: f32,
    above_by: f32,
    under: f32,
    under_by: f32,
}

fn is_closed(bracket: Bracket) -> bool {
    return bracket.under_by <= 0.0;
}

// Equal steps until the ray is under the surface. What is thinner than a step can be stepped over.
fn march(ray: Ray) -> Bracket {
    var bracket = Bracket(0.0, 1.0, 0.0, clearance(ray, 0.0));
    let stride = 1.0 / relief.steps;
    while !is_closed(bracket) & (bracket.under < ray.length) {
        let along = min(bracket.under + stride, ray.length);
        bracket = Bracket(bracket.under, bracket.under_by, along, clearance(ray, along));
    }
    return bracket;
}

// Where the straight line through the bracket's two ends has no clearance.
fn secant(bracket: Bracket) -> Hit {
    let share = bracket.above_by / max(bracket.above_by - bracket.under_by, 1e-9);
    return Hit(mix(bracket.above, bracket.under, saturate(share)), is_closed(bracket));
}

// Steep parallax mapping (McGuire and McGuire 2005): takes the first sample under the surface, so the relief looks
// like a stack of slices.
fn trace_steep(ray: Ray) -> Hit {
    let bracket = march(ray);
    return Hit(bracket.under, is_closed(bracket));
}

// Parallax occlusion mapping (Tatarchuk 2006): takes the surface to be straight between the last two samples.
fn trace_occlusion(ray: Ray) -> Hit {
    return secant(march(ray));
}

// Relief mapping (Policarpo, Oliveira and Comba 2005): a binary search halves the last step again and again, keeping
// the half with the crossing in it. That makes a hit precise, but cannot bring back one that the march stepped over.
fn trace_relief(ray: Ray) -> Hit {
    let bracket = march(ray);
    var above = bracket.above;
    var under = bracket.under;
    for (var halvings = loop_count(relief.refinements, ray.origin.x); halvings > 0u; halvings--) {
        let middle = (above + under) / 2.0;
        let is_under = clearance(ray, middle) <= 0.0;
        above = select(middle, above, is_under);
        under = select(under, middle, is_under);
    }
    return Hit((above + under) / 2.0, is_closed(bracket));
}
