// How the texture meets the lit colour. All but the first are OpenGL's texture environment, which comes
// after lighting and takes the lit colour clamped to white.

// The texture was multiplied in before lighting, so it does not tint the highlights.
fn combine_diffuse(lit: vec4f, texel: vec4f) -> vec4f {
    return vec4f(lit.rgb, lit.a * texel.a);
}

// A texture with no alpha channel leaves the surface's own opacity.
fn combine_replace(lit: vec4f, texel: vec4f) -> vec4f {
    return vec4f(texel.rgb, select(lit.a, texel.a, TEXTURE_HAS_ALPHA));
}

fn combine_modulate(lit: vec4f, texel: vec4f) -> vec4f {
    return saturate(lit) * texel;
}

fn combine_decal(lit: vec4f, texel: vec4f) -> vec4f {
    return vec4f(mix(saturate(lit.rgb), texel.rgb, texel.a), lit.a);
}

fn combine_blend(lit: vec4f, texel: vec4f) -> vec4f {
    return vec4f(mix(saturate(lit.rgb), material.blend_color, texel.rgb), lit.a * texel.a);
}

fn combine_add(lit: vec4f, texel: vec4f) -> vec4f {
    return vec4f(saturate(lit.rgb + texel.rgb), lit.a * texel.a);
}
