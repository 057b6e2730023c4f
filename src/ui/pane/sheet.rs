//! The plane that a texture is laid out on, and the part of it that is in view.

use egui::{Pos2, Rect, pos2};
use glam::{UVec2, Vec2, vec2};

use crate::asset::Shape;
use crate::render::FrameTexture;

/// A cube map as a cross, seen from inside: each face's cell and axis.
const CROSS: [(Vec2, &str); 6] = [
    (vec2(2.0, 1.0), "+X"),
    (vec2(0.0, 1.0), "−X"),
    (vec2(1.0, 2.0), "+Y"),
    (vec2(1.0, 0.0), "−Y"),
    (vec2(1.0, 1.0), "−Z"),
    (vec2(3.0, 1.0), "+Z"),
];

/// A texel's size on screen at the highest zoom, in points.
const LARGEST_TEXEL: f32 = 160.0;

pub fn face_name(layer: u32) -> &'static str {
    CROSS[layer as usize % CROSS.len()].1
}

/// The view's pan and zoom.
#[derive(Clone, Copy)]
pub struct Framing {
    pub center: Vec2,
    /// Points for each unit of s.
    pub zoom: f32,
}

/// A face or slice takes one unit square of the plane.
#[derive(Clone, Copy)]
pub struct Tile {
    pub layer: u32,
    pub corner: Vec2,
    pub label: &'static str,
}

pub struct Sheet<'a> {
    pub texture: &'a FrameTexture,
    pub level: u32,
    pub tiles: Vec<Tile>,
    pub rect: Rect,
    pub framing: Framing,
}

impl<'a> Sheet<'a> {
    pub fn new(texture: &'a FrameTexture, level: u32, slice: u32, rect: Rect) -> Self {
        let tiles = match texture.shape {
            Shape::Cube => {
                CROSS.into_iter().zip(0..).map(|((corner, label), layer)| Tile { layer, corner, label }).collect()
            }
            Shape::Flat | Shape::Volume => {
                vec![Tile { layer: slice.min(texture.size_at(level).z - 1), corner: Vec2::ZERO, label: "" }]
            }
        };
        let mut sheet = Self { texture, level, tiles, rect, framing: Framing { center: Vec2::ZERO, zoom: 1.0 } };
        sheet.fit([]);
        sheet
    }

    /// The vertical scale that keeps texels square. A 1D texture is stretched, so that it stays visible.
    fn stretch(&self) -> Vec2 {
        let size = self.texture.size.as_vec3();
        vec2(1.0, if size.y == 1.0 { size.x.recip().max(0.125) } else { size.y / size.x })
    }

    /// Frames all the tiles, and these points too.
    pub fn fit(&mut self, points: impl IntoIterator<Item = Vec2>) {
        let corners = self.tiles.iter().flat_map(|tile| [tile.corner, tile.corner + 1.0]).chain(points);
        let (min, max) = corners.fold((Vec2::MAX, Vec2::MIN), |(min, max), point| (min.min(point), max.max(point)));
        let room = (vec2(self.rect.width(), self.rect.height()) - 24.0).max(Vec2::ONE);
        self.framing = Framing { center: min.midpoint(max), zoom: (room / (max - min) / self.stretch()).min_element() };
    }

    /// Zooms about `anchor`.
    pub fn zoom(&mut self, factor: f32, anchor: Pos2) {
        let held = self.place_at(anchor);
        let most = LARGEST_TEXEL * self.texture.size.x.max(8) as f32;
        self.framing.zoom = (self.framing.zoom * factor).clamp(4.0, most);
        self.framing.center += held - self.place_at(anchor);
    }

    /// Points for each unit of s and of t.
    pub fn scale(&self) -> Vec2 {
        self.framing.zoom * self.stretch()
    }

    pub fn on_screen(&self, place: Vec2) -> Pos2 {
        let offset = (place - self.framing.center) * self.scale();
        pos2(self.rect.center().x + offset.x, self.rect.center().y - offset.y)
    }

    pub fn rect_between(&self, from: Vec2, to: Vec2) -> Rect {
        Rect::from_two_pos(self.on_screen(from), self.on_screen(to))
    }

    pub fn place_at(&self, point: Pos2) -> Vec2 {
        self.framing.center + vec2(point.x - self.rect.center().x, self.rect.center().y - point.y) / self.scale()
    }

    /// The bottom left and the top right of what is in view.
    pub fn in_view(&self) -> [Vec2; 2] {
        [self.rect.left_bottom(), self.rect.right_top()].map(|corner| self.place_at(corner))
    }

    pub fn size(&self) -> UVec2 {
        self.texture.sides_at(self.level)
    }

    /// A texel's size on the screen, in points.
    pub fn texel_size(&self) -> Vec2 {
        self.scale() / self.size().as_vec2()
    }

    pub fn tile_of(&self, layer: u32) -> Option<Tile> {
        self.tiles.iter().copied().find(|tile| tile.layer == layer)
    }

    /// The face or slice and the texel at a point of the screen.
    pub fn texel_at(&self, point: Pos2) -> Option<(u32, UVec2)> {
        let place = self.place_at(point);
        let tile = self.tiles.iter().find(|tile| tile.corner == place.floor())?;
        Some((tile.layer, ((place - tile.corner) * self.size().as_vec2()).as_uvec2().min(self.size() - 1)))
    }

    /// Where a block of texels is on the screen.
    pub fn texel_rect(&self, tile: Tile, first: UVec2, count: UVec2) -> Rect {
        let [from, to] = [first, first + count].map(|texel| tile.corner + texel.as_vec2() / self.size().as_vec2());
        self.rect_between(from, to)
    }
}
