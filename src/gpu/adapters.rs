//! Which adapters there are, and the order in which they are tried.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use wgpu::{AdapterInfo, DeviceType, PowerPreference};

use crate::background::Wait;
use crate::error::{Error, Result};
use crate::platform::has_no_graphics_card;

/// What the user has asked for, and what has turned out not to work.
#[derive(Clone, Default)]
pub struct AdapterChoice {
    pub prefer_software: bool,
    /// A number from the list, or words that the adapter's description must all have.
    pub named: Option<String>,
    /// Each adapter's description and what went wrong with it. Clones share the list.
    failures: Arc<Mutex<Vec<(String, Error)>>>,
}

/// The name, the back end and the driver.
pub fn describe(info: &AdapterInfo) -> String {
    format!("{} ({:?}, {})", info.name, info.backend, driver(info))
}

pub fn driver(info: &AdapterInfo) -> String {
    format!("{} {}", info.driver, info.driver_info).trim().to_owned()
}

/// One line for each adapter, with the number that `--adapter` takes.
pub fn list_adapters() -> Result<Vec<String>> {
    let adapters = fastest_first(&wgpu::Instance::new(headless().with_env()));
    let descriptions: Vec<String> = adapters.iter().map(|adapter| describe(&adapter.get_info())).collect();
    if descriptions.is_empty() { Err(none_found()) } else { Ok(numbered(&descriptions)) }
}

pub fn headless() -> wgpu::InstanceDescriptor {
    wgpu::InstanceDescriptor::new_without_display_handle()
}

pub fn none_found() -> Error {
    let mut cause =
        "install a Vulkan or OpenGL driver; on Debian, `mesa-vulkan-drivers libvulkan1` work with no GPU".to_owned();
    if let Ok(backend) = std::env::var("WGPU_BACKEND") {
        cause += &format!("; or unset WGPU_BACKEND, which allows only \"{backend}\"");
    }
    Error::new("no graphics adapter was found", cause)
}

fn numbered(descriptions: &[String]) -> Vec<String> {
    descriptions.iter().zip(1..).map(|(description, number)| format!("{number}  {description}")).collect()
}

/// Among equals the order is wgpu's, which has OpenGL last. Honours `WGPU_POWER_PREF`.
#[expect(clippy::disallowed_methods, reason = "nothing can be shown before there is a device")]
fn fastest_first(instance: &wgpu::Instance) -> Vec<wgpu::Adapter> {
    let saves_power = PowerPreference::from_env() == Some(PowerPreference::LowPower);
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).wait();
    adapters.sort_by_key(|adapter| match adapter.get_info().device_type {
        DeviceType::IntegratedGpu if saves_power => 0,
        DeviceType::DiscreteGpu => 1,
        DeviceType::IntegratedGpu => 2,
        DeviceType::Other => 3,
        DeviceType::VirtualGpu => 4,
        DeviceType::Cpu => 5,
    });
    adapters
}

/// The indices of the adapters that match `wanted`. A number beyond the list, such as 4090, counts as a word.
fn matching(wanted: &str, descriptions: &[String]) -> Vec<usize> {
    if let Some(number) = wanted.trim().parse::<usize>().ok().filter(|number| *number < 10) {
        return (0..descriptions.len()).filter(|place| place + 1 == number).collect();
    }
    if let Some(place) = descriptions.iter().position(|description| description == wanted) {
        return vec![place];
    }
    let wanted = wanted.to_lowercase();
    let has_words = |description: &str| {
        // Letters count only at the start of a word, or "gl" would find every driver that mentions OpenGL.
        let has = |word: &str| {
            let is_mid_word =
                |at: usize| description[..at].ends_with(char::is_alphabetic) && word.starts_with(char::is_alphabetic);
            description.match_indices(word).any(|(at, _)| !is_mid_word(at))
        };
        wanted.split_whitespace().all(has)
    };
    (0..descriptions.len()).filter(|place| has_words(&descriptions[*place].to_lowercase())).collect()
}

impl AdapterChoice {
    pub fn new(prefer_software: bool, named: Option<String>) -> Self {
        Self { prefer_software, named, failures: Arc::default() }
    }

    fn failures(&self) -> MutexGuard<'_, Vec<(String, Error)>> {
        self.failures.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Honours `WGPU_BACKEND`. `descriptor` may be asked for twice.
    pub fn instance(&self, descriptor: impl Fn() -> wgpu::InstanceDescriptor) -> wgpu::Instance {
        // With no graphics card, OpenGL could only offer a second software driver, and querying it takes memory.
        if has_no_graphics_card()
            && wgpu::Backends::from_env().is_none()
            && self.named.is_none()
            && self.failures().is_empty()
        {
            let vulkan = wgpu::Instance::new(
                wgpu::InstanceDescriptor { backends: wgpu::Backends::VULKAN, ..descriptor() }.with_env(),
            );
            if !fastest_first(&vulkan).is_empty() {
                return vulkan;
            }
        }
        wgpu::Instance::new(descriptor().with_env())
    }

    /// The best adapter that is allowed, has not failed, and can draw to the surface.
    pub(super) fn best(&self, instance: &wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<wgpu::Adapter> {
        let mut adapters = fastest_first(instance);
        if adapters.is_empty() && self.failures().is_empty() {
            return Err(none_found());
        }
        if let Some(wanted) = &self.named {
            let descriptions: Vec<String> = adapters.iter().map(|adapter| describe(&adapter.get_info())).collect();
            adapters = matching(wanted, &descriptions).into_iter().map(|place| adapters[place].clone()).collect();
            if adapters.is_empty() {
                let cause =
                    format!("there is no such adapter. These were found:\n{}", numbered(&descriptions).join("\n"));
                return Err(Error::new(format!("--adapter {wanted}"), cause));
            }
        }
        if self.prefer_software {
            adapters.sort_by_key(|adapter| adapter.get_info().device_type != DeviceType::Cpu);
        }
        let is_usable = |adapter: &wgpu::Adapter| {
            let description = describe(&adapter.get_info());
            self.failures().iter().all(|(failed, _)| *failed != description)
                && surface.is_none_or(|surface| adapter.is_surface_supported(surface))
        };
        adapters.into_iter().find(is_usable).ok_or_else(|| match (self.what_failed(), &self.named) {
            (Some(failures), _) => Error::new("no graphics adapter is left to try", failures),
            (None, Some(wanted)) => Error::new(format!("--adapter {wanted}"), "it cannot draw to this display"),
            (None, None) => none_found(),
        })
    }

    /// Keeps the adapter from being chosen again.
    pub fn give_up_on(&self, adapter: &wgpu::Adapter, why: Error) {
        self.failures().push((describe(&adapter.get_info()), why));
    }

    /// Names each adapter that was given up on, and why.
    pub fn what_failed(&self) -> Option<String> {
        let each: Vec<String> = self.failures().iter().map(|(name, why)| format!("{name} failed ({why})")).collect();
        (!each.is_empty()).then(|| each.join("; "))
    }

    /// Repeats `attempt` for as long as it fails by giving up on an adapter.
    pub fn on_each_until_one_works<T>(&self, mut attempt: impl FnMut() -> Result<T>) -> Result<T> {
        loop {
            let known = self.failures().len();
            let outcome = attempt();
            if outcome.is_ok() || self.failures().len() == known {
                return outcome;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_adapter_is_named_by_its_number_or_by_the_starts_of_its_words() {
        let found = [
            "NVIDIA GeForce RTX4090 (Vulkan, NVIDIA 560.3)",
            "NVIDIA GeForce RTX4090 (Dx12, 32.0)",
            "Intel UHD 770 (Vulkan, not OpenGL)",
            "Intel UHD 770 (Gl, 4.6)",
        ]
        .map(String::from);
        for (wanted, places) in [
            ("2", &[1][..]),
            ("4090", &[0, 1]),
            ("nvidia DX12", &[1]),
            ("gl", &[3]),
            ("vulk", &[0, 2]),
            ("0", &[]),
            ("5", &[]),
            ("intel dx12", &[]),
        ] {
            assert_eq!(matching(wanted, &found), places, "{wanted}");
        }
    }
}
