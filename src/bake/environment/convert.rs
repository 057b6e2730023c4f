//! Converting an environment map from any layout to any other.

use glam::{IVec2, UVec2, Vec2, Vec3, Vec4, uvec2, vec2};

use super::layout::{
    cube_direction, cube_place, healpix_direction, healpix_place, latlong_direction, latlong_place, sphere_direction,
    sphere_place,
};
use crate::asset::{Environment, Grid, Image, Shape, TexelFormat, TextureData, encode_srgb};
use crate::bake::texture::{box_chain, encode, wrap_texel};
use crate::scene::{EnvironmentLayout, Wrap};

/// HEALPix cells lie in two rows of six, the first at the bottom left.
const CELLS: UVec2 = uvec2(6, 2);

pub fn layout_of(environment: &Environment) -> EnvironmentLayout {
    match environment {
        Environment::Cube(_) => EnvironmentLayout::Cube,
        Environment::Latlong(_) => EnvironmentLayout::Latlong,
        Environment::Sphere(_) => EnvironmentLayout::Sphere,
        Environment::Healpix(_) => EnvironmentLayout::Healpix,
    }
}

/// The light from a unit direction.
pub fn radiance(environment: &Environment, direction: Vec3, decode: bool) -> Vec3 {
    let read = |image: &Image, st: Vec2, across: Wrap| {
        image.bilinear(st, decode, |texel: IVec2| wrap_texel([across, Wrap::Clamp], texel, image.size))
    };
    let texel = match environment {
        Environment::Cube(faces) => {
            let (face, st) = cube_place(direction);
            read(&faces[face], st, Wrap::Clamp)
        }
        Environment::Latlong(image) => read(image, latlong_place(direction), Wrap::Repeat),
        Environment::Sphere(image) => read(image, sphere_place(direction), Wrap::Clamp),
        Environment::Healpix(image) => {
            let (cell, within) = healpix_place(direction);
            let side = (image.size.y / CELLS.y) as f32;
            let corner = vec2((cell % 6) as f32, (cell / 6) as f32) * side;
            read(image, (corner + 0.5 + within * (side - 1.0)) / image.size.as_vec2(), Wrap::Clamp)
        }
    };
    texel.truncate().max(Vec3::ZERO)
}

/// Evaluates a function of direction into a layout with about as many texels as six faces of `face_size`,
/// with `samples`² samples a texel.
pub fn paint(
    layout: EnvironmentLayout,
    face_size: u32,
    samples: u32,
    light: impl Fn(Vec3) -> Vec3 + Sync,
) -> Environment {
    let side = |share: f32| ((face_size as f32 * share.sqrt()).round() as u32).max(2);
    // Rounded down to a multiple of a power of two, since each mip level has to halve a cell exactly.
    let cell_side = side(0.5) - side(0.5) % (side(0.5).next_power_of_two() / 16).max(1);
    let image = |size: UVec2, direction_at: &(dyn Fn(UVec2, Vec2) -> Vec3 + Sync)| {
        Image::from_radiance(&Grid::from_fn(size, |texel| {
            let offsets = (0..samples * samples)
                .map(|index| (uvec2(index % samples, index / samples).as_vec2() + 0.5) / samples as f32);
            offsets.map(|offset| light(direction_at(texel, offset))).sum::<Vec3>() / (samples * samples) as f32
        }))
    };
    let plain = |size: UVec2, direction_at: &(dyn Fn(Vec2) -> Vec3 + Sync)| {
        image(size, &|texel, offset| direction_at((texel.as_vec2() + offset) / size.as_vec2()))
    };
    match layout {
        EnvironmentLayout::Cube => Environment::Cube(
            (0..6).map(|face| plain(UVec2::splat(face_size), &|st| cube_direction(face, st))).collect(),
        ),
        EnvironmentLayout::Latlong => Environment::Latlong(plain(uvec2(2, 1) * side(3.0), &latlong_direction)),
        EnvironmentLayout::Sphere => Environment::Sphere(plain(UVec2::splat(side(6.0)), &sphere_direction)),
        EnvironmentLayout::Healpix => Environment::Healpix(image(CELLS * cell_side, &|texel, offset| {
            // The outer texels of a cell lie on its edges, which its neighbours share, so filtering finds no seam.
            let cell = texel / cell_side;
            let within = (texel % cell_side).as_vec2();
            let within = ((within + offset - 0.5) / (cell_side - 1) as f32).clamp(Vec2::ZERO, Vec2::ONE);
            healpix_direction((cell.y * CELLS.x + cell.x) as usize, within)
        })),
    }
}

/// The result is linear with `decode`, and in the source's stored values without.
pub fn convert(source: &Environment, layout: EnvironmentLayout, face_size: u32, decode: bool) -> Environment {
    // Enough samples that no source texel is skipped, or a sun a few texels wide could be lost.
    let samples = ((1.2 * source.face_size() / face_size as f32).round() as u32).clamp(1, 256);
    paint(layout, face_size, samples, |direction| radiance(source, direction, decode))
}

/// The environment in the layout that it has, with mip levels.
pub fn environment_texture(environment: &Environment, decode: bool) -> TextureData {
    let images = environment.images();
    let is_cube = layout_of(environment) == EnvironmentLayout::Cube;
    let format = match images.iter().all(Image::is_bytes) {
        true if decode => TexelFormat::Rgba8Srgb,
        true => TexelFormat::Rgba8,
        false if images.iter().all(Image::is_float) => TexelFormat::Rgb9e5,
        false => TexelFormat::Rgba16Float,
    };
    let is_encoded = format == TexelFormat::Rgba8Srgb;
    let store = |size: UVec2, texel: &(dyn Fn(UVec2) -> Vec4 + Sync)| {
        encode(size, format, |at| texel(if is_cube { at.with_y(size.y - 1 - at.y) } else { at }).max(Vec4::ZERO))
    };
    let mut levels: Vec<Vec<u8>> = Vec::new();
    for image in images {
        let smaller = match environment {
            Environment::Healpix(_) => healpix_levels(environment, decode),
            _ => box_chain(image.size, |at| image.texel(at, decode)),
        };
        levels.resize(smaller.len() + 1, Vec::new());
        levels[0].extend(store(image.size, &|at| image.texel(at, decode && !is_encoded)));
        for (level, grid) in levels[1..].iter_mut().zip(smaller) {
            level.extend(store(grid.size, &|at| if is_encoded { grid.at(at).map(encode_srgb) } else { grid.at(at) }));
        }
    }
    let (shape, layers) = if is_cube { (Shape::Cube, 6) } else { (Shape::Flat, 1) };
    TextureData { shape, size: images[0].size.extend(layers), format, levels }
}

/// Box-filtered mip levels. They stop when a cell's side becomes odd, since the next would mix adjacent cells.
fn healpix_levels(environment: &Environment, decode: bool) -> Vec<Grid<Vec4>> {
    let image = &environment.images()[0];
    let mut levels = box_chain(image.size, |at| image.texel(at, decode));
    levels.truncate((image.size.y / CELLS.y).trailing_zeros() as usize);
    levels
}
