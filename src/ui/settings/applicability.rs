//! Which settings have no effect in the current scene, and why. The matches are exhaustive, so that a new key cannot go
//! without a rule.

use super::context::KeyContext;
use super::object_rules::{Reason, unless};
use crate::scene::keys::{
    CompareKey, DetailKey, EnvironmentKey, FogKey, IrradianceKey, LightKey, MaterialKey, ObjectKey, OutputKey,
    SamplerKey, SceneKey, ShadowsKey,
};
use crate::scene::{
    Choice, ColorBy, CompareMode, Implementation, Light, LightKind, Named, Scene, SceneFile, ShadowFilter,
    ShadowMethod, SpecularAntialiasing, Technique, View,
};

impl KeyContext<'_> {
    pub fn why_not(&self) -> Reason {
        let scene = &self.file.scene;
        match &self.key {
            SceneKey::Objects(Named(_, key)) => self.subject.as_ref()?.why_not(scene, key),
            SceneKey::Lights(Named(name, key)) => light(scene.lights.get(name)?, key),
            SceneKey::Shadows(key) => shadows(scene, key),
            SceneKey::Output(key) => output(self.file, key),
            SceneKey::Environment(EnvironmentKey::Lighting | EnvironmentKey::LightsPhong) => {
                unless(scene.environment.map.is_some(), "There is no sky.")
            }
            SceneKey::Environment(EnvironmentKey::Background) => {
                unless(scene.environment.map.is_none() || !scene.output.view.is_lit(), "The sky covers it.")
            }
            SceneKey::Irradiance(IrradianceKey::Resolution | IrradianceKey::Samples) => {
                unless(scene.irradiance.volume, "The irradiance volume is off.")
            }
            SceneKey::Fog(FogKey::Color) => unless(scene.fog.density > 0.0, "The fog's density is 0."),
            SceneKey::Compare(CompareKey::Split) => {
                unless(self.file.compare.mode == CompareMode::Split, "The picture is not split.")
            }
            SceneKey::Animation(_) => unless(scene.is_animated(), "Nothing in this scene orbits, spins or scrolls."),
            SceneKey::Environment(EnvironmentKey::Map | EnvironmentKey::Ambient | EnvironmentKey::GroundShadow)
            | SceneKey::Irradiance(IrradianceKey::Volume)
            | SceneKey::Fog(FogKey::Density)
            | SceneKey::Compare(CompareKey::Mode | CompareKey::Against)
            | SceneKey::Lesson(_)
            | SceneKey::Camera(_)
            | SceneKey::Views(_)
            | SceneKey::Pane(_)
            | SceneKey::Probe(_) => None,
        }
    }

    /// Why one of the key's choices is disabled, if it is.
    pub fn why_not_choice(&self, choice: &str) -> Reason {
        let has_light = !self.file.scene.lights.is_empty();
        if self.key == SceneKey::Output(OutputKey::View) && choice == View::ShadowMap.name() {
            return unless(
                self.file.scene.shadows.method == ShadowMethod::Map && has_light,
                "No light has a shadow map.",
            );
        }
        match self.object_key()? {
            (_, ObjectKey::Material(MaterialKey::ColorBy)) if choice == ColorBy::Light.name() => {
                unless(has_light, "The scene has no light.")
            }
            (subject, ObjectKey::Material(MaterialKey::SpecularAntialiasing)) => {
                subject.antialiasing(SpecularAntialiasing::named(choice)?)
            }
            (subject, ObjectKey::Sampler(SamplerKey::Implementation)) if choice == Implementation::Hardware.name() => {
                subject.sampler.beyond_hardware()
            }
            (subject, ObjectKey::Detail(DetailKey::Technique)) => subject.technique(Technique::named(choice)?),
            _ => None,
        }
    }
}

fn output(file: &SceneFile, key: &OutputKey) -> Reason {
    let view = file.scene.output.view;
    match key {
        OutputKey::Refine => file.why_not_refined(),
        OutputKey::Sharpen => {
            file.why_not_refined().or(unless(file.scene.output.refine, "The picture is not refined."))
        }
        OutputKey::Exposure | OutputKey::ToneMapping => unless(view.is_lit(), "This view shows data, not light."),
        OutputKey::DensityRange => unless(view == View::TexelDensity, "The view is not of texel density."),
        OutputKey::Reference => unless(view == View::Shaded, "Only the shaded view has a reference."),
        OutputKey::View
        | OutputKey::Subject
        | OutputKey::Gamma
        | OutputKey::Msaa
        | OutputKey::Samples
        | OutputKey::Bounces => None,
    }
}

fn light(light: &Light, key: &LightKey) -> Reason {
    match key {
        LightKey::Position | LightKey::Attenuation => {
            unless(light.kind != LightKind::Directional, "A directional light is infinitely far away.")
        }
        LightKey::Direction => unless(light.kind != LightKind::Point, "A point light shines in all directions."),
        LightKey::SpotCutoff | LightKey::SpotExponent => {
            unless(light.kind == LightKind::Spot, "This is not a spot light.")
        }
        LightKey::Kind | LightKey::Color | LightKey::Intensity | LightKey::Radius | LightKey::Orbit => None,
    }
}

fn shadows(scene: &Scene, key: &ShadowsKey) -> Reason {
    let method = scene.shadows.method;
    let mapped = unless(method == ShadowMethod::Map, "Shadows are not found with a shadow map.");
    let has_sun = scene.lights.values().any(|light| light.kind == LightKind::Directional);
    let cascaded = mapped.or(unless(has_sun, "Only a directional light has cascades."));
    match key {
        ShadowsKey::Method => unless(!scene.lights.is_empty(), "The scene has no light."),
        ShadowsKey::Plane => unless(method == ShadowMethod::Planar, "Shadows are not planar."),
        ShadowsKey::Count | ShadowsKey::ShowVolumes => {
            unless(method == ShadowMethod::Volume, "Shadows are not found with volumes.")
        }
        ShadowsKey::Softness => {
            let has_width = matches!(scene.shadows.filter, ShadowFilter::Pcf | ShadowFilter::Variance);
            mapped.or(unless(has_width, "The edge filter is not PCF or Variance."))
        }
        ShadowsKey::LeakCutoff => {
            mapped.or(unless(scene.shadows.filter == ShadowFilter::Variance, "The edge filter is not Variance."))
        }
        ShadowsKey::Cascades => cascaded,
        ShadowsKey::CascadeRatio | ShadowsKey::TintCascades => {
            cascaded.or(unless(scene.shadows.cascades > 1, "There is only one cascade."))
        }
        ShadowsKey::Filter
        | ShadowsKey::Resolution
        | ShadowsKey::Bias
        | ShadowsKey::SlopeBias
        | ShadowsKey::NormalOffset
        | ShadowsKey::ShowFrustum => mapped,
    }
}
