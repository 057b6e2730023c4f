//! Running answers, and comparing their results with the solution's.

use std::cell::OnceCell;
use std::sync::Arc;

use glam::{UVec2, Vec4};

use super::file::Exercise;
use super::guard::MOST_WORK;
use super::harness::{CASES, Harness, SIDE};
use super::program::{Fault, Program};
use super::verdict::{Outcome, Verdict};
use crate::asset::Image;
use crate::error::{Error, Result};
use crate::gpu::Gpu;

/// An answer gets a mistake's hint if they agree on this share of the inputs for which either is wrong.
const LEAST_LIKENESS: f32 = 0.9;

/// One input's numbers, as the harness lays them out.
struct Case {
    is_endless: bool,
    result: Vec<f32>,
    inputs: Vec<f32>,
}

/// What an answer gives, or why it cannot run.
type Ran<T> = std::result::Result<T, Fault>;

pub struct Marker {
    pub exercise: Arc<Exercise>,
    gpu: Gpu,
    harness: Harness,
    right: Vec<Case>,
    /// The results of the exercise's mistakes, which are run when the first wrong answer needs them.
    mistakes: OnceCell<Vec<Vec<Case>>>,
}

impl Marker {
    pub async fn new(gpu: Gpu, exercise: Arc<Exercise>) -> Result<Self> {
        let harness = Harness::new(&exercise).map_err(|fault| at_fault(&exercise, "`solution`", fault))?;
        let mut marker = Self { exercise, gpu, harness, right: Vec::new(), mistakes: OnceCell::new() };
        marker.right = marker.own_cases("`solution`", &marker.exercise.solution).await?;
        let is_unsound = |case: &&Case| case.is_endless || case.result.iter().any(|number| !number.is_finite());
        match marker.right.iter().find(is_unsound) {
            Some(case) => {
                let cause = format!("it gives no number, or takes too long, for {}", marker.inputs_of(case));
                Err(at_fault(&marker.exercise, "`solution`", cause.into()))
            }
            None => Ok(marker),
        }
    }

    /// An error is the exercise's or the device's. An answer's own faults are in its verdict.
    pub async fn mark(&self, answer: &str) -> Result<Verdict> {
        let cases = match self.cases(answer).await? {
            Ok(cases) => cases,
            Err(fault) => return Ok(fault.into()),
        };
        let wrong: Vec<_> = cases.iter().zip(&self.right).filter(|(own, right)| !self.agree(own, right)).collect();
        let passed = CASES - wrong.len() as u32;
        let written = |case: &Case| self.harness.result().written(&case.result);
        let (outcome, message, hint) = match wrong.iter().find(|(own, _)| own.is_endless).or(wrong.first()) {
            None => (Outcome::Right, String::new(), None),
            Some((own, right)) if own.is_endless => (
                Outcome::Endless,
                format!("For {},\nit was stopped after {MOST_WORK} operations.", self.inputs_of(right)),
                None,
            ),
            Some((own, right)) => {
                let message = format!(
                    "For {},\nit gave {},\nbut the right result is {}.",
                    self.inputs_of(right),
                    written(own),
                    written(right)
                );
                (Outcome::Wrong, message, self.hint(&cases).await?.or(self.exercise.hint.clone()))
            }
        };
        Ok(Verdict { outcome, passed, line: None, message, hint })
    }

    /// The exercise's picture, as this answer draws it.
    pub async fn picture(&self, answer: &str) -> Result<Image> {
        let colors = self.run(answer, self.harness.for_picture()).await?;
        let colors = colors.map_err(|fault| at_fault(&self.exercise, "the picture", fault))?;
        let shown = |color: Vec4| if color.is_finite() { color.clamp(Vec4::ZERO, Vec4::ONE) } else { Vec4::W };
        Ok(Image::from_data(UVec2::splat(SIDE), |at| shown(colors[(at.y * SIDE + at.x) as usize])))
    }

    /// For an exercise's author: what is wrong with it, beyond what stops it from being marked.
    pub async fn flaws(&self) -> Result<Vec<String>> {
        self.picture(&self.exercise.solution).await?;
        let start = self.own_cases("`start`", &self.exercise.start).await?;
        let is_right = |cases: &[Case]| cases.iter().zip(&self.right).all(|(own, right)| self.agree(own, right));
        let mut flaws = Vec::from_iter(is_right(&start).then(|| "`start` is right already".to_owned()));
        for (index, (cases, mistake)) in self.mistakes().await?.iter().zip(&self.exercise.mistakes).enumerate() {
            if is_right(cases) {
                flaws.push(format!("mistake {} is marked as right, so the inputs do not cover it", index + 1));
            } else if self.hint(cases).await?.as_ref() != Some(&mistake.hint) {
                flaws
                    .push(format!("mistake {} gives the same results as another, and gets that one's hint", index + 1));
            }
        }
        Ok(flaws)
    }

    async fn run(&self, answer: &str, (entry_points, size): (String, UVec2)) -> Result<Ran<Vec<Vec4>>> {
        let compiled = Program::new(&self.exercise, answer).and_then(|program| {
            self.harness.admit(&program)?;
            program.runnable(&entry_points)
        });
        let module = match compiled {
            Ok(module) => module,
            Err(fault) => return Ok(Err(fault)),
        };
        match self.gpu.evaluate(module, size).await {
            Ok(numbers) => Ok(Ok(numbers)),
            // A driver may refuse what the validator allows.
            Err(refusal) => self.gpu.check_alive().map(|()| Err(refusal.to_string().into())),
        }
    }

    async fn cases(&self, answer: &str) -> Result<Ran<Vec<Case>>> {
        let case = |texels: &[Vec4], index: usize| {
            let numbers: Vec<f32> = texels[index..].iter().step_by(CASES as usize).flat_map(Vec4::to_array).collect();
            let (result, inputs) = numbers[1..].split_at(self.harness.result().count());
            Case { is_endless: numbers[0] > MOST_WORK as f32, result: result.into(), inputs: inputs.into() }
        };
        let texels = self.run(answer, self.harness.for_cases()).await?;
        Ok(texels.map(|texels| (0..CASES as usize).map(|index| case(&texels, index)).collect()))
    }

    /// For code in the exercise's own file, which has to compile.
    async fn own_cases(&self, key: &str, code: &str) -> Result<Vec<Case>> {
        self.cases(code).await?.map_err(|fault| at_fault(&self.exercise, key, fault))
    }

    async fn mistakes(&self) -> Result<&[Vec<Case>]> {
        let mut all = Vec::new();
        for (index, mistake) in self.exercise.mistakes.iter().enumerate().filter(|_| self.mistakes.get().is_none()) {
            all.push(self.own_cases(&format!("mistake {}", index + 1), &mistake.code).await?);
        }
        Ok(self.mistakes.get_or_init(|| all))
    }

    fn agree(&self, own: &Case, other: &Case) -> bool {
        let is_near = |(own, other): (&f32, &f32)| match other.is_finite() {
            true => (own - other).abs() <= self.exercise.tolerance * other.abs().max(1.0),
            false => !own.is_finite(),
        };
        own.is_endless == other.is_endless && own.result.iter().zip(&other.result).all(is_near)
    }

    async fn hint(&self, cases: &[Case]) -> Result<Option<String>> {
        let likeness = |mistake: &Vec<Case>| {
            let all = cases.iter().zip(mistake).zip(&self.right);
            let telling = all.filter(|((own, other), right)| !self.agree(own, right) || !self.agree(other, right));
            let alike: Vec<bool> = telling.map(|((own, other), _)| self.agree(own, other)).collect();
            alike.iter().filter(|is_alike| **is_alike).count() as f32 / alike.len().max(1) as f32
        };
        let scored = self.mistakes().await?.iter().map(likeness).zip(&self.exercise.mistakes);
        let likeliest = scored.filter(|(likeness, _)| *likeness >= LEAST_LIKENESS).max_by(|a, b| a.0.total_cmp(&b.0));
        Ok(likeliest.map(|(_, mistake)| mistake.hint.clone()))
    }

    fn inputs_of(&self, case: &Case) -> String {
        let (mut rest, mut named) = (&case.inputs[..], Vec::new());
        for (name, shape) in &self.harness.inputs {
            named.push(format!("{name} = {}", shape.written(&rest[..shape.count()])));
            rest = &rest[shape.count()..];
        }
        named.join(", ")
    }
}

fn at_fault(exercise: &Exercise, key: &str, Fault { line, message }: Fault) -> Error {
    Error::file(
        &exercise.path,
        format!("{key}{}: {message}", line.map(|line| format!(", line {line}")).unwrap_or_default()),
    )
}
