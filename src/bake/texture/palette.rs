//! Reducing an image to a few colours, by splitting the set of its colours where their variance is largest.

use foldhash::HashMap;
use glam::DVec4;

pub struct Paletted {
    pub colors: Vec<[u8; 4]>,
    pub indices: Vec<u8>,
}

/// Colours that will share one entry of the palette, each with its number of texels.
struct Cluster {
    colors: Vec<([u8; 4], u32)>,
    mean: DVec4,
    /// For each channel, the sum of the squared distances from the mean.
    scatter: DVec4,
}

fn vector(color: [u8; 4]) -> DVec4 {
    color.map(f64::from).into()
}

impl Cluster {
    fn new(colors: Vec<([u8; 4], u32)>) -> Self {
        let weighted = || colors.iter().map(|(color, count)| (vector(*color), f64::from(*count)));
        let total: f64 = weighted().map(|(_, count)| count).sum();
        let mean = weighted().map(|(color, count)| color * count).sum::<DVec4>() / total;
        let scatter = weighted().map(|(color, count)| (color - mean) * (color - mean) * count).sum();
        Self { colors, mean, scatter }
    }

    /// At the mean of the channel that varies most.
    fn split(self) -> [Self; 2] {
        let channel = self.scatter.max_position();
        let halves = self.colors.into_iter().partition(|(color, _)| f64::from(color[channel]) < self.mean[channel]);
        <[_; 2]>::from(halves).map(Self::new)
    }
}

impl Paletted {
    /// With at most `most` colours, from 2 to 256. An image that has no more keeps them exactly.
    pub fn of(texels: &[[u8; 4]], most: usize) -> Self {
        let mut counts = HashMap::<[u8; 4], u32>::default();
        texels.iter().for_each(|texel| *counts.entry(*texel).or_default() += 1);
        let mut distinct: Vec<_> = counts.into_iter().collect();
        distinct.sort_unstable();

        let mut clusters = vec![Cluster::new(distinct)];
        while clusters.len() < most.clamp(2, 256) {
            let scatter = |index: &usize| clusters[*index].scatter.element_sum();
            let divisible = (0..clusters.len()).filter(|index| clusters[*index].colors.len() > 1);
            let Some(widest) = divisible.max_by(|a, b| scatter(a).total_cmp(&scatter(b))) else { break };
            let halves = clusters.swap_remove(widest).split();
            clusters.extend(halves);
        }
        let members =
            (0..=255).zip(&clusters).flat_map(|(index, own)| own.colors.iter().map(move |(color, _)| (*color, index)));
        let index_of: HashMap<[u8; 4], u8> = members.collect();
        Self {
            colors: clusters.iter().map(|cluster| cluster.mean.round().to_array().map(|value| value as u8)).collect(),
            indices: texels.iter().map(|texel| index_of[texel]).collect(),
        }
    }

    pub fn texels(&self) -> Vec<[u8; 4]> {
        self.indices.iter().map(|index| self.colors[usize::from(*index)]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_colours_are_kept_exactly() {
        let texels: Vec<[u8; 4]> = (0..100).map(|index| [index % 7 * 30, 9, index % 7, 255 - index % 7]).collect();
        let paletted = Paletted::of(&texels, 8);
        assert_eq!((paletted.colors.len(), paletted.texels()), (7, texels));
    }

    #[test]
    fn a_ramp_gets_equal_steps() {
        let ramp: Vec<[u8; 4]> = (0..=255).map(|grey| [0, grey, 0, 255]).collect();
        let greys: Vec<u8> = Paletted::of(&ramp, 4).texels().iter().map(|texel| texel[1]).collect();
        assert_eq!(greys, (0..=255).map(|grey| grey / 64 * 64 + 32).collect::<Vec<u8>>());
    }
}
