// Iridescence (Belcour and Barla 2017), in glTF's form. Light that is reflected under a thin film has gone farther than
// light reflected on top of it, so some wavelengths cancel and others add up.

// The reflectance of the film on a base with this F0, for light that arrives with this cosine.
fn thin_film(base_f0: vec3f, cosine: f32) -> vec3f {
    let index = layer_factors.film_ior;
    let root = sqrt(min(base_f0 + 1e-4, vec3f(0.9999)));
    let base_index = (1.0 + root) / (1.0 - root);
    // Snell's law gives the angle inside.
    let inner = sqrt(saturate(1.0 - (1.0 - cosine * cosine) / (index * index)));
    let top_root = (index - 1.0) / (index + 1.0);
    let top = fresnel_schlick(vec3f(top_root * top_root), cosine);
    let bottom_root = (base_index - index) / (base_index + index);
    let bottom = fresnel_schlick(bottom_root * bottom_root, inner);

    let path_difference = 2.0 * index * layers.film_thickness * inner;
    // A wave is turned over where it is reflected by a denser medium.
    let shift = select(vec3f(PI), vec3f(2.0 * PI), base_index < vec3f(index));
    // The light that bounces to and fro in the film is a geometric series.
    let round_trip = clamp(top * bottom, vec3f(1e-5), vec3f(0.9999));
    let from_below = (1.0 - top) * (1.0 - top) * bottom / (1.0 - round_trip);
    // The mean over all wavelengths, and the first two orders of the interference.
    let first = sqrt(round_trip) * interference(path_difference, shift);
    let second = round_trip * interference(2.0 * path_difference, 2.0 * shift);
    return saturate(top + from_below + 2.0 * (from_below - (1.0 - top)) * (first + second));
}

// From CIE XYZ to linear sRGB.
const FROM_XYZ = mat3x3f(3.2404542, -0.969266, 0.0556434, -1.5371385, 1.8760108, -0.2040259, -0.4985314, 0.041556, 1.0572252);

// The colour of the spectrum cos(2π · path difference / λ + shift). The eye's sensitivities are fitted with Gaussians
// in 1/λ, one each for Y and Z and two for X, whose Fourier transforms are damped cosines. The fit is the paper's,
// restated for nanometres.
fn interference(path_difference: f32, shift: vec3f) -> vec3f {
    let areas = vec4f(0.84659, 1.00022, 1.00112, 0.15387);
    let means = vec4f(1.681e-3, 1.7953e-3, 2.2084e-3, 2.2399e-3);
    let spreads = vec4f(4.3278e-9, 9.3046e-9, 6.6121e-9, 4.5282e-9);
    let phase = 2.0 * PI * path_difference;
    let terms = areas * cos(means * phase + shift.xyzx) * exp(-spreads * phase * phase);
    return FROM_XYZ * (terms.xyz + vec3f(terms.w, 0.0, 0.0));
}
