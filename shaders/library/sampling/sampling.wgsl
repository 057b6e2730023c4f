// Reading a map: a pixel's footprint in the texture, and the level of detail that fits it.

struct Sampling {
    border: vec4f,
    lod_range: vec2f,
    lod_bias: f32,
    anisotropy: f32,
}

@group(0) @binding(3) var<uniform> sampling: Sampling;
@group(0) @binding(4) var map_sampler: sampler;

// Texture coordinates, and their screen-space derivatives: the change to the next pixel across and down.
struct Lookup {
    st: vec2f,
    dx: vec2f,
    dy: vec2f,
}

fn lookup_at(st: vec2f) -> Lookup {
    if AT_HITS {
        return Lookup(st, vec2f(), vec2f());
    }
    return Lookup(st, dpdx(st), dpdy(st));
}

// λ = log₂ ρ, where ρ is the length of the longer derivative, in texels. At mip level λ a pixel is about one texel
// long. Below 0 the texture is magnified. A stretched footprint gets the level for its length, and so is blurred.
fn level_of_detail(at: Lookup, size: vec2f) -> f32 {
    let dx = at.dx * size;
    let dy = at.dy * size;
    return 0.5 * log2(max(max(dot(dx, dx), dot(dy, dy)), 1e-20));
}

// Applies the sampler's LOD bias, and then its least and greatest LOD.
fn bias_and_clamp(lod: f32) -> f32 {
    return clamp(lod + sampling.lod_bias, sampling.lod_range.x, sampling.lod_range.y);
}

// The ellipse that a round pixel covers: the direction of its major axis, and both axes' lengths in texels.
struct Footprint {
    axis: vec2f,
    major: f32,
    minor: f32,
}

// The axes are the singular values of the Jacobian J = [dx dy]: major² is the larger eigenvalue of J·J^T, and
// major · minor = |det J|. The tiny terms keep a footprint of no size from dividing by 0.
fn footprint(at: Lookup, size: vec2f) -> Footprint {
    let dx = at.dx * size;
    let dy = at.dy * size;
    // The diagonal of J·J^T. Its eigenvalues are the mean of that, plus and minus the length of `lean`.
    let spread = dx * dx + dy * dy;
    let lean = vec2f((spread.x - spread.y) / 2.0, dx.x * dx.y + dy.x * dy.y);
    let major = sqrt((spread.x + spread.y) / 2.0 + length(lean)) + 1e-10;
    let longer = abs(lean.x) + length(lean) + 1e-12;
    let axis = select(vec2f(lean.y, longer), vec2f(longer, lean.y), lean.x >= 0.0);
    return Footprint(normalize(axis), major, abs(dx.x * dy.y - dx.y * dy.x) / major + 1e-10);
}

// The width and the height of the pixel in the map that is being read, for a filter that needs them.
var<private> pixel_extent: vec2f;

fn read_map(map: texture_2d<f32>, at: Lookup, border: vec4f) -> vec4f {
    return read_through(map, map_sampler, at, Outside(border, vec2u(WRAP_S, WRAP_T)));
}

// A constant, because an `||` in a function would leave the dead `textureSample`, which Chrome refuses in a loop.
const GIVES_GRADIENTS = OWN_GRADIENTS || MAG == MAG_BICUBIC;

// Filters a map in the shader or with the hardware sampler, whichever the settings ask for.
fn read_through(map: texture_2d<f32>, hardware: sampler, at: Lookup, outside: Outside) -> vec4f {
    if STOCHASTIC {
        return sample_stochastic(map, at, outside);
    }
    if SHADER_SAMPLER {
        pixel_extent = abs(at.dx) + abs(at.dy);
        return sample_$KERNEL(map, at, outside);
    }
    if MAG == MAG_BICUBIC {
        if bias_and_clamp(level_of_detail(at, vec2f(textureDimensions(map)))) <= 0.0 {
            return bicubic_in_four_reads(map, hardware, at.st);
        }
    }
    if GIVES_GRADIENTS {
        let bias = select(1.0, exp2(sampling.lod_bias), BIASED);
        return textureSampleGrad(map, hardware, at.st, at.dx * bias, at.dy * bias);
    }
    if BIASED {
        return textureSampleBias(map, hardware, at.st, sampling.lod_bias);
    }
    return textureSample(map, hardware, at.st);
}
