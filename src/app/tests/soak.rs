//! Setting after setting, at random, through the real panels on the least that a device may offer.

use super::*;
use crate::measure::memory_mb;
use crate::scene::{View, every_key, random_value};

/// Enough changes that a leak of one object for each stands out from what the caches happen to hold.
const LAP: usize = 40;

struct Soak {
    app: App,
    instance: wgpu::Instance,
    start: SceneFile,
}

impl Soak {
    /// Makes these many changes to the first scene. Returns how many objects of each kind the device then has.
    fn run(&mut self, seed: u64, rounds: usize) -> [usize; 5] {
        let Self { app, instance, start } = self;
        app.harness.state_mut().workspace.document.contents = start.clone();
        let keys = every_key(start);
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut changes, mut counts) = (0, [0; 5]);
        while changes < rounds {
            let (path, key) = random.choice(&keys).unwrap();
            let workspace = &mut app.harness.state_mut().workspace;
            let value = random_value(key, key.kind, &mut random);
            let before = workspace.document.contents.clone();
            value.iter().filter(|_| path != "animation.playing").for_each(|value| workspace.set(path, value));
            if workspace.document.contents == before {
                continue;
            }
            changes += 1;
            // Most views leave out the lighting, which is where most of the combinations are.
            if changes % 20 == 0 {
                workspace.document.scene.output.view = View::Shaded;
            }
            app.settle();
            let messages = std::mem::take(&mut app.harness.state_mut().workspace.messages);
            let errors: Vec<_> = messages.iter().filter(|message| message.severity == Severity::Error).collect();
            assert!(errors.is_empty(), "change {changes}, {path}: {}\n{:?}", errors[0].text, app.scene());

            // The caches keep up to 34 pipelines and 256 assets, and one scene needs few more.
            let held = instance.generate_report().unwrap().hub;
            let registries = [held.render_pipelines, held.textures, held.buffers, held.bind_groups, held.samplers];
            counts = registries.map(|registry| registry.num_kept_from_user);
            assert!(counts[0] < 92 && counts.iter().all(|count| *count < 600), "change {changes}: {counts:?}");
            if changes % rounds.div_ceil(10) == 0 {
                println!("{changes} changes: {:.0} MB, {counts:?}", memory_mb().unwrap_or(f64::NAN));
            }
        }
        counts
    }
}

/// `TEXELSCOPE_ROUNDS` makes it longer, and `--nocapture` shows the memory held along the way.
#[test]
fn random_changes_raise_no_error_and_leave_nothing_behind() {
    crate::platform::return_large_blocks_when_freed();
    let text = "version = 1\nenvironment.map = 'builtin:letters'\n[lights.lamp]\n[objects.it]";
    let start = SceneFile::parse(text, "test.toml".as_ref()).unwrap();
    let options = GpuOptions { is_minimal: true, ..GpuOptions::software() };
    let instance = options.adapter.instance(wgpu::InstanceDescriptor::new_without_display_handle);
    let mut app = App::on(Gpu::open(&instance, None, &options).unwrap(), start.clone(), "test");
    app.harness.set_size(vec2(480.0, 280.0));
    let mut soak = Soak { app, instance, start };
    soak.run(11, std::env::var("TEXELSCOPE_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap()));

    // The same changes again need nothing that the caches do not have by then.
    let [first, _, last] = [12; 3].map(|seed| soak.run(seed, LAP));
    assert!(first.iter().zip(last).all(|(first, last)| last < first + LAP / 2), "{first:?} became {last:?}");
}
