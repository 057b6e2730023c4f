// Compressed maps. The hardware decodes their blocks, so they are read like any other, but upside down: they keep the
// order of their files, with the top row first, since a BC7 block cannot be turned over without loss.

// Where in its memory a map has this place. `map` is one of the MAP_ constants.
fn stored_place(map: u32, st: vec2f) -> vec2f {
    if TOP_DOWN_MAPS == 0u {
        return st;
    }
    return select(st, vec2f(st.x, 1.0 - st.y), is_among(TOP_DOWN_MAPS, map));
}

fn as_stored(map: u32, at: Lookup) -> Lookup {
    if TOP_DOWN_MAPS == 0u {
        return at;
    }
    let turn = vec2f(1.0, select(1.0, -1.0, is_among(TOP_DOWN_MAPS, map)));
    return Lookup(stored_place(map, at.st), at.dx * turn, at.dy * turn);
}

// The same for a texel's index, in a level of this size. It is its own inverse.
fn stored_texel(map: u32, texel: vec2f, size: vec2f) -> vec2f {
    return select(texel, vec2f(texel.x, size.y - 1.0 - texel.y), is_among(TOP_DOWN_MAPS, map));
}
