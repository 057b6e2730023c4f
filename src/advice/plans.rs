//! From the errors that each map has alone to the combinations that are worth trying.

use crate::scene::MapStorage;

/// One way to store one map, with all the others as they were.
#[derive(Clone)]
pub struct Trial {
    pub storage: MapStorage,
    /// What it adds to the scene's memory, which is below 0 for a saving.
    pub bytes: i64,
    /// As a share of what is allowed.
    pub error: f64,
}

/// A trial for each map.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    pub picks: Vec<usize>,
    pub bytes: i64,
    /// A guess at its error.
    pub guess: f64,
}

/// Plans whose memory differs by less than this share are not told apart, which bounds their number.
const CLOSENESS: f64 = 0.004;

/// Independent errors in one place add by their squares, and of patches in different places only the worst counts.
/// Cubes lie between the two.
fn together(first: f64, second: f64) -> f64 {
    if first == 0.0 || second == 0.0 { first + second } else { (first.powi(3) + second.powi(3)).cbrt() }
}

/// The Pareto front, from the least memory and the most error on. `bytes` is the memory before any trial.
pub fn best_plans(trials: &[&[Trial]], bytes: i64) -> Vec<Plan> {
    let mut front = vec![Plan { bytes, ..Plan::default() }];
    for (done, of_map) in trials.iter().enumerate() {
        let extended = |plan: &Plan, (pick, trial): (usize, &Trial)| Plan {
            picks: [&plan.picks[..], &[pick]].concat(),
            bytes: plan.bytes + trial.bytes,
            guess: together(plan.guess, trial.error),
        };
        let mut all: Vec<Plan> =
            front.iter().flat_map(|plan| of_map.iter().enumerate().map(|pick| extended(plan, pick))).collect();
        all.sort_by(|a, b| a.bytes.cmp(&b.bytes).then(a.guess.total_cmp(&b.guess)));
        // The maps that are still to come may save this much, and must not make the plans so far look alike.
        let to_come: i64 =
            trials[done + 1..].iter().filter_map(|later| later.iter().map(|trial| trial.bytes).min()).sum();
        front.clear();
        let mut anchor = f64::MIN;
        for plan in all {
            if front.last().is_none_or(|last| plan.guess < last.guess) {
                let least = (plan.bytes + to_come) as f64;
                if least < anchor * (1.0 + CLOSENESS) {
                    front.pop();
                } else {
                    anchor = least;
                }
                front.push(plan);
            }
        }
    }
    front
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_front_has_just_the_combinations_that_no_other_beats() {
        let trials = |all: &[(i64, f64)]| -> Vec<Trial> {
            all.iter().map(|&(bytes, error)| Trial { storage: MapStorage::default(), bytes, error }).collect()
        };
        let maps = [trials(&[(0, 0.0), (-50, 3.0), (-40, 3.5)]), trials(&[(0, 0.0), (-20, 4.0), (-10, 1.0)])];
        let front: Vec<_> = best_plans(&[&maps[0], &maps[1]], 100)
            .into_iter()
            .map(|plan| (plan.picks, plan.bytes, plan.guess))
            .collect();
        let expected = [
            ([1, 1], 30, 91_f64.cbrt()),
            ([1, 2], 40, 28_f64.cbrt()),
            ([1, 0], 50, 3.0),
            ([0, 2], 90, 1.0),
            ([0, 0], 100, 0.0),
        ];
        assert_eq!(front, expected.map(|(picks, bytes, guess)| (picks.to_vec(), bytes, guess)));
    }
}
