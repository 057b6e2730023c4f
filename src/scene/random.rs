//! Values for the tests that try settings at random.

use super::key::{Control, Key};
use super::setting::Kind;
use super::source::AssetKind;

/// Sizes stay small and assets cheap, since it is the pipelines that are under test.
pub fn random_value(key: &Key, kind: Kind, random: &mut fastrand::Rng) -> Option<toml::Value> {
    let (least, greatest) =
        if let Control::Slider { from, to, .. } = key.control { (from, to) } else { (key.limits.0.max(-2.0), 2.0) };
    Some(match (kind, key.control) {
        (Kind::Flag, _) => random.bool().into(),
        (_, Control::Halvings) => random.choice([0, 1, 6, 64])?.into(),
        (Kind::Count, _) => random.u32(least as u32..=(greatest as u32).min(least as u32 + 7)).into(),
        (Kind::Number, _) => {
            let between = least + (greatest - least) * random.f32();
            f64::from(random.choice([least, greatest, between])?).into()
        }
        (Kind::Choice(choices), _) => (*random.choice(choices.names)?).into(),
        (Kind::Tuple(count, item), _) => {
            (0..count).map(|_| random_value(key, *item, random)).collect::<Option<Vec<_>>>()?.into()
        }
        (Kind::List(item), _) => vec![random_value(key, *item, random)?].into(),
        (_, Control::Picker(AssetKind::Mesh)) => {
            random.choice(["builtin:quad", "builtin:cube", "builtin:cylinder"])?.into()
        }
        (_, Control::Picker(AssetKind::Image)) => {
            random.choice(["none", "builtin:sprite", "builtin:toon-ramp", "builtin:sprite#g"])?.into()
        }
        (_, Control::Picker(AssetKind::Environment)) => {
            random.choice(["none", "builtin:letters", "builtin:copper-ball"])?.into()
        }
        (_, Control::Picker(AssetKind::Volume)) => random.choice(["none", "none", "builtin:color-cube"])?.into(),
        _ => return None,
    })
}

#[test]
fn a_slider_gets_values_from_all_of_its_range() {
    let (_, key) =
        super::every_key(&super::SceneFile::default()).into_iter().find(|(path, _)| path == "camera.fov").unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let values: Vec<f64> = (0..300).filter_map(|_| random_value(key, key.kind, &mut random)?.as_float()).collect();
    for range in [6.0..40.0, 45.0..80.0, 85.0..119.0] {
        assert!(values.iter().any(|value| range.contains(value)), "{range:?}");
    }
}
