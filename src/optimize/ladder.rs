//! The sizes, codecs and qualities that an image can be given, and the steps between them.

use glam::UVec2;

use super::master::Master;
use super::request::{Format, Pin};
use crate::export::{Codec, Encoding};
use crate::scene::Choice;

/// The longest side of the first candidate, unless that would be more than half of the image's.
const FIRST_SIDE: u32 = 256;
const LEAST_SIDE: u32 = 4;
const BLOCK_SIDE: u32 = 4;
const LARGEST_WEBP_SIDE: u32 = 16383;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Candidate {
    /// The longest side.
    pub side: u32,
    pub encoding: Encoding,
}

/// The qualities that are tried, rising, and the index of the first to try.
fn rungs(codec: Codec) -> (&'static [u16], usize) {
    match codec {
        Codec::Jpeg => (&[15, 25, 35, 45, 55, 65, 73, 80, 85, 89, 92, 95, 98], 8),
        Codec::Webp => (&[2, 10, 20, 35, 50, 65, 76, 82, 87, 91, 94, 97, 100], 7),
        Codec::PngPalette | Codec::WebpPalette => (&[8, 12, 16, 24, 32, 48, 64, 128, 256], 4),
        Codec::Etc1s => (&[20, 45, 70, 100], 3),
        Codec::Png | Codec::WebpLossless | Codec::Uastc => (&[100], 0),
    }
}

pub struct Ladder {
    size: UVec2,
    /// Rising: the image's mip levels, and one size between each two.
    sides: Vec<u32>,
    codecs: Vec<Codec>,
    pinned_quality: Option<u16>,
}

impl Ladder {
    /// Fails if the pin asks for what the image cannot have.
    pub fn new(master: &Master, format: Format, pin: Option<&Pin>) -> Result<Self, String> {
        let (longest, pin) = (master.size.max_element(), pin.cloned().unwrap_or_default());
        let levels = std::iter::successors(Some(longest), |side| Some(side / 2).filter(|half| *half >= LEAST_SIDE));
        let mut sides: Vec<u32> =
            levels.flat_map(|side| [side, side * 3 / 4]).filter(|side| *side >= LEAST_SIDE.min(longest)).collect();
        sides.reverse();
        let why_not = |codec: Codec| match codec {
            Codec::Jpeg if master.has_alpha() => Some("its alpha is used"),
            _ if codec.is_basis() && master.is_mixed => Some("it is read both as colours and as data"),
            _ if codec.is_basis() && master.size.min_element().min(pin.side.unwrap_or(longest)) < BLOCK_SIDE => {
                Some("it is smaller than a block")
            }
            _ if codec.is_webp() && pin.side.unwrap_or(longest) > LARGEST_WEBP_SIDE => Some("it is too large"),
            _ => None,
        };
        let fitting = |format: Format| {
            format.codecs().iter().copied().filter(|codec| why_not(*codec).is_none()).collect::<Vec<_>>()
        };
        let codecs = match pin.codec {
            Some(codec) => why_not(codec)
                .map_or(Ok(vec![codec]), |cause| Err(format!("it cannot be {}, since {cause}", codec.name())))?,
            None if why_not(format.codecs()[0]).is_some() => fitting(Format::Jpeg),
            // Lossy WebP halves the resolution of two channels, and a data map needs all three.
            None if format == Format::Webp && !master.is_color && master.channels() == 3 => {
                [&[Codec::Jpeg], &fitting(format)[..]].concat()
            }
            None => fitting(format),
        };
        Ok(Self {
            size: master.size,
            sides: pin.side.map_or(sides, |side| vec![side]),
            codecs,
            pinned_quality: pin.quality,
        })
    }

    /// Basis Universal needs sides that are multiples of 4.
    pub fn size_of(&self, candidate: Candidate) -> UVec2 {
        let scaled = self
            .size
            .map(|own| (u64::from(own) * u64::from(candidate.side) / u64::from(self.size.max_element())) as u32);
        match candidate.encoding.codec.is_basis() {
            true => scaled.map(|own| (own / BLOCK_SIDE).max(1) * BLOCK_SIDE),
            false => scaled.max(UVec2::ONE),
        }
    }

    /// The ladder's ends stand in for a place beyond them.
    fn at(&self, side: isize, codec: Codec, rung: isize) -> Candidate {
        let within = |index: isize, count: usize| index.clamp(0, count as isize - 1) as usize;
        let quality = self.pinned_quality.unwrap_or(rungs(codec).0[within(rung, rungs(codec).0.len())]);
        Candidate { side: self.sides[within(side, self.sides.len())], encoding: Encoding { codec, quality } }
    }

    fn place_of(&self, Candidate { side, encoding }: Candidate) -> [isize; 2] {
        let rung = rungs(encoding.codec).0.partition_point(|own| *own < encoding.quality);
        [self.sides.partition_point(|own| *own < side), rung].map(|index| index as isize)
    }

    /// Small enough to be quick, and to have faults that the views show.
    pub fn first(&self) -> Candidate {
        let is_level = |side: &u32| (0..32).any(|level| self.size.max_element() >> level == *side);
        let most = FIRST_SIDE.min(self.size.max_element() / 2);
        let side = self.sides.iter().rposition(|side| *side <= most && is_level(side)).unwrap_or(0);
        self.at(side as isize, self.codecs[0], rungs(self.codecs[0]).1 as isize)
    }

    pub fn best(&self) -> Candidate {
        self.at(isize::MAX, self.codecs[self.codecs.len() - 1], isize::MAX)
    }

    /// The first candidate's size without loss, unless a pin rules that out.
    pub fn first_lossless(&self) -> Option<Candidate> {
        self.in_each_codec(self.first()).into_iter().find(|candidate| candidate.encoding.codec.is_lossless())
    }

    pub fn is_whole(&self, candidate: Candidate) -> bool {
        candidate.side == self.size.max_element()
    }

    pub fn least(&self) -> Vec<Candidate> {
        self.codecs.iter().map(|codec| self.at(0, *codec, 0)).collect()
    }

    /// This candidate's size in each codec.
    pub fn in_each_codec(&self, candidate: Candidate) -> Vec<Candidate> {
        let [side, _] = self.place_of(candidate);
        self.codecs.iter().map(|codec| self.at(side, *codec, rungs(*codec).1 as isize)).collect()
    }

    /// So many steps up or down in size and in quality.
    pub fn stepped(&self, candidate: Candidate, [sizes, qualities]: [isize; 2]) -> Candidate {
        let [side, rung] = self.place_of(candidate);
        self.at(side + sizes, candidate.encoding.codec, rung + qualities)
    }
}
