//! One thing that is wrong, in words and in figures.

use serde::{Serialize, Serializer};

use super::mend::Mend;
use super::place::Place;
use crate::library::Severity;
use crate::measure::{download, memory};
use crate::scene::{Choice, choice};

/// Wasting less GPU memory than this is only worth a note.
const NOTABLE_BYTES: usize = 1 << 20;

choice! {
    Code = MissingFile {
        /// Missing or damaged file
        MissingFile,
        /// Flipped green
        FlippedGreen,
        /// Colour space
        ColorSpace,
        /// Constant map
        ConstantMap,
        /// Duplicate map
        DuplicateMap,
        /// Oversize map
        OversizeMap,
        /// Unused alpha
        UnusedAlpha,
        /// Odd size
        OddSize,
        /// Base colour
        AlbedoRange,
        /// Texel density
        UnevenDensity,
        /// Shared or mirrored UVs
        UvOverlap,
        /// Thin padding
        ThinPadding,
        /// Wasted space
        WastedSpace,
    }
}

impl Serialize for Code {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Finding {
    pub code: Code,
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    pub why: String,
    #[serde(rename = "mend")]
    pub remedy: String,
    pub texture: Option<String>,
    pub part: Option<String>,
    /// The measurement that the message is about.
    pub figure: Option<f64>,
    /// What mending it would save.
    pub memory_bytes: Option<usize>,
    pub file_bytes: Option<usize>,
    /// The worst patch between the model as it is and as mended.
    pub flip_patch: Option<f64>,
    /// A cost that is neither bytes nor FLIP.
    #[serde(skip)]
    pub harm: Option<String>,
    /// Whether the evidence is weak, so that no profile makes it more than a note.
    #[serde(skip)]
    pub is_doubtful: bool,
    #[serde(skip)]
    pub place: Option<Place>,
    #[serde(skip)]
    pub mend: Option<Mend>,
    /// JPEG files, each with its caption.
    #[serde(skip)]
    pub pictures: Vec<(&'static str, Vec<u8>)>,
}

impl Finding {
    pub fn new(code: Code, severity: Severity, message: impl Into<String>) -> Self {
        Self {
            code,
            severity,
            message: message.into(),
            why: String::new(),
            remedy: String::new(),
            texture: None,
            part: None,
            figure: None,
            memory_bytes: None,
            file_bytes: None,
            flip_patch: None,
            harm: None,
            is_doubtful: false,
            place: None,
            mend: None,
            pictures: Vec::new(),
        }
    }

    /// A finding whose only harm is this much GPU memory.
    pub fn of_waste(code: Code, bytes: usize, message: impl Into<String>) -> Self {
        Self { memory_bytes: Some(bytes), ..Self::new(code, warning_if(bytes >= NOTABLE_BYTES), message) }
    }

    pub fn explained(self, why: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { why: why.into(), remedy: remedy.into(), ..self }
    }

    pub fn measured(self, figure: f32) -> Self {
        // Through its shortest decimal, so that 0.1 is not printed as 0.10000000149.
        Self { figure: figure.to_string().parse().ok(), ..self }
    }

    pub fn harming(self, harm: impl Into<String>) -> Self {
        Self { harm: Some(harm.into()), ..self }
    }

    /// Names the place's part too.
    pub fn at(self, place: Option<Place>) -> Self {
        Self { part: place.as_ref().map(|place| place.part.clone()), place, ..self }
    }

    pub fn title(&self) -> &'static str {
        self.code.help()
    }

    /// Its texture and its part.
    pub fn subject(&self) -> String {
        let names: Vec<String> =
            self.texture.iter().cloned().chain(self.part.iter().map(|part| format!("\"{part}\""))).collect();
        let variant = self.place.as_ref().map(|place| &place.variant).filter(|variant| !variant.is_empty());
        names.join(" on ") + &variant.map(|variant| format!(", in the variant {variant}")).unwrap_or_default()
    }

    pub fn cost(&self) -> Option<String> {
        let bytes = [
            self.memory_bytes.map(|bytes| format!("{} of GPU memory", memory(bytes))),
            self.file_bytes.map(|bytes| format!("{} to download", download(bytes))),
        ];
        let bytes = Some(bytes.into_iter().flatten().collect::<Vec<_>>().join(" and ")).filter(|text| !text.is_empty());
        let seen = self.flip_patch.map(|flip| {
            let by_eye = match flip {
                ..=0.08 => "is not seen",
                ..=0.17 => "is hard to see",
                ..=0.3 => "shows side by side",
                _ => "is plain to see",
            };
            let view = if self.place.as_ref().is_some_and(|place| place.spot.is_some()) {
                "From close by"
            } else {
                "With the whole part in view"
            };
            format!("{view}, the difference from the mend {by_eye} (a FLIP error of {flip:.2} in the worst patch).")
        });
        let sentences: Vec<String> =
            [bytes.map(|text| text + "."), self.harm.clone(), seen].into_iter().flatten().collect();
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    /// All that is said after the message, each with its heading.
    pub fn details(&self) -> Vec<(&'static str, String)> {
        let all = [("Why", Some(self.why.clone())), ("Mend", Some(self.remedy.clone())), ("Cost", self.cost())];
        all.into_iter().filter_map(|(heading, text)| Some((heading, text.filter(|text| !text.is_empty())?))).collect()
    }
}

pub fn warning_if(is_serious: bool) -> Severity {
    if is_serious { Severity::Warning } else { Severity::Note }
}

/// A share in words that never round a little to none.
pub fn percent(share: f32) -> String {
    match 100.0 * share {
        0.0 => "0%".into(),
        ..0.1 => "under 0.1%".into(),
        percent @ ..9.95 => format!("{percent:.1}%"),
        percent => format!("{percent:.0}%"),
    }
}

pub fn sides(size: glam::UVec2) -> String {
    format!("{}×{}", size.x, size.y)
}
