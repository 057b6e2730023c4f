//! Reads what lies under the pointer: the pixels for the magnifier, and the number behind a false colour.

use std::task::Poll;

use egui::{Context, TextureOptions};
use glam::UVec2;

use super::live_picture::LivePicture;
use crate::asset::Image;
use crate::background::Latest;
use crate::error::Result;
use crate::render::{Picture, Probed};
use crate::ui::color_image;
use crate::workspace::{Findings, Loupe, Magnified, Pointer};

/// A side's version, the pointed pixel, and whether it is on the other side.
type Place = (u64, UVec2, bool);

#[derive(Default)]
pub struct PointerReads {
    /// The key's picture changes with each refinement.
    pixels: Latest<(Place, Picture), (Image, UVec2)>,
    value: Latest<Place, Option<Probed>>,
}

impl PointerReads {
    pub fn is_busy(&self) -> bool {
        self.pixels.is_busy() || self.value.is_busy()
    }

    pub fn is_held_up(&self) -> bool {
        self.value.is_held_up()
    }

    pub fn collect(&mut self, context: &Context, findings: &mut Findings) -> Result<()> {
        if let Some((image, middle)) = self.pixels.take()? {
            let image = color_image(image);
            let color = image[(middle.x as usize, middle.y as usize)];
            let texture = context.load_texture("magnified", image, TextureOptions::NEAREST);
            findings.magnified = Some(Magnified { texture, middle, color });
        }
        self.value.take()?.into_iter().for_each(|probed| findings.under_pointer = probed);
        Ok(())
    }

    /// `shown` is the picture that the pointer is on, and `side` what drew that part of it. Returns whether a read began.
    pub fn request(
        &mut self,
        pointer: Pointer,
        shown: &Picture,
        side: &mut LivePicture,
        findings: &mut Findings,
    ) -> Result<bool> {
        let size = shown.size();
        let pixel = (pointer.at * size.as_vec2()).as_uvec2().min(size - 1);
        let (place, mut has_begun) = ((side.version, pixel, pointer.is_other), false);
        if pointer.wants_pixels {
            self.pixels.request((place, shown.clone()), |_| {
                has_begun = true;
                let (corner, size) = Loupe::region(pixel, Magnified::PIXELS, size);
                Ok(Some(
                    shown
                        .read_region(side.renderer.gpu(), corner, size)
                        .map(move |image| (image, pixel - corner))
                        .into_task(),
                ))
            })?;
        } else {
            (self.pixels, findings.magnified) = Default::default();
        }
        if pointer.wants_value && !side.is_waiting() {
            self.value.request(place, |_| {
                has_begun = true;
                match side.renderer.probe(&side.scene, &side.assets, size, pixel)? {
                    Poll::Ready(notes) => Ok(Some(notes.into_task())),
                    Poll::Pending => Ok(None),
                }
            })?;
        } else {
            (self.value, findings.under_pointer) = Default::default();
        }
        Ok(has_begun)
    }
}
