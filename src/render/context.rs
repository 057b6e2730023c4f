//! What every pass of one frame shares.

use super::bindings::{Binding, FrameBinding};
use super::eye::Eye;
use super::lighting::FrameLights;
use super::part::Part;
use super::picture::Picture;
use super::samplers;
use super::uniforms::{GroundData, IrradianceGridData, OutputData};
use super::variant::{OutputModes, Variant};
use crate::asset::Bounds;
use crate::error::{Error, ErrorKind};
use crate::gpu::{self, HardwareSampler, Resource};
use crate::library::PreparedAssets;
use crate::scene::{Gamma, Scene, ToneMapping, View};

pub type Recorder = gpu::Recorder<Variant>;

pub struct FrameContext<'a> {
    pub scene: &'a Scene,
    pub assets: &'a PreparedAssets,
    pub parts: Vec<Part<'a>>,
    pub lighting: FrameLights,
    /// Set once the shadow maps are drawn.
    pub depth_maps: Option<wgpu::TextureView>,
    pub moment_maps: Option<wgpu::TextureView>,
    /// Each object's captured cube map, set once they are drawn.
    pub captures: Vec<Option<wgpu::TextureView>>,
    /// What lies behind the inner glass and behind the outer, set as they are drawn.
    pub backdrops: Vec<wgpu::TextureView>,
}

/// Which of the glass a shot draws. One that leaves some out is a backdrop for that.
#[derive(Clone, Copy, PartialEq)]
pub enum Glass {
    None,
    /// That which is inside other glass.
    Inner,
    All,
}

/// One view of the scene: the camera's, or a face of a captured cube map.
pub struct Shot<'a> {
    pub eye: Eye,
    pub picture: &'a Picture,
    /// The object that a capture is taken from, and so leaves out.
    pub taken_from: Option<usize>,
    pub glass: Glass,
    /// Whether it is one of the samples of a refined picture, and may read finer textures.
    pub is_sharpened: bool,
    /// The pixel to probe, and the buffer for the shader's notes.
    pub probe: Option<(glam::UVec2, wgpu::Buffer)>,
}

impl<'a> Shot<'a> {
    /// Whether another pass reads it, so that it holds linear light.
    fn is_texture(&self) -> bool {
        self.taken_from.is_some() || self.glass != Glass::All
    }

    pub fn of_camera(scene: &Scene, picture: &'a Picture) -> Self {
        Self {
            eye: Eye::of_camera(&scene.camera, picture.size()),
            picture,
            taken_from: None,
            glass: Glass::All,
            is_sharpened: false,
            probe: None,
        }
    }
}

impl<'a> FrameContext<'a> {
    pub fn new(scene: &'a Scene, assets: &'a PreparedAssets) -> Self {
        let objects = scene.objects.values().zip(&assets.objects).enumerate();
        let parts_of =
            |(index, (object, whole)): (usize, (&'a crate::scene::Object, &'a crate::library::PreparedObject))| {
                let to_world = object.transform(scene.animation.time);
                whole.parts.iter().map(move |prepared| Part {
                    scene,
                    index,
                    object: prepared.settings(object),
                    whole,
                    prepared,
                    to_world,
                })
            };
        let parts: Vec<Part> = objects.flat_map(parts_of).collect();
        let bounds = |only_casters: bool| {
            let chosen = parts.iter().filter(|part| part.object.casts_shadow || !only_casters);
            chosen.flat_map(|part| part.world_bounds().corners()).collect()
        };
        let lighting = FrameLights::new(scene, bounds(false), bounds(true));
        Self {
            scene,
            assets,
            parts,
            lighting,
            depth_maps: None,
            moment_maps: None,
            captures: Vec::new(),
            backdrops: Vec::new(),
        }
    }

    /// The parts that may show from an eye.
    pub fn seen_from(&self, eye: &Eye, left_out: Option<usize>) -> impl Iterator<Item = &Part<'a>> {
        let to_clip = eye.to_clip();
        self.parts.iter().filter(move |part| Some(part.index) != left_out && part.world_bounds().may_show(to_clip))
    }

    /// Whether the part is glass, and the box round it lies within a larger one round other glass.
    pub fn is_inside_glass(&self, part: &Part) -> bool {
        let box_of = |part: &Part| Some(part.prepared.glass_bounds?.transformed(part.to_world));
        let holds = |outer: Bounds, inner: Bounds| {
            let wider = outer.grown(0.02 * outer.radius());
            inner.radius() < 0.999 * outer.radius()
                && inner.min.cmpge(wider.min).all()
                && inner.max.cmple(wider.max).all()
        };
        box_of(part).is_some_and(|inner| self.parts.iter().filter_map(box_of).any(|outer| holds(outer, inner)))
    }

    /// Whether the shot leaves out the part's glass, since that is to read it.
    pub fn leaves_out_glass(&self, shot: &Shot, part: &Part) -> bool {
        part.transmits()
            && match shot.glass {
                Glass::None => true,
                Glass::Inner => !self.is_inside_glass(part),
                Glass::All => false,
            }
    }

    pub fn backdrop_of(&self, part: &Part) -> Option<&wgpu::TextureView> {
        if self.backdrops.len() > 1 && !self.is_inside_glass(part) {
            self.backdrops.last()
        } else {
            self.backdrops.first()
        }
    }

    /// A capture or a backdrop is always shaded normally, whichever view the picture shows.
    pub fn view(&self, shot: &Shot) -> View {
        if shot.is_texture() { View::Shaded } else { self.scene.output.view }
    }

    fn is_developed(&self, shot: &Shot) -> bool {
        !shot.is_texture() && self.scene.output.view.is_lit()
    }

    pub fn output_modes(&self, shot: &Shot) -> OutputModes {
        let view = self.view(shot);
        OutputModes {
            view: if view.is_lit() || view.is_flat() { View::Shaded } else { view },
            tone_mapping: if self.is_developed(shot) { self.scene.output.tone_mapping } else { ToneMapping::None },
            decodes_srgb: self.scene.output.gamma == Gamma::Srgb,
            encodes_srgb: shot.picture.format().is_srgb(),
            stores_floats: shot.picture.format() == wgpu::TextureFormat::Rgba16Float,
        }
    }

    pub fn output(&self, shot: &Shot) -> OutputData {
        let exposure = if self.is_developed(shot) { self.scene.output.exposure.exp2() } else { 1.0 };
        let density_range = self.scene.output.density_ends();
        OutputData { background: self.scene.environment.background, exposure, density_range, _end: glam::Vec2::ZERO }
    }

    /// The resource for a binding that is the same for every draw from an eye.
    pub fn resource(&self, eye: &Eye, binding: Binding) -> Option<Resource> {
        let Binding::Frame(binding) = binding else { return None };
        Some(match binding {
            FrameBinding::Camera => Resource::uniform(&eye.data()),
            FrameBinding::World => Resource::uniform(&self.lighting.world),
            FrameBinding::Shadows => Resource::uniform(&self.lighting.shadows),
            FrameBinding::DepthMaps | FrameBinding::DepthValues => Resource::Texture(self.depth_maps.clone()?),
            FrameBinding::MomentMaps => Resource::Texture(self.moment_maps.clone()?),
            FrameBinding::DepthSampler => Resource::Sampler(samplers::for_depth_maps(self.scene.shadows.filter)),
            FrameBinding::PrefilteredSky => Resource::Texture(self.assets.prefiltered_sky.as_ref()?.view.clone()),
            FrameBinding::IrradianceGrid => {
                Resource::uniform(&IrradianceGridData::of(self.assets.irradiance.as_ref()?))
            }
            FrameBinding::IrradianceTexture => Resource::Texture(self.assets.irradiance.as_ref()?.texture.view.clone()),
            FrameBinding::Ground => {
                let (ground, darkness) = (self.assets.ground_shadow.as_ref()?, self.scene.environment.ground_shadow);
                Resource::uniform(&GroundData {
                    corner: ground.corner,
                    darkness,
                    size: ground.size,
                    ..Default::default()
                })
            }
            FrameBinding::GroundTexture => Resource::Texture(self.assets.ground_shadow.as_ref()?.texture.view.clone()),
            FrameBinding::SmoothSampler => Resource::Sampler(HardwareSampler::SMOOTH),
        })
    }
}

/// Adds the name of the part's material to an error that it caused.
pub fn blame(error: Error, scene: &Scene, part: &Part) -> Error {
    let name = scene.objects.get_index(part.index).map_or("", |(name, _)| name);
    if error.kind() == ErrorKind::TooManyTextures {
        error.with_subject(format!("objects.{name}.material"))
    } else {
        error
    }
}
