//! What the user asks of an optimisation.

use std::str::FromStr;

use crate::advice::Tolerance;
use crate::diff::{ListedImage, Viewing};
use crate::error::{Error, Result};
use crate::export::Codec;
use crate::files;
use crate::scene::{Choice, choice};

choice! {
    Format = Jpeg {
        /// JPEG and PNG, which load everywhere.
        Jpeg,
        /// The least download. Web viewers and Godot load it.
        Webp,
        /// ETC1S or UASTC, for the least GPU memory. Web viewers and Godot load it, and Blender does not.
        Ktx2,
    }
}

impl Format {
    /// The codecs that the search tries, from the likeliest on.
    pub fn codecs(self) -> &'static [Codec] {
        match self {
            Self::Jpeg => &[Codec::Jpeg, Codec::PngPalette, Codec::Png],
            Self::Webp => &[Codec::Webp, Codec::WebpPalette, Codec::WebpLossless],
            Self::Ktx2 => &[Codec::Etc1s, Codec::Uastc, Codec::Png],
        }
    }

    /// Whether a file in this format may hold that codec.
    pub fn allows(self, codec: Codec) -> bool {
        self.codecs().contains(&codec) || Self::Jpeg.codecs().contains(&codec)
    }

    /// Why this build cannot write it, if it cannot.
    pub fn why_not_built(self) -> Option<String> {
        let feature = self.codecs()[0].missing_feature()?;
        Some(format!("this build cannot write it; install texelscope with `--features {feature}`"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Budget {
    /// The bytes of the whole file.
    Download(usize),
    /// The bytes that an engine holds for the images.
    Memory(usize),
}

impl Budget {
    pub fn of_mebibytes(mebibytes: f64) -> Self {
        Self::Memory((mebibytes * 1048576.0) as usize)
    }

    pub fn bytes(self) -> usize {
        let (Self::Download(bytes) | Self::Memory(bytes)) = self;
        bytes
    }
}

/// What the user has decided for one image. The search chooses the rest.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pin {
    pub image: String,
    /// Whether its bytes stay as they are.
    pub keeps: bool,
    pub side: Option<u32>,
    pub codec: Option<Codec>,
    pub quality: Option<u16>,
}

impl FromStr for Pin {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let (image, choices) =
            text.rsplit_once('=').ok_or("expected IMAGE=CHOICE, such as logo=keep or logo=512,jpeg,q90")?;
        let mut pin = Self { image: image.trim().into(), ..Self::default() };
        for word in choices.split(',').map(str::trim) {
            match (word.parse(), word.strip_prefix('q').map(str::parse), Codec::named(word)) {
                _ if word == "keep" => pin.keeps = true,
                (Ok(side @ 1..), ..) => pin.side = Some(side),
                (_, Some(Ok(quality)), _) => pin.quality = Some(quality),
                (.., Some(codec)) => pin.codec = Some(codec),
                _ => {
                    let codecs = Codec::CHOICES.names.join(", ");
                    return Err(format!(
                        "`{word}` is not keep, a side such as 512, a quality such as q90, or one of {codecs}"
                    ));
                }
            }
        }
        match (pin.codec, pin.quality) {
            _ if pin.keeps && choices.contains(',') => Err("`keep` goes with no other choice".into()),
            (None, Some(_)) => Err("a quality needs a codec, as in logo=jpeg,q90".into()),
            (Some(codec), Some(_)) if codec.is_lossless() => Err(format!("{} has no quality", codec.name())),
            (Some(codec), Some(colors)) if codec.has_palette() => {
                (2..=256).contains(&colors).then_some(pin).ok_or("a palette has 2 to 256 colours".into())
            }
            (_, Some(0 | 101..)) => Err("a quality is from 1 to 100".into()),
            _ => Ok(pin),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub format: Format,
    /// With a budget, it is only checked, and weighs the mean against the patch.
    pub tolerance: Option<Tolerance>,
    pub budget: Option<Budget>,
    /// Whether each image has to keep its fine grain too. A budget overrules it.
    pub keeps_grain: bool,
    pub viewing: Viewing,
    pub pins: Vec<Pin>,
}

impl Request {
    pub fn tolerance_or_default(&self) -> Tolerance {
        self.tolerance.unwrap_or(Tolerance::of_mean(Tolerance::DEFAULT_MEAN))
    }

    /// Each image's pin. An image is also found by the name of its file.
    pub fn pins_of(&self, images: &[ListedImage]) -> Result<Vec<Option<Pin>>> {
        let mut pins = vec![None; images.len()];
        for pin in &self.pins {
            let fail = |cause: String| Err(Error::new(format!("the pin of {}", pin.image), cause));
            let named = |name: &str| images.iter().position(|image| image.name == name);
            let Some(index) = named(&pin.image).or_else(|| named(&files::stem(pin.image.as_ref()))) else {
                let names: Vec<&str> = images.iter().map(|image| &*image.name).collect();
                let names = if names.is_empty() { "none".into() } else { names.join(", ") };
                return fail(format!("the model has no such image; it has: {names}"));
            };
            let [width, height] = images[index].stored.size;
            if let Some(codec) = pin.codec.filter(|codec| !self.format.allows(*codec)) {
                return fail(format!("the format {} has no {}", self.format.name(), codec.name()));
            } else if pin.side.is_some_and(|side| side > width.max(height)) {
                return fail(format!("the image is {width}×{height}, and is never made larger"));
            } else if pins[index].replace(pin.clone()).is_some() {
                return fail("the image has two; join the choices with a comma".into());
            }
        }
        Ok(pins)
    }
}
