// From linear light to what the picture stores: exposure, tone mapping and the sRGB encoding.

struct Output {
    background: vec3f,
    exposure: f32,
    density_range: vec2f,
}

@group(0) @binding(37) var<uniform> output: Output;

// No tone mapping: a screen clips whatever is brighter than white.
fn tone_none(light: vec3f) -> vec3f {
    return light;
}

// c / (1 + c) (Reinhard and others 2002), in each channel. It never clips, but dulls the mid-tones.
fn tone_reinhard(light: vec3f) -> vec3f {
    return light / (1.0 + light);
}

// Narkowicz's rational fit to the ACES filmic curve; the five coefficients are his. The 0.72 keeps mid-grey, 0.18,
// where it is.
fn tone_filmic(light: vec3f) -> vec3f {
    let x = 0.72 * light;
    return x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
}

// Khronos PBR Neutral (2024). It takes away the 4% that a dielectric's surface reflects, so that under white light a
// base colour comes out as it is. Only a peak above 0.76 is compressed, and fades towards white as it is.
fn tone_neutral(light: vec3f) -> vec3f {
    let least = min(min(light.r, min(light.g, light.b)), 2.0 * DIELECTRIC_F0);
    let color = light - (least - least * least / (4.0 * DIELECTRIC_F0));
    let knee = 0.8 - DIELECTRIC_F0;
    let peak = max(max(color.r, max(color.g, color.b)), knee);
    let compressed = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
    let kept = 1.0 / (0.15 * (peak - compressed) + 1.0);
    return mix(vec3f(compressed), color * compressed / peak, kept);
}

// Exposure, then the tone curve. The limit is just under the largest half float, 65504.
fn tone_mapped(light: vec3f) -> vec3f {
    return tone_$TONE_MAPPING(clamp(light * output.exposure, vec3f(), vec3f(65000.0)));
}

// From sRGB to linear light. The numbers are those of the standard, IEC 61966-2-1.
fn decode_srgb(stored: vec3f) -> vec3f {
    return select(pow((stored + 0.055) / 1.055, vec3f(2.4)), stored / 12.92, stored <= vec3f(0.04045));
}

// For values that must reach the picture unchanged, such as normals. An sRGB target encodes what is written to it,
// so they are decoded first.
fn as_data(value: vec3f) -> vec3f {
    if ENCODES_SRGB {
        return decode_srgb(saturate(value));
    }
    return value;
}
