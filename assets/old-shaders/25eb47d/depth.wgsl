// Depth alone: from a light for its shadow map, or from the eye for shadow volumes to be tested against.

@vertex
fn solid(@location(0) position: vec3f) -> @builtin(position) vec4f {
    return camera.to_clip * vec4f(world_position(position), 1.0);
}

@vertex
fn vertex(vertex: Vertex) -> Fragment {
    return to_fragment(vertex);
}

// A cut-out casts a cut-out shadow, and traced relief the shadow of its true shape.
fn kept_point(fragment: Fragment, is_front: bool) -> Point {
    let point = find_point(fragment, is_front);
    if is_hole(point) {
        discard;
    }
    return point;
}

@fragment
fn outline(fragment: Fragment, @builtin(front_facing) is_front: bool) {
    kept_point(fragment, is_front);
}

@fragment
fn nothing() {}

@fragment
fn true_depth(fragment: Fragment, @builtin(front_facing) is_front: bool) -> @builtin(frag_depth) f32 {
    return depth_of(kept_point(fragment, is_front));
}
