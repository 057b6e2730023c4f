// Steps in texture coordinates, and counts the blockers of each row at once.
fn read(st: vec2f) -> f32 {
    return stored(vec2i(floor(st * size())));
}

fn shadow_test(place: vec2f, depth: f32, bias: f32) -> f32 {
    let texel = 1.0 / size();
    var light = 1.0;
    for (var row = 0; row < 3; row++) {
        let st = place + vec2f(0.0, f32(row - 1) * texel.y);
        let side = vec2f(texel.x, 0.0);
        let depths = vec3f(read(st - side), read(st), read(st + side));
        light -= dot(step(depths + bias, vec3f(depth)), vec3f(1.0 / 9.0));
    }
    return light;
}
