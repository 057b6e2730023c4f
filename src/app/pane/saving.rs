//! Reading the whole of the level that the pane shows, to be saved.

use std::path::PathBuf;

use glam::{Vec4, uvec2};

use crate::asset::Grid;
use crate::background::Task;
use crate::error::Result;
use crate::export::Level;
use crate::gpu::ReadBack;
use crate::render::{Content, FrameTexture, Region, TextureReader};

/// A larger read would be more than WebGPU promises a buffer can hold.
const MOST_TEXELS_A_READ: u32 = 1 << 22;

#[derive(Default)]
pub struct Saving {
    /// Where to save, until the texture can be read.
    pub asked: Option<PathBuf>,
    reading: Option<Task<(Level, PathBuf)>>,
}

impl Saving {
    pub fn is_busy(&self) -> bool {
        self.asked.is_some() || self.reading.is_some()
    }

    pub fn take(&mut self) -> Result<Option<(Level, PathBuf)>> {
        Task::take_from(&mut self.reading)
    }

    pub fn read(&mut self, reader: &mut TextureReader, texture: &FrameTexture, level: u32) -> Result<()> {
        let Some(path) = self.asked.take_if(|_| self.reading.is_none()) else { return Ok(()) };
        let size = texture.size_at(level);
        let rows = (MOST_TEXELS_A_READ / size.x).max(1);
        let bands = (0..size.z).rev().flat_map(|layer| {
            (0..size.y).step_by(rows as usize).map(move |bottom| Region {
                count: uvec2(size.x, rows.min(size.y - bottom)),
                ..Region::texel(level, layer, uvec2(0, bottom))
            })
        });
        let bands = ReadBack::all(bands.map(|band| reader.texels(texture, band)).collect::<Result<_>>()?);
        let texture = texture.clone();
        let assemble = move |bands: Vec<Grid<Vec4>>| {
            let is_depth = matches!(texture.content, Content::Depth { .. });
            let texels = bands.into_iter().flat_map(|band| band.values);
            let level = Level {
                texels: texels.map(|read| if is_depth { texture.stored(read) } else { read }).collect(),
                size: uvec2(size.x, size.y * size.z),
                channels: texture.channels(),
                is_light: texture.content == Content::Light,
                is_bytes: texture.largest_stored() == Some(255.0),
                packed: texture.packed.filter(|_| texture.content != Content::Error),
            };
            (level, path)
        };
        self.reading = Some(bands.map(assemble).into_task());
        Ok(())
    }
}
