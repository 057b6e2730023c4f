// Sheen (Estevez and Kulla 2017): fibres that stand up from the surface, and so catch light at grazing angles.

@group(0) @binding(93) var sheen_table: texture_2d<f32>;

const LEAST_SHEEN_ALPHA = 0.005;

// π·D·V·n·l, with the "Charlie" distribution, D = (2 + 1/α) · sin(θh)^(1/α) / 2π, and V = 1 / (4 n·v n·l (1 + Λv + Λl)).
fn sheen_reflection(surface: Surface, to_light: vec3f) -> f32 {
    let alpha = max(layers.sheen_roughness * layers.sheen_roughness, LEAST_SHEEN_ALPHA);
    let n_l = dot(surface.normal, to_light);
    let n_v = clamp(dot(surface.normal, surface.to_eye), 1e-3, 1.0);
    let n_h = dot(surface.normal, unit_or_zero(surface.to_eye + to_light));
    let density = (1.0 + 0.5 / alpha) * pow(max(1.0 - n_h * n_h, 1e-9), 0.5 / alpha);
    return step(0.0, n_l) * density / (4.0 * n_v * (1.0 + sheen_lambda(n_v, alpha) + sheen_lambda(saturate(n_l), alpha)));
}

// Λ, which says how much the fibres shadow each other. The fit and its numbers are the paper's.
fn sheen_lambda(cosine: f32, alpha: f32) -> f32 {
    let smoothness = (1.0 - alpha) * (1.0 - alpha);
    let curve = mix(vec3f(21.5473, 3.82987, 0.19823), vec3f(25.3245, 3.32435, 0.16801), smoothness);
    let line = mix(vec2f(-1.9776, -4.32054), vec2f(-1.27393, -4.85967), smoothness);
    let x = vec2f(max(min(cosine, 1.0 - cosine), 1e-9), 0.5);
    let fit = curve.x / (1.0 + curve.y * pow(x, curve.zz)) + line.x * x + line.y;
    return exp(select(2.0 * fit.y - fit.x, fit.x, cosine < 0.5));
}

// The share of the light from one direction that a white sheen reflects. The integral has no closed form, so it is
// read from a table, whose outer texels hold 0 and 1.
fn sheen_albedo(cosine: f32) -> f32 {
    let size = vec2f(textureDimensions(sheen_table));
    let st = (vec2f(sqrt(saturate(cosine)), layers.sheen_roughness) * (size - 1.0) + 0.5) / size;
    return textureSampleLevel(sheen_table, smooth_sampler, st, 0.0).r;
}
