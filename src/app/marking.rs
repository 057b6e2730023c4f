//! Marks the answer that is being typed, and draws its pictures.

use std::cell::RefCell;
use std::rc::Rc;

use egui::{Context, TextureOptions};
use glam::Vec4;

use crate::asset::Image;
use crate::background::{Latest, Task};
use crate::error::Result;
use crate::exercise::{Marker, Outcome, Verdict};
use crate::gpu::Gpu;
use crate::ui::color_image;
use crate::workspace::{Answer, Marked};

/// As in a comparison's picture of the difference.
const DIFFERENCE_GAIN: f32 = 4.0;

/// An exercise's marker, and its right picture.
type Prepared = Rc<(Marker, Image)>;
/// The answer's picture, the right one and their difference, as far as there are any.
type Pictures = [Option<Image>; 3];

#[derive(Default)]
pub struct Marking {
    prepared: Rc<RefCell<Option<Prepared>>>,
    latest: Latest<Answer, (Answer, Result<(Verdict, Pictures)>)>,
}

impl Marking {
    pub fn is_busy(&self) -> bool {
        self.latest.is_busy()
    }

    pub fn request(&mut self, answer: Option<&Answer>, gpu: &Gpu) -> Result<()> {
        let Some(answer) = answer else { return Ok(()) };
        self.latest.request(answer.clone(), |_| {
            let (answer, gpu, prepared) = (answer.clone(), gpu.clone(), self.prepared.clone());
            Ok(Some(Task::local("the exercise", async move |_| {
                let marked = mark(&answer, gpu, &prepared).await;
                Ok((answer, marked))
            })))
        })
    }

    /// An answer that cannot run keeps the pictures of the last that could.
    pub fn collect(&mut self, context: &Context, marked: &mut Option<Marked>) -> Result<()> {
        let Some((answer, result)) = self.latest.take()? else { return Ok(()) };
        let mut pictures = marked
            .take()
            .filter(|last| last.answer.exercise == answer.exercise)
            .map(|last| last.pictures)
            .unwrap_or_default();
        let has_own_picture = result.as_ref().is_ok_and(|(_, [own, ..])| own.is_some());
        let verdict = result.map(|(verdict, new)| {
            for (picture, image) in pictures.iter_mut().zip(new) {
                *picture = image
                    .map(|image| context.load_texture("exercise", color_image(image), TextureOptions::LINEAR))
                    .or(picture.take());
            }
            verdict
        });
        *marked = Some(Marked { answer, verdict, pictures, has_own_picture });
        Ok(())
    }
}

async fn mark(
    Answer { exercise, code }: &Answer,
    gpu: Gpu,
    store: &RefCell<Option<Prepared>>,
) -> Result<(Verdict, Pictures)> {
    let known = store.borrow().clone().filter(|prepared| prepared.0.exercise == *exercise);
    let prepared = match known {
        Some(prepared) => prepared,
        None => {
            let marker = Marker::new(gpu, exercise.clone()).await?;
            let right = marker.picture(&exercise.solution).await?;
            Rc::new((marker, right))
        }
    };
    store.replace(Some(prepared.clone()));
    let (marker, right) = &*prepared;
    let verdict = marker.mark(code).await?;
    let own = if matches!(verdict.outcome, Outcome::Right | Outcome::Wrong) {
        Some(marker.picture(code).await?)
    } else {
        None
    };
    let difference = own.as_ref().map(|own| {
        Image::from_data(own.size, |at| {
            (DIFFERENCE_GAIN * (own.texel(at, false) - right.texel(at, false)).abs()).min(Vec4::ONE).with_w(1.0)
        })
    });
    Ok((verdict, [own, Some(right.clone()), difference]))
}
