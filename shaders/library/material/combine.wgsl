// How the texture's colour is combined with the lit colour. All but the first are OpenGL's texture environment
// modes, which come after lighting and take the lit colour clamped to white.

// The texture was multiplied in before lighting, so it does not tint the highlights.
fn combine_diffuse(lit: vec4f, texel: vec4f) -> vec4f {
    return vec4f(lit.rgb, lit.a * texel.a);
}

// The texture alone, with no lighting. A texture with no alpha channel leaves the surface's own opacity.
fn combine_replace(lit: vec4f, texel: vec4f) -> vec4f {
    return vec4f(texel.rgb, select(lit.a, texel.a, TEXTURE_HAS_ALPHA));
}

// lit · texel. The texture tints and darkens the highlights too.
fn combine_modulate(lit: vec4f, texel: vec4f) -> vec4f {
    return saturate(lit) * texel;
}

// The texture is laid over the lit colour like a sticker, as far as its alpha says.
fn combine_decal(lit: vec4f, texel: vec4f) -> vec4f {
    return vec4f(mix(saturate(lit.rgb), texel.rgb, texel.a), lit.a);
}

// Each channel of the texture blends from the lit colour to a constant one.
fn combine_blend(lit: vec4f, texel: vec4f) -> vec4f {
    return vec4f(mix(saturate(lit.rgb), material.blend_color, texel.rgb), lit.a * texel.a);
}

// lit + texel, clamped to white.
fn combine_add(lit: vec4f, texel: vec4f) -> vec4f {
    return vec4f(saturate(lit.rgb + texel.rgb), lit.a * texel.a);
}
