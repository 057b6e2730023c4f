// Combining bumps as surface gradients (Mikkelsen 2020). Heights add, and so do their gradients, but normals do not. So
// each source of bumps gives the gradient ∇h of its heights along the surface, and the normal of them all is n − Σ ∇h.

@group(0) @binding(65) var detail_normal_map: texture_2d<f32>;

// A normal lies at most this flat, which keeps its slope finite.
const LEAST_NORMAL_Z = 0.02;

// A gradient without its part along the normal, which tilts nothing.
fn along_surface(gradient: vec3f, point: Point) -> vec3f {
    return (gradient - point.frame.normal * dot(point.frame.normal, gradient)) * tilt_sign(point);
}

// The normal (x, y, z) belongs to the slopes −x/z and −y/z, along the copy's own s and t.
fn gradient_of_normal(stored: vec3f, copy: Copy) -> vec3f {
    let slopes = -snapped_flat(stored.xy) * material.normal_tilt / max(stored.z, LEAST_NORMAL_Z);
    return copy.weight * (slopes.x * unit_or_zero(copy.gradients[0]) + slopes.y * unit_or_zero(copy.gradients[1]));
}

fn map_gradient(index: u32, point: Point) -> vec3f {
    let copy = copy_of(index, MAP_NORMAL, point, point.at, textureDimensions(normal_map));
    return gradient_of_normal(read_normal(copy.at), copy);
}

fn height_gradient(index: u32, point: Point) -> vec3f {
    let copy = copy_of(index, MAP_HEIGHT, point, point.at, textureDimensions(height_map));
    return copy.weight * material.normal_tilt.x * relief.depth * (copy.gradients * height_slopes(copy.at));
}

// Its z is worked out, so that it may be stored in two channels.
fn detail_gradient(index: u32, point: Point) -> vec3f {
    let copy = copy_of(index, MAP_DETAIL_NORMAL, point, point.at, textureDimensions(detail_normal_map));
    let tilt = read_vector(detail_normal_map, as_stored(MAP_DETAIL_NORMAL, copy.at)).xy;
    return gradient_of_normal(vec3f(tilt, sqrt(saturate(1.0 - dot(tilt, tilt)))), copy);
}

// The copies of a normal map lie in different directions, so it is their gradients that are blended, not their colours.
fn normal_map_copies(point: Point) -> vec3f {
    var sum = map_gradient(0u, point);
    if HAS_THREE_COPIES {
        sum += map_gradient(1u, point) + map_gradient(2u, point);
    }
    return point.frame.normal - along_surface(sum, point);
}

// The same for bump mapping.
fn normal_height_copies(point: Point) -> vec3f {
    return point.frame.normal - along_surface(height_gradient(0u, point) + height_gradient(1u, point) + height_gradient(2u, point), point);
}

// Scaled so that its part along n is 1, any normal is n − ∇h, and a further gradient is simply taken from it.
fn detail_by_gradients(normal: vec3f, gradient: vec3f, point: Point) -> vec3f {
    return normal / max(dot(normal, point.frame.normal), LEAST_NORMAL_Z) - gradient;
}

// The wrong way: the mean of the two unit normals has about half of each one's slope, even where the other is flat.
fn detail_by_average(normal: vec3f, gradient: vec3f, point: Point) -> vec3f {
    return unit_or_zero(normal) + normalize(point.frame.normal - gradient);
}

// Adds a second, finer normal map, which keeps a surface sharp from close by.
fn with_detail_normals(normal: vec3f, point: Point) -> vec3f {
    if !HAS_DETAIL_NORMAL_MAP {
        return normal;
    }
    var sum = detail_gradient(0u, point);
    if HAS_THREE_COPIES {
        sum += detail_gradient(1u, point) + detail_gradient(2u, point);
    }
    return detail_by_$DETAIL_BLEND(normal, along_surface(sum, point), point);
}
