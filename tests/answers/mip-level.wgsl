// Compares the squared lengths, and halves a natural logarithm.
fn mip_level(dx: vec2f, dy: vec2f) -> f32 {
    let ds = vec2f(dx.x, dy.x) * size().x;
    let dt = vec2f(dx.y, dy.y) * size().y;
    let squares = ds * ds + dt * dt;
    return log(select(squares.x, squares.y, squares.y > squares.x)) / log(4.0);
}
