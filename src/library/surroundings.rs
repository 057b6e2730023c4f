//! Environments, as textures.

use super::jobs::Jobs;
use super::stage::Surroundings;
use super::upload::Upload;
use crate::asset::TextureData;
use crate::bake::environment::{convert, environment_texture, layout_of, prefiltered_texture};
use crate::error::Result;
use crate::gpu::{Gpu, Texture};
use crate::scene::{Choice, Gamma, Layout, Source};

impl Upload for (Layout, TextureData) {
    type Ready = Surroundings;

    fn bytes(&self) -> usize {
        self.1.bytes()
    }

    fn upload(self, gpu: &Gpu, label: &str) -> Result<Surroundings> {
        Ok(Surroundings { layout: self.0, texture: self.1.upload(gpu, label)? })
    }

    fn to_stored(&self) -> Option<(&TextureData, u64)> {
        Some((&self.1, self.0.index() as u64))
    }

    fn from_stored(texture: TextureData, note: u64) -> Option<Self> {
        Some((*Layout::ALL.get(note as usize)?, texture))
    }
}

/// In the layout that the source has.
pub fn as_stored(jobs: &mut Jobs, source: &Source, gamma: Gamma) -> Option<Result<Surroundings>> {
    let origin = source.origin.clone();
    jobs.request(source.short_name(), ("environment", &source.origin, gamma), move |sources| {
        let environment = sources.environment(&origin)?;
        Ok((layout_of(&environment), environment_texture(&environment, gamma == Gamma::Srgb)))
    })
}

/// Converted only if the source has another layout.
pub fn in_layout(
    jobs: &mut Jobs,
    source: &Source,
    gamma: Gamma,
    layout: Layout,
    face_size: u32,
) -> Option<Result<Surroundings>> {
    let stored = as_stored(jobs, source, gamma)?;
    if !stored.as_ref().is_ok_and(|stored| stored.layout != layout) {
        return Some(stored);
    }
    let (origin, slot) = (source.origin.clone(), (&source.origin, gamma, layout));
    jobs.request_latest(source.short_name(), slot, (slot, face_size), move |sources| {
        let converted = convert(&*sources.environment(&origin)?, layout, face_size, gamma == Gamma::Srgb);
        Ok((layout, environment_texture(&converted, false)))
    })
}

pub fn prefiltered(jobs: &mut Jobs, source: &Source, gamma: Gamma) -> Option<Result<Texture>> {
    let origin = source.origin.clone();
    jobs.request(format!("the prefiltered {}", source.short_name()), (&source.origin, gamma), move |sources| {
        Ok(prefiltered_texture(&*sources.environment(&origin)?, gamma == Gamma::Srgb))
    })
}
