// From light to what the picture stores.

struct Output {
    background: vec3f,
    exposure: f32,
}

@group(0) @binding(37) var<uniform> output: Output;

fn tone_none(light: vec3f) -> vec3f {
    return light;
}

fn tone_reinhard(light: vec3f) -> vec3f {
    return light / (1.0 + light);
}

// Narkowicz's fit to the ACES curve, scaled so that mid-grey stays where it is.
fn tone_filmic(light: vec3f) -> vec3f {
    let x = 0.72 * light;
    return x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
}

// The limit keeps a half-float picture finite.
fn developed(light: vec3f) -> vec3f {
    return tone_$TONE_MAPPING(clamp(light * output.exposure, vec3f(), vec3f(65000.0)));
}

fn decode_srgb(stored: vec3f) -> vec3f {
    return select(pow((stored + 0.055) / 1.055, vec3f(2.4)), stored / 12.92, stored <= vec3f(0.04045));
}

// Data is to be stored as it is, so the encoding that an sRGB picture applies is undone beforehand.
fn as_data(value: vec3f) -> vec3f {
    if ENCODES_SRGB {
        return decode_srgb(saturate(value));
    }
    return value;
}
