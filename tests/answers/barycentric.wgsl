// Solves p - a = u (b - a) + v (c - a) with dot products.
fn barycentric(p: vec2f, a: vec2f, b: vec2f, c: vec2f) -> vec3f {
    let edges = mat2x2f(b - a, c - a);
    let gram = transpose(edges) * edges;
    let right = (p - a) * edges;
    let u = determinant(mat2x2f(right, gram[1])) / determinant(gram);
    let v = determinant(mat2x2f(gram[0], right)) / determinant(gram);
    return vec3f(1.0 - u - v, u, v);
}
