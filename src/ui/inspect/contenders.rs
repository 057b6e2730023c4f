//! The settings that a chart tries against each other.

use toml::Value;

use crate::advice::suitable_formats;
use crate::library::{PreparedAssets, PreparedPart};
use crate::scene::keys::{MapStorageKey, SamplerKey};
use crate::scene::{
    Choice, Control, FootprintFilter, Implementation, Key, Kind, Map, MinFilter, SceneFile, Setting, StorageFormat,
};
use crate::ui::settings::context::KeyContext;
use crate::ui::widgets::controls::{short, spoken};
use crate::workspace::{Contender, Study};

/// How many values of a slider are tried.
const STEPS: usize = 6;

/// A contender's name, and the keys that it sets.
type Candidate = (String, Vec<(String, Value)>);

pub fn has_values(key: &Key) -> bool {
    matches!(
        (key.kind, key.control),
        (Kind::Choice(_) | Kind::Flag, _) | (Kind::Count | Kind::Number, Control::Slider { .. })
    )
}

/// Every choice, or values from one end of a slider to the other, spaced as the slider spaces them.
fn values(key: &Key) -> Vec<(String, Value)> {
    match (key.kind, key.control) {
        (Kind::Choice(choices), _) => choices.names.iter().map(|name| (spoken(name), (*name).into())).collect(),
        (Kind::Count | Kind::Number, Control::Slider { from, to, logarithmic }) => {
            let at = |share: f32| {
                if logarithmic && from > 0.0 { from * (to / from).powf(share) } else { from + (to - from) * share }
            };
            let numbers = (0..STEPS).map(|step| at(step as f32 / (STEPS - 1) as f32));
            let mut names: Vec<String> = numbers
                .map(|number| short(if key.kind == Kind::Count { number.round() } else { number }.into()))
                .collect();
            names.dedup();
            names.into_iter().filter_map(|name| Some((name.clone(), name.parse().ok()?))).collect()
        }
        _ => vec![("Off".into(), false.into()), ("On".into(), true.into())],
    }
}

fn contenders(scene: &SceneFile, candidates: impl Iterator<Item = Candidate>) -> Vec<Contender> {
    let contender = |(name, settings): Candidate| {
        let mut scene = scene.clone();
        settings.iter().try_for_each(|(path, value)| scene.set(path, value)).ok()?;
        Some(Contender { name, settings, scene: scene.scene })
    };
    candidates.filter_map(contender).collect()
}

fn study(scene: &SceneFile, mut reference: SceneFile, candidates: impl Iterator<Item = Candidate>) -> Study {
    reference.scene.output.reference = true;
    Study::Chart { reference: Box::new(reference.scene), contenders: contenders(scene, candidates), map: None }
}

/// A map's formats at its own size and three smaller ones, against the scene with that map as its file has it. `table`
/// is the dotted path of its storage.
pub fn of_storage(scene: &SceneFile, table: &str, part: &PreparedPart, map: Map) -> Option<Study> {
    let settings = |format: StorageFormat, max_size: u32| {
        let values = [(MapStorageKey::Format, format.to_value()), (MapStorageKey::MaxSize, max_size.to_value())];
        Vec::from(values.map(|(key, value)| (format!("{table}.{key}"), value)))
    };
    let mut reference = scene.clone();
    settings(StorageFormat::Auto, 0).iter().try_for_each(|(path, value)| reference.set(path, value)).ok()?;
    let side = part.source_sizes[map.index()].max_element();
    let formats = suitable_formats(part, map, part.map(map)?.is_float()).iter().chain([&StorageFormat::Auto]);
    let sides = (0..4).map(|level| side >> level).filter(|side| *side > 0);
    let candidates = sides.flat_map(|own| formats.clone().map(move |format| (own, *format))).map(|(own, format)| {
        (format!("{} {own}", spoken(format.name())), settings(format, if own == side { 0 } else { own }))
    });
    Some(Study::Chart {
        reference: Box::new(reference.scene),
        contenders: contenders(scene, candidates),
        map: Some(map),
    })
}

/// A chart of each value of one key that is valid for the current scene.
pub fn of_key(scene: &SceneFile, assets: &PreparedAssets, path: &str) -> Option<Study> {
    let context = KeyContext::of(scene, assets, path)?;
    let mut reference = scene.clone();
    if let Some(value) = context.key.value_in_truth(&scene.scene) {
        reference.patch(&[(path.into(), value.into())], None).ok()?;
    }
    let can_be_chosen =
        |(_, value): &(String, Value)| value.as_str().is_none_or(|choice| context.why_not_choice(choice).is_none());
    let candidates = values(context.value()?.0).into_iter().filter(can_be_chosen);
    Some(study(scene, reference, candidates.map(|(name, value)| (name, vec![(path.into(), value)]))))
}

/// A chart of the minification filters, then the anisotropic ones. Those run in the shader, since a driver may treat
/// all anisotropies alike. `sampler` is the dotted path of the sampler's table.
pub fn of_filters(scene: &SceneFile, sampler: &str) -> Study {
    let candidate = |name: String, min: MinFilter, anisotropy: u32, footprint: FootprintFilter| {
        let implementation = if anisotropy > 1 { Implementation::Shader } else { Implementation::Hardware };
        let settings = [
            (SamplerKey::Min, min.to_value()),
            (SamplerKey::Anisotropy, anisotropy.to_value()),
            (SamplerKey::Footprint, footprint.to_value()),
            (SamplerKey::Implementation, implementation.to_value()),
        ];
        let path = |key: SamplerKey| format!("{sampler}.{key}");
        (name, settings.map(|(key, value)| (path(key), value)).into())
    };
    let isotropic = MinFilter::ALL.iter().map(|min| candidate(spoken(min.name()), *min, 1, FootprintFilter::Line));
    let anisotropic =
        [("4×", 4, FootprintFilter::Line), ("16×", 16, FootprintFilter::Line), ("EWA", 16, FootprintFilter::Ewa)].map(
            |(name, anisotropy, footprint)| {
                candidate(name.into(), MinFilter::LinearMipmapLinear, anisotropy, footprint)
            },
        );
    study(scene, scene.clone(), isotropic.chain(anisotropic))
}
